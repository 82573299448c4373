use rant_syntax::TextRange;
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    analysis::File,
    ide::call_hierarchy::{Calls, Hierarchy, Item},
    lsp::snapshot::Snapshot,
};

pub fn prepare(snapshot: &Snapshot, params: CallHierarchyPrepareParams) -> Result<Option<Vec<CallHierarchyItem>>> {
    let (files, offset) = (snapshot.workspace.files(), snapshot.offset(params.text_document_position_params.position));
    let items = Hierarchy::new(&files).items_at(&snapshot.file, offset);
    Ok((!items.is_empty()).then(|| items.iter().filter_map(|item| convert(snapshot, item)).collect()))
}

pub fn incoming(
    snapshot: &Snapshot,
    params: CallHierarchyIncomingCallsParams,
) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
    let files = snapshot.workspace.files();
    let mut hierarchy = Hierarchy::new(&files);
    let call = |calls: &Calls| {
        let from_ranges = ranges(snapshot, calls.item.file, &calls.ranges);
        Some(CallHierarchyIncomingCall { from: convert(snapshot, &calls.item)?, from_ranges })
    };
    Ok(find(snapshot, &mut hierarchy, &params.item)
        .map(|item| hierarchy.incoming(item).iter().filter_map(call).collect()))
}

pub fn outgoing(
    snapshot: &Snapshot,
    params: CallHierarchyOutgoingCallsParams,
) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
    let files = snapshot.workspace.files();
    let mut hierarchy = Hierarchy::new(&files);
    let call = |calls: &Calls| {
        let from_ranges = ranges(snapshot, &snapshot.file, &calls.ranges);
        Some(CallHierarchyOutgoingCall { to: convert(snapshot, &calls.item)?, from_ranges })
    };
    Ok(find(snapshot, &mut hierarchy, &params.item)
        .map(|item| hierarchy.outgoing(item).iter().filter_map(call).collect()))
}

fn find<'a>(snapshot: &'a Snapshot, hierarchy: &mut Hierarchy<'a>, item: &CallHierarchyItem) -> Option<Item<'a>> {
    match item.kind {
        SymbolKind::FILE => Some(Item::top_level(&snapshot.file)),
        _ => hierarchy.items_at(&snapshot.file, snapshot.offset(item.selection_range.start)).first().copied(),
    }
}

fn convert(snapshot: &Snapshot, item: &Item) -> Option<CallHierarchyItem> {
    let Location { uri, range } = snapshot.location(item.file, item.extent)?;
    Some(CallHierarchyItem {
        name: item.label(),
        kind: if item.name.is_some() { SymbolKind::FUNCTION } else { SymbolKind::FILE },
        detail: item.name.map(|_| item.file.key.to_string()),
        selection_range: snapshot.positions_in(item.file).range(item.name.unwrap_or_default()),
        uri,
        range,
        tags: None,
        data: None,
    })
}

fn ranges(snapshot: &Snapshot, file: &File, ranges: &[TextRange]) -> Vec<Range> {
    let positions = snapshot.positions_in(file);
    ranges.iter().map(|&range| positions.range(range)).collect()
}
