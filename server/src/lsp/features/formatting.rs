use rant_syntax::TextRange;
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    lsp::{answer::refusal, edits::text_edits, snapshot::Snapshot},
    rewrite::format::{Indent, Options, format},
};

pub fn document(snapshot: &Snapshot, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
    edits(snapshot, &params.options, None)
}

pub fn range(snapshot: &Snapshot, params: DocumentRangeFormattingParams) -> Result<Option<Vec<TextEdit>>> {
    edits(snapshot, &params.options, Some(snapshot.text_range(params.range)))
}

fn edits(snapshot: &Snapshot, options: &FormattingOptions, range: Option<TextRange>) -> Result<Option<Vec<TextEdit>>> {
    let file = &snapshot.file;
    let indent =
        if options.insert_spaces { options.tab_size.to_string().parse().unwrap_or_default() } else { Indent::Tab };
    match format(&file.text, &file.parse, file.dialect, Options { indent }, range) {
        Ok(edits) => Ok(Some(text_edits(snapshot.positions(), &edits))),
        Err(reason) => Err(refusal(format!("{}:{}: {reason}", file.key, file.lines().line(reason.offset())))),
    }
}
