use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::folding::{Fold, FoldKind, folds},
    lsp::snapshot::Snapshot,
};

pub fn answer(snapshot: &Snapshot, _: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
    let limit =
        snapshot.client.get("textDocument.foldingRange.rangeLimit").as_u64().map_or(usize::MAX, |it| it as usize);
    Ok(Some(folds(&snapshot.file).iter().take(limit).map(convert).collect()))
}

fn convert(fold: &Fold) -> FoldingRange {
    let kind = match fold.kind {
        FoldKind::Code => None,
        FoldKind::Comment => Some(FoldingRangeKind::Comment),
        FoldKind::Requires => Some(FoldingRangeKind::Imports),
    };
    FoldingRange {
        start_line: fold.first_line as u32 - 1,
        end_line: fold.last_line as u32 - 1,
        kind,
        ..Default::default()
    }
}
