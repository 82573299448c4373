use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::references::{self, Access, Occurrence},
    lsp::snapshot::Snapshot,
};

pub fn answer(snapshot: &Snapshot, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let (files, offset) = (snapshot.workspace.files(), snapshot.offset(params.text_document_position.position));
    let found = references::references(&files, &snapshot.file, offset).into_iter();
    let wanted = found.filter(|found| params.context.include_declaration || found.access != Access::Definition);
    Ok(Some(wanted.filter_map(|found| snapshot.location(found.file, found.range)).collect()))
}

pub fn highlights(snapshot: &Snapshot, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
    let offset = snapshot.offset(params.text_document_position_params.position);
    let highlight = |found: Occurrence| DocumentHighlight {
        range: snapshot.range(found.range),
        kind: Some(match found.access {
            Access::Read => DocumentHighlightKind::READ,
            Access::Definition | Access::Write => DocumentHighlightKind::WRITE,
        }),
    };
    Ok(Some(references::highlights(&snapshot.file, offset).into_iter().map(highlight).collect()))
}
