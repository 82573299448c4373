//! SARIF 2.1.0, for code scanning services.

use std::{collections::BTreeSet, path::Path};

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::{Entry, Session, Span};
use crate::rules::{Rule, Severity, manual, registry};

const SCHEMA: &str = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// `results` are JSON already, so that there is never a tree of them all.
pub(super) fn log(session: &Session, results: &[String]) -> String {
    let codes: BTreeSet<_> = session.files.iter().flat_map(|it| &it.diagnostics).map(|found| found.code).collect();
    let rules: Vec<_> = codes.into_iter().filter_map(registry::find).map(rule).collect();
    let tool = json!({"driver": {"name": "rant-lsp", "version": env!("CARGO_PKG_VERSION"), "rules": rules}});
    let notes: Vec<_> =
        session.problems.iter().map(|text| json!({"level": "error", "message": message(text)})).collect();
    let invocations = json!([{"executionSuccessful": notes.is_empty(), "toolExecutionNotifications": notes}]);
    let run = format!(r#""tool":{tool},"invocations":{invocations},"columnKind":"unicodeCodePoints""#);
    let results = results.join(",\n");
    format!("{{\"$schema\":\"{SCHEMA}\",\"version\":\"2.1.0\",\"runs\":[{{{run},\"results\":[\n{results}]}}]}}\n")
}

pub(super) fn result(entry: &Entry<'_>) -> String {
    let related = |(id, (span, text)): (usize, &(Span, &str))| json!({"id": id, "physicalLocation": location(span), "message": message(text)});
    let result = json!({
        "ruleId": entry.diagnostic.code,
        "level": level(entry.diagnostic.severity),
        "message": message(&entry.diagnostic.message),
        "locations": [{"physicalLocation": location(&entry.span)}],
        "relatedLocations": entry.related.iter().enumerate().map(related).collect::<Vec<_>>(),
    });
    result.to_string()
}

fn rule(rule: &Rule) -> Value {
    json!({
        "id": rule.code,
        "shortDescription": {"text": rule.summary},
        "help": {"text": manual::explanation(rule), "markdown": manual::entry(rule)},
        "defaultConfiguration": {"level": level(rule.severity)},
    })
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "note",
    }
}

/// `[text](target)` would be a link and `{0}` a placeholder, which users' text must not become. Viewers do not all undo
/// the escapes, so other messages go without.
fn message(text: &str) -> Value {
    let mut text = text.to_owned();
    if text.contains("](") {
        text = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    }
    if text.split('{').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
        text = text.replace('{', "{{").replace('}', "}}");
    }
    json!({"text": text})
}

fn location(Span { path, start, end, .. }: &Span) -> Value {
    let region =
        json!({"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column});
    json!({"artifactLocation": {"uri": uri(Path::new(path))}, "region": region})
}

/// A relative path stays relative, since services match it with the repository's files.
fn uri(path: &Path) -> String {
    let encode = |byte: &u8| match byte.is_ascii_alphanumeric() || b"-._~".contains(byte) {
        true => char::from(*byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    let segments = path.iter().map(|name| name.as_encoded_bytes().iter().map(encode).collect::<String>());
    Url::from_file_path(path).map_or_else(|()| segments.collect::<Vec<_>>().join("/"), String::from)
}
