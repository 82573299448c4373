use tower_lsp::lsp_types::*;

use crate::lsp::{diagnostics, snapshot::Context};

pub fn answer(context: Context, params: &DocumentDiagnosticParams) -> DocumentDiagnosticReportResult {
    let uri = &params.text_document.uri;
    let is_open = context.documents.get(uri).is_some();
    let items = match context.snapshot(uri) {
        Ok(snapshot) => diagnostics::of_snapshot(&snapshot),
        Err(error) if is_open => diagnostics::of_unreadable(&error),
        Err(_) => Vec::new(),
    };
    let full_document_diagnostic_report = FullDocumentDiagnosticReport { result_id: None, items };
    let report = RelatedFullDocumentDiagnosticReport { related_documents: None, full_document_diagnostic_report };
    DocumentDiagnosticReport::Full(report).into()
}
