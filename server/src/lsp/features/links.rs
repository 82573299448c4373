use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{ide::links::links, lsp::snapshot::Snapshot};

pub fn options() -> DocumentLinkOptions {
    DocumentLinkOptions { resolve_provider: None, work_done_progress_options: Default::default() }
}

pub fn answer(snapshot: &Snapshot, _: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
    let link = |(range, key)| {
        Some(DocumentLink {
            range: snapshot.range(range),
            target: Some(snapshot.uri_of(key)?),
            tooltip: None,
            data: None,
        })
    };
    Ok(Some(links(&snapshot.file).filter_map(link).collect()))
}
