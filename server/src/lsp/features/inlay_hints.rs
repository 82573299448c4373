use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::inlay_hints::{Hint, Kind, Part, inlay_hints},
    lsp::snapshot::Snapshot,
};

pub fn answer(snapshot: &Snapshot, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
    let switches = snapshot.settings.inlay_hints;
    let is_wanted = |kind| match kind {
        Kind::Shadowing => switches.shadowing,
        Kind::Descope => switches.descopes,
        Kind::Odds => switches.odds,
        Kind::ParameterName => switches.parameter_names,
    };
    let hints = inlay_hints(&snapshot.file, snapshot.text_range(params.range), is_wanted);
    Ok(Some(hints.into_iter().map(|hint| convert(snapshot, hint)).collect()))
}

fn convert(snapshot: &Snapshot, hint: Hint<'_>) -> InlayHint {
    let follows_its_code = matches!(hint.kind, Kind::Shadowing | Kind::Descope);
    InlayHint {
        position: snapshot.positions().position(hint.offset),
        label: InlayHintLabel::LabelParts(hint.label.into_iter().map(|part| label_part(snapshot, part)).collect()),
        kind: (hint.kind == Kind::ParameterName).then_some(InlayHintKind::PARAMETER),
        text_edits: None,
        tooltip: None,
        padding_left: follows_its_code.then_some(true),
        padding_right: (!follows_its_code).then_some(true),
        data: None,
    }
}

fn label_part(snapshot: &Snapshot, part: Part<'_>) -> InlayHintLabelPart {
    let location = part.link.and_then(|def| snapshot.location(def.file, def.range));
    InlayHintLabelPart { value: part.text, location, ..InlayHintLabelPart::default() }
}
