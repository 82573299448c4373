use rant_syntax::TextRange;
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use super::refactor;
use crate::{
    ide::{actions, callable::callable_functions},
    lsp::{commands, diagnostics, edits::EditBuilder, snapshot::Snapshot},
    rules::{self, Fix},
    text::Edit,
};

const PREVIEW: CodeActionKind = CodeActionKind::new("source.preview");

pub const KINDS: [CodeActionKind; 7] = [
    CodeActionKind::QUICKFIX,
    refactor::ESCAPE,
    refactor::VARIABLE,
    refactor::FUNCTION,
    CodeActionKind::SOURCE_FIX_ALL,
    CodeActionKind::REFACTOR_REWRITE,
    PREVIEW,
];

/// Of the losses that a message lists.
const MAX_LOSSES: usize = 10;

type Source = fn(&Snapshot, &CodeActionParams) -> Vec<CodeAction>;

pub fn answer(snapshot: &Snapshot, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
    let CodeActionContext { only, diagnostics: shown, trigger_kind } = &params.context;
    // Editors ask at every move of the cursor, and then get only what is cheap or plainly wanted.
    let is_idle = only.is_none() && *trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
    let refactors = !is_idle || refactor::is_cheap(snapshot);
    let sources: [(bool, Source); 7] = [
        (!is_idle || !shown.is_empty(), quick_fixes),
        (refactors, refactor::escape),
        (refactors, refactor::variable),
        (refactors, refactor::function),
        (!is_idle, fix_all),
        (!is_idle, migrations),
        (true, previews),
    ];
    let mut found = Vec::new();
    for (kind, (is_worthwhile, source)) in KINDS.into_iter().zip(sources) {
        if is_worthwhile && only.as_ref().is_none_or(|only| only.iter().any(|wanted| includes(wanted, &kind))) {
            let of_kind = |action| CodeAction { kind: Some(kind.clone()), ..action };
            found
                .extend(source(snapshot, &params).into_iter().map(|action| in_clients_form(snapshot, of_kind(action))));
        }
    }
    Ok(Some(found))
}

fn includes(general: &CodeActionKind, kind: &CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(general.as_str());
    general.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn quick_fixes(snapshot: &Snapshot, params: &CodeActionParams) -> Vec<CodeAction> {
    let shown = params.context.diagnostics.iter().map(|diagnostic| diagnostic.range);
    let ranges: Vec<_> = shown.chain([params.range]).map(|range| snapshot.text_range(range)).collect();
    let mut found = Vec::new();
    for (diagnostic, fixes) in actions::quick_fixes(&snapshot.workspace, &snapshot.file, &ranges) {
        let mark = (diagnostic.code == rules::file_encoding::RULE.code).then(|| remove_byte_order_mark(snapshot));
        let actions = mark.flatten().into_iter().chain(fixes.iter().filter_map(|fix| quick_fix(snapshot, fix)));
        let diagnostics = Some(vec![diagnostics::convert(snapshot, &diagnostic)]);
        found.extend(actions.map(|action| CodeAction { diagnostics: diagnostics.clone(), ..action }));
    }
    found
}

fn quick_fix(snapshot: &Snapshot, fix: &Fix) -> Option<CodeAction> {
    let mut builder = EditBuilder::new(snapshot);
    match fix.file.as_ref().filter(|key| **key != snapshot.file.key) {
        Some(other) => builder.edit_or_create(other, &fix.edits).ok()?,
        None => builder.edit(&snapshot.file, &fix.edits).ok()?,
    }
    Some(CodeAction { is_preferred: fix.is_safe.then_some(true), ..editing(&fix.title, builder) })
}

/// The mark lies before the text that the rules see, so they have no edit for it.
fn remove_byte_order_mark(snapshot: &Snapshot) -> Option<CodeAction> {
    let mark = Range::new(Position::default(), snapshot.range(TextRange::default()).start);
    let mut builder = EditBuilder::new(snapshot);
    builder.add(snapshot.uri.clone(), vec![TextEdit::new(mark, String::new())]);
    (mark.start != mark.end).then(|| editing("Remove the byte-order mark", builder))
}

fn fix_all(snapshot: &Snapshot, _: &CodeActionParams) -> Vec<CodeAction> {
    let edits = actions::fix_all(&snapshot.workspace, &snapshot.file);
    Vec::from_iter(edits.and_then(|edits| rewriting(snapshot, "Apply all safe fixes", &edits)))
}

fn migrations(snapshot: &Snapshot, _: &CodeActionParams) -> Vec<CodeAction> {
    let convert = |actions::Migration { to, edits, losses }| {
        let (note, command) = match losses.len() {
            0 => (String::new(), None),
            count => (format!(" ({count} to check by hand)"), Some(commands::warn(&listed(&losses)))),
        };
        Some(CodeAction { command, ..rewriting(snapshot, &format!("Migrate this file to {to}{note}"), &edits)? })
    };
    actions::migrations(&snapshot.workspace, &snapshot.file).into_iter().filter_map(convert).collect()
}

fn listed(losses: &[String]) -> String {
    let (first, rest) = losses.split_at(losses.len().min(MAX_LOSSES));
    let more = if rest.is_empty() { String::new() } else { format!("\nand {} more", rest.len()) };
    format!("The migration may have changed what these print:\n{}{more}", first.join("\n"))
}

fn previews(snapshot: &Snapshot, params: &CodeActionParams) -> Vec<CodeAction> {
    let range = snapshot.text_range(params.range);
    let selection = (!range.is_empty()).then(|| ("Preview the selection".to_owned(), Some(params.range)));
    let function = callable_functions(&snapshot.file, range).filter(|it| it.range.contains_range(range)).last();
    let function = function.map(|it| (format!("Preview [{}]", it.name), Some(snapshot.range(it.range))));
    let convert = |(title, range): (String, _)| {
        let command = Some(commands::show_preview(title.clone(), &snapshot.uri, range));
        CodeAction { title, command, ..CodeAction::default() }
    };
    selection.into_iter().chain(function).chain([("Preview this file".to_owned(), None)]).map(convert).collect()
}

pub(super) fn rewriting(snapshot: &Snapshot, title: &str, edits: &[Edit]) -> Option<CodeAction> {
    let mut builder = EditBuilder::new(snapshot);
    builder.edit(&snapshot.file, edits).ok()?;
    Some(editing(title, builder))
}

fn editing(title: &str, builder: EditBuilder) -> CodeAction {
    CodeAction { title: title.to_owned(), edit: Some(builder.finish()), ..CodeAction::default() }
}

/// A client that knows only commands gets one that has the server send it the edit.
fn in_clients_form(snapshot: &Snapshot, action: CodeAction) -> CodeActionOrCommand {
    match action {
        _ if snapshot.client.has("textDocument.codeAction.codeActionLiteralSupport") => action.into(),
        CodeAction { edit: None, command: Some(command), .. } => command.into(),
        _ if snapshot.client.has("workspace.applyEdit") => commands::apply(action).into(),
        _ => action.into(),
    }
}
