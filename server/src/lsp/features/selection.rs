use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{ide::selection::selections, lsp::snapshot::Snapshot};

/// The answer nests once for each step, and clients bound the depth of the JSON that they read.
const MAX_STEPS: usize = 100;

pub fn answer(snapshot: &Snapshot, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
    Ok(Some(params.positions.into_iter().map(|position| chain(snapshot, position)).collect()))
}

fn chain(snapshot: &Snapshot, position: Position) -> SelectionRange {
    let ranges = selections(&snapshot.file, snapshot.offset(position));
    let link = |parent: Option<SelectionRange>, range| {
        Some(SelectionRange { range: snapshot.range(range), parent: parent.map(Box::new) })
    };
    ranges.into_iter().take(MAX_STEPS).rfold(None, link).unwrap_or_default()
}
