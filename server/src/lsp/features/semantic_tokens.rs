use rant_syntax::TextRange;
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::semantic_tokens::{KINDS, MODIFIERS, semantic_tokens},
    lsp::{positions::Columns, snapshot::Snapshot},
};

pub fn options() -> SemanticTokensServerCapabilities {
    let legend = SemanticTokensLegend {
        token_types: KINDS.map(SemanticTokenType::new).into(),
        token_modifiers: MODIFIERS.map(SemanticTokenModifier::new).into(),
    };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    SemanticTokensOptions { legend, full, range: Some(true), ..Default::default() }.into()
}

pub fn full(snapshot: &Snapshot, _: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
    Ok(Some(encode(snapshot, snapshot.file.parse.root().range()).into()))
}

pub fn range(snapshot: &Snapshot, params: SemanticTokensRangeParams) -> Result<Option<SemanticTokensRangeResult>> {
    Ok(Some(encode(snapshot, snapshot.text_range(params.range)).into()))
}

fn encode(snapshot: &Snapshot, range: TextRange) -> SemanticTokens {
    let width = |range: TextRange| match snapshot.client.columns {
        Columns::Utf8 => u32::from(range.len()),
        Columns::Utf16 => snapshot.file.text[range].encode_utf16().count() as u32,
    };
    let (mut line, mut previous) = (0, None);
    let data = semantic_tokens(&snapshot.file, range).into_iter().map(|token| {
        let start = token.range.start();
        let step = previous.replace(start).map(|previous| TextRange::new(previous, start));
        // Most tokens share their line with the one before, and need no search for their position.
        let (delta_line, delta_start) = match step.filter(|&step| !snapshot.file.text[step].contains(['\r', '\n'])) {
            Some(step) => (0, width(step)),
            None => {
                let position = snapshot.positions().position(start);
                (position.line - std::mem::replace(&mut line, position.line), position.character)
            }
        };
        let (length, token_type) = (width(token.range), token.kind as u32);
        SemanticToken { delta_line, delta_start, length, token_type, token_modifiers_bitset: token.modifiers }
    });
    SemanticTokens { result_id: None, data: data.collect() }
}
