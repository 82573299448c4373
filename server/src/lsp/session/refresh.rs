//! Tells the client to ask again for what it shows.

use std::sync::Arc;

use tokio::sync::Notify;
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh, WorkspaceDiagnosticRefresh,
};

use super::Session;

/// Calls that come while the client has not yet answered become one more request.
#[derive(Default)]
pub struct Refreshes {
    pub diagnostics: Notify,
    /// Hints, tokens and lenses.
    pub views: Notify,
}

pub async fn keep_diagnostics_fresh(session: Arc<Session>) {
    loop {
        session.refreshes.diagnostics.notified().await;
        if session.context().client.pulls_diagnostics() {
            refresh::<WorkspaceDiagnosticRefresh>(&session, "diagnostics").await;
        }
    }
}

pub async fn keep_views_fresh(session: Arc<Session>) {
    loop {
        session.refreshes.views.notified().await;
        tokio::join!(
            refresh::<InlayHintRefreshRequest>(&session, "inlayHint"),
            refresh::<SemanticTokensRefresh>(&session, "semanticTokens"),
            refresh::<CodeLensRefresh>(&session, "codeLens"),
        );
    }
}

async fn refresh<R: Request<Params = ()>>(session: &Session, feature: &str) {
    if session.context().client.has(&format!("workspace.{feature}.refreshSupport")) {
        session.client.send_request::<R>(()).await.ok();
    }
}
