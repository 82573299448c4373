//! `rant-lsp explain`.

use anyhow::anyhow;

use super::{
    Status,
    output::{one_line, print},
};
use crate::rules::{Rule, manual, registry};

pub fn execute(code: Option<&str>) -> anyhow::Result<Status> {
    print(code.map_or_else(|| Ok(list()), entry)?)?;
    Ok(Status::Success)
}

fn entry(code: &str) -> anyhow::Result<String> {
    let rule = registry::all().find(|rule| rule.code.eq_ignore_ascii_case(code));
    rule.map(manual::entry).ok_or_else(|| anyhow!(one_line(&registry::unknown(code))))
}

fn list() -> String {
    let row = |rule: &Rule| format!("{:<20} {:<8} {}\n", rule.code, rule.severity.to_string(), rule.summary);
    manual::rules_in_order().into_iter().map(row).collect()
}
