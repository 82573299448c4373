use rant_syntax::TextRange;
use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::semantic_tokens::{KINDS, MODIFIERS, semantic_tokens},
    lsp::snapshot::Snapshot,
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
    let (positions, mut previous) = (snapshot.positions(), Position::default());
    let data = semantic_tokens(&snapshot.file, range).into_iter().map(|token| {
        let Range { start, end } = positions.range(token.range);
        let before = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: end.character - start.character,
            token_type: token.kind as u32,
            token_modifiers_bitset: token.modifiers,
        }
    });
    SemanticTokens { result_id: None, data: data.collect() }
}
