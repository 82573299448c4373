use tower_lsp::lsp_types::*;

use super::code_actions::rewriting;
use crate::{ide::refactor::Refactoring, lsp::snapshot::Snapshot};

pub const ESCAPE: CodeActionKind = CodeActionKind::new("refactor.rewrite.escape");
pub const VARIABLE: CodeActionKind = CodeActionKind::new("refactor.extract.variable");
pub const FUNCTION: CodeActionKind = CodeActionKind::new("refactor.extract.function");

/// Each is tried on a copy of the file, which is too dear for every selection in a large one.
pub fn is_cheap(snapshot: &Snapshot) -> bool {
    snapshot.file.text.len() < 50_000
}

pub fn escape(snapshot: &Snapshot, params: &CodeActionParams) -> Vec<CodeAction> {
    offer(Refactoring::Escape, snapshot, params)
}

pub fn variable(snapshot: &Snapshot, params: &CodeActionParams) -> Vec<CodeAction> {
    offer(Refactoring::ExtractVariable, snapshot, params)
}

pub fn function(snapshot: &Snapshot, params: &CodeActionParams) -> Vec<CodeAction> {
    offer(Refactoring::ExtractFunction, snapshot, params)
}

fn offer(refactoring: Refactoring, snapshot: &Snapshot, params: &CodeActionParams) -> Vec<CodeAction> {
    let edits = refactoring.edits(&snapshot.workspace, &snapshot.file, snapshot.text_range(params.range));
    Vec::from_iter(edits.and_then(|edits| rewriting(snapshot, refactoring.title(), &edits)))
}
