//! Routes each message. A feature has one method here, one line in `capabilities` and one file in `features`.

use std::sync::Arc;

use tower_lsp::{LanguageServer, jsonrpc::Result, lsp_types::*};

use super::{capabilities, features, session::Session};

pub struct Server(pub Arc<Session>);

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.0.initialize(params);
        let server_info = ServerInfo { name: "rant-lsp".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        let capabilities = capabilities::of_server(&self.0.context().client);
        Ok(InitializeResult { capabilities, server_info: Some(server_info) })
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.0.change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.close(params.text_document.uri).await;
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.0.answer(params, features::definition::answer).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.0.answer(params, features::inlay_hints::answer).await
    }

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        let context = self.0.context();
        self.0.compute(move || Ok(features::pull_diagnostics::answer(context, &params))).await
    }
}
