//! The JSON of a diagnostic. It is public: scripts read it.

use serde::Serialize;

use super::{Entry, Span};
use crate::rules::safe_fix;

#[derive(Serialize)]
struct Record<'a> {
    code: &'a str,
    severity: String,
    #[serde(flatten)]
    at: Remark<'a>,
    related: Vec<Remark<'a>>,
    fixable: bool,
}

#[derive(Serialize)]
struct Remark<'a> {
    message: &'a str,
    #[serde(flatten)]
    span: &'a Span,
}

pub(super) fn render(entry: &Entry<'_>) -> String {
    let Entry { diagnostic, span, related } = entry;
    let record = Record {
        code: diagnostic.code,
        severity: diagnostic.severity.to_string(),
        at: Remark { message: &diagnostic.message, span },
        related: related.iter().map(|(span, message)| Remark { message, span }).collect(),
        fixable: safe_fix(&span.file, diagnostic).is_some(),
    };
    serde_json::to_string(&record).expect("strings and numbers can be serialized")
}
