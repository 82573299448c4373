use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::completion::{Item, Kind, completions},
    lsp::{markup, snapshot::Snapshot},
};

pub fn options() -> CompletionOptions {
    let trigger_characters = Some("<[/^@\">: ".chars().map(String::from).collect());
    CompletionOptions { trigger_characters, ..CompletionOptions::default() }
}

pub fn answer(snapshot: &Snapshot, params: CompletionParams) -> Result<Option<CompletionResponse>> {
    let offset = snapshot.offset(params.text_document_position.position);
    let Some(found) = completions(&snapshot.file, offset) else { return Ok(None) };
    let client = &snapshot.client;
    let takes_snippets = client.has("textDocument.completion.completionItem.snippetSupport");
    let reads_markdown = client.prefers_markdown("textDocument.completion.completionItem.documentationFormat");
    let knows_later_kinds = client.has("textDocument.completion.completionItemKind.valueSet");
    // Nearly all items have the same range, and converting one is the dearest step.
    let mut last = None;
    let convert = |(rank, item): (usize, Item)| {
        let known = last.filter(|&(bytes, _)| bytes == item.range);
        let range = last.insert(known.unwrap_or_else(|| (item.range, snapshot.range(item.range)))).1;
        let snippet = item.snippet.filter(|_| takes_snippets);
        CompletionItem {
            label: item.label,
            kind: Some(kind(item.kind, knows_later_kinds)),
            detail: item.detail,
            documentation: markup::documentation(item.documentation, reads_markdown),
            sort_text: Some(format!("{rank:03}")),
            filter_text: item.filter,
            insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, snippet.unwrap_or(item.text)).into()),
            ..CompletionItem::default()
        }
    };
    let items = found.items.into_iter().enumerate().map(convert).collect();
    Ok(Some(CompletionList { is_incomplete: found.is_incomplete, items }.into()))
}

fn kind(kind: Kind, knows_later_kinds: bool) -> CompletionItemKind {
    match kind {
        Kind::Constant if knows_later_kinds => CompletionItemKind::CONSTANT,
        Kind::Mode if knows_later_kinds => CompletionItemKind::ENUM_MEMBER,
        Kind::Folder if knows_later_kinds => CompletionItemKind::FOLDER,
        Kind::Variable | Kind::Constant => CompletionItemKind::VARIABLE,
        Kind::Function => CompletionItemKind::FUNCTION,
        Kind::Member => CompletionItemKind::FIELD,
        Kind::Module => CompletionItemKind::MODULE,
        Kind::Keyword => CompletionItemKind::KEYWORD,
        Kind::Mode => CompletionItemKind::VALUE,
        Kind::File | Kind::Folder => CompletionItemKind::FILE,
    }
}
