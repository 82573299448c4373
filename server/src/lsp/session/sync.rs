//! Documents that are opened, changed, saved and closed.

use std::sync::Arc;

use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url, VersionedTextDocumentIdentifier};

use super::{Session, State, checker::Checker, disk::is_config, index::Reason};
use crate::lsp::{documents::Document, uris};

impl Session {
    pub fn open(self: &Arc<Self>, item: TextDocumentItem) {
        if uris::path(&item.uri).is_some_and(|path| is_config(&path)) {
            return;
        }
        let document = Document::new(item);
        let may_be_a_missing_module = document.key.path().is_some_and(|path| !path.exists());
        self.state().store(document.clone());
        if may_be_a_missing_module {
            self.refresh_everything();
        }
        if self.context().is_stray(&document.key) {
            self.index.ask(Reason::Lookup);
        }
        self.state().checkers.insert(document.uri.clone(), Checker::start(self.clone(), document.uri));
    }

    pub fn change(&self, params: DidChangeTextDocumentParams) {
        let mut state = self.state();
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let Some(document) = state.context.documents.get(&uri) else {
            return tracing::info!("{uri} was changed, but is no open Rant document");
        };
        let changed = document.changed(version, &params.content_changes, state.context.client.columns);
        state.store(changed);
        state.checkers.get(&uri).into_iter().for_each(Checker::wake);
    }

    /// The buffer stays the file's content, so only a file that is not open here can have changed.
    pub fn save(&self, uri: &Url) {
        if self.context().documents.get(uri).is_none() {
            self.changed_on_disk(uris::path(uri));
        }
    }

    pub async fn close(&self, uri: Url) {
        if self.state().remove(&uri).is_none() {
            return;
        }
        self.stamps.forget_modules();
        self.refresh_everything();
        self.index.ask(Reason::Change);
        if !self.context().client.pulls_diagnostics() {
            self.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
    }
}

impl State {
    fn store(&mut self, document: Document) {
        document.put_in(&self.context.workspace);
        self.context.documents.insert(document);
    }

    fn remove(&mut self, uri: &Url) -> Option<Arc<Document>> {
        self.checkers.remove(uri);
        let closed = self.context.documents.remove(uri)?;
        // A symlink gives a file a second URI.
        match self.context.documents.with_key(&closed.key) {
            Some(twin) => twin.put_in(&self.context.workspace),
            None => self.context.workspace.close(&closed.key),
        }
        Some(closed)
    }
}
