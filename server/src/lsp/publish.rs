//! Keeps each open document's diagnostics up to date.

use std::sync::Arc;

use tokio::sync::mpsc;
use tower_lsp::lsp_types::Url;

use super::{answer::blocking, diagnostics, session::Session};

/// A task that checks one document whenever it is woken, and ends when this is dropped.
/// Edits that arrive during a check share the next one, so there is no need to wait for a pause in the typing.
pub struct Checker(mpsc::Sender<()>);

impl Checker {
    pub fn start(session: Arc<Session>, uri: Url) -> Self {
        let (sender, mut wakes) = mpsc::channel(1);
        tokio::spawn(async move {
            while wakes.recv().await.is_some() {
                check(&session, &uri).await;
            }
        });
        Self(sender)
    }

    pub fn wake(&self) {
        self.0.try_send(()).ok();
    }
}

async fn check(session: &Session, uri: &Url) {
    let context = session.context();
    let Some(document) = context.documents.get(uri).cloned() else { return };
    let target = uri.clone();
    let found = blocking(move || match context.snapshot(&target) {
        Ok(snapshot) => diagnostics::of_snapshot(&snapshot),
        Err(error) => diagnostics::of_unreadable(&error),
    });
    if let Ok(found) = found.await
        && session.context().documents.holds(&document)
    {
        session.client.publish_diagnostics(uri.clone(), found, Some(document.version)).await;
    }
}
