use tower_lsp::{jsonrpc::Result, lsp_types::*};

use crate::{
    ide::signature_help::{Help, signature_help},
    lsp::{markup, positions::Columns, snapshot::Snapshot, support::Support},
};

const INFORMATION: &str = "textDocument.signatureHelp.signatureInformation";

pub fn options() -> SignatureHelpOptions {
    let marks = |marks: &str| Some(marks.chars().map(String::from).collect());
    SignatureHelpOptions { trigger_characters: marks(":;"), retrigger_characters: marks("]>"), ..Default::default() }
}

pub fn answer(snapshot: &Snapshot, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
    let help = signature_help(&snapshot.file, snapshot.offset(params.text_document_position_params.position));
    Ok(help.map(|help| convert(&snapshot.client, help)))
}

fn convert(client: &Support, help: Help) -> SignatureHelp {
    let reads_markdown = client.prefers_markdown(&format!("{INFORMATION}.documentationFormat"));
    let label = help.signature.label;
    // Leaving it out would mark the first.
    let active_parameter = Some(help.active.unwrap_or(help.signature.parameters.len()) as u32);
    let parameters = help.signature.parameters.into_iter().zip(help.parameter_documentation);
    let parameters = parameters.map(|(bytes, documentation)| ParameterInformation {
        label: parameter_label(client, &label, bytes),
        documentation: markup::documentation(documentation, reads_markdown),
    });
    let (parameters, documentation) =
        (Some(parameters.collect()), markup::documentation(help.documentation, reads_markdown));
    let signature = SignatureInformation { label, documentation, parameters, active_parameter: None };
    SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter }
}

fn parameter_label(client: &Support, label: &str, bytes: std::ops::Range<usize>) -> ParameterLabel {
    let units = |end: usize| match client.columns {
        Columns::Utf8 => end as u32,
        Columns::Utf16 => label[..end].encode_utf16().count() as u32,
    };
    match client.has(&format!("{INFORMATION}.parameterInformation.labelOffsetSupport")) {
        true => ParameterLabel::LabelOffsets([units(bytes.start), units(bytes.end)]),
        false => ParameterLabel::Simple(label[bytes].to_owned()),
    }
}
