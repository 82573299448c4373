//! Diagnostics in the protocol's form.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tower_lsp::lsp_types::{self as lsp, DiagnosticSeverity, DiagnosticTag, NumberOrString};

use super::snapshot::Snapshot;
use crate::{
    analysis::FileKey,
    rules::{self, Diagnostic, Related, Severity},
    workspace::{Workspace, encoding::ReadError},
};

pub fn of_snapshot(snapshot: &Snapshot) -> Vec<lsp::Diagnostic> {
    update_siblings(&snapshot.workspace, &snapshot.file.key);
    rules::diagnose(&snapshot.workspace, &snapshot.file).iter().map(|found| convert(snapshot, found)).collect()
}

/// The rules see a file's dependents as last analysed. That is safe after an edit to the file itself, and saves
/// analysing them all, but not after a change to one of their other modules.
fn update_siblings(workspace: &Workspace, key: &FileKey) {
    let dependents = workspace.dependents(key);
    let above: FxHashSet<_> = dependents.iter().map(|dependent| &dependent.key).chain([key]).collect();
    let mut siblings =
        dependents.iter().flat_map(|it| &it.analysis.imports).filter(|module| !above.contains(&module.key));
    if siblings.any(|sibling| !workspace.file(&sibling.key).is_ok_and(|now| Arc::ptr_eq(&now, sibling))) {
        dependents.iter().for_each(|dependent| drop(workspace.file(&dependent.key)));
    }
}

pub fn of_unreadable(error: &ReadError) -> Vec<lsp::Diagnostic> {
    vec![error_at(lsp::Range::default(), "unreadable-file", format!("this file {error}"))]
}

pub fn convert(snapshot: &Snapshot, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let related: Vec<_> = diagnostic.related.iter().filter_map(|related| convert_related(snapshot, related)).collect();
    lsp::Diagnostic {
        severity: Some(severity(diagnostic.severity)),
        related_information: Some(related).filter(|related| !related.is_empty()),
        tags: diagnostic.is_unnecessary.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..error_at(snapshot.range(diagnostic.range), diagnostic.code, diagnostic.message.clone())
    }
}

pub fn error_at(range: lsp::Range, code: &str, message: String) -> lsp::Diagnostic {
    let (code, source) = (NumberOrString::String(code.to_owned()), "rant-lsp".to_owned());
    lsp::Diagnostic::new(range, Some(DiagnosticSeverity::ERROR), Some(code), Some(source), message, None, None)
}

fn convert_related(snapshot: &Snapshot, related: &Related) -> Option<lsp::DiagnosticRelatedInformation> {
    let location = snapshot.location_of(related.file.as_ref().unwrap_or(&snapshot.file.key), related.range)?;
    Some(lsp::DiagnosticRelatedInformation { location, message: related.message.clone() })
}

fn severity(severity: Severity) -> DiagnosticSeverity {
    match severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Info => DiagnosticSeverity::INFORMATION,
        Severity::Hint => DiagnosticSeverity::HINT,
    }
}
