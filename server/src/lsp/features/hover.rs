use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::hover::hover,
    lsp::{markup, snapshot::Snapshot},
};

pub fn answer(snapshot: &Snapshot, params: HoverParams) -> Result<Option<Hover>> {
    let reads_markdown = snapshot.client.prefers_markdown("textDocument.hover.contentFormat");
    Ok(hover(&snapshot.file, snapshot.offset(params.text_document_position_params.position)).map(|hover| Hover {
        contents: HoverContents::Markup(markup::content(hover.markup, reads_markdown)),
        range: Some(snapshot.range(hover.range)),
    }))
}
