//! Diagnostics and their fixes. The editor and `check` both get them here.

mod diagnostic;

pub use self::diagnostic::{Diagnostic, Fix, Related, Severity};
use crate::{analysis::File, workspace::Workspace};

/// In source order.
pub fn diagnose(_workspace: &Workspace, file: &File) -> Vec<Diagnostic> {
    let of_finding = |finding: &rant_syntax::Finding| Diagnostic {
        code: finding.problem.code(),
        severity: if finding.problem.is_error() { Severity::Error } else { Severity::Warning },
        range: finding.range,
        message: finding.problem.to_string(),
        related: Vec::from_iter(finding.problem.related().map(|(range, message)| Related {
            file: None,
            range,
            message,
        })),
        fixes: Vec::new(),
        is_unnecessary: finding.problem.is_unused_name(),
    };
    file.parse.findings().iter().map(of_finding).collect()
}
