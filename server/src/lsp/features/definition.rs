use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::definition::{Destination, definition},
    lsp::snapshot::Snapshot,
};

pub fn answer(snapshot: &Snapshot, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
    let offset = snapshot.offset(params.text_document_position_params.position);
    let Some(jump) = definition(&snapshot.workspace, &snapshot.file, offset) else { return Ok(None) };
    let (origin, destinations) = (snapshot.range(jump.origin), jump.destinations.iter());
    Ok(Some(match snapshot.client.has("textDocument.definition.linkSupport") {
        true => destinations.filter_map(|to| link(snapshot, origin, to)).collect::<Vec<_>>().into(),
        false => destinations.filter_map(|to| snapshot.location_of(&to.key, to.name)).collect::<Vec<_>>().into(),
    }))
}

fn link(snapshot: &Snapshot, origin: Range, destination: &Destination) -> Option<LocationLink> {
    let name = snapshot.location_of(&destination.key, destination.name)?;
    Some(LocationLink {
        origin_selection_range: Some(origin),
        target_uri: name.uri,
        target_range: snapshot.location_of(&destination.key, destination.extent)?.range,
        target_selection_range: name.range,
    })
}
