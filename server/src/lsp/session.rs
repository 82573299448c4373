//! The server's state, and the changes that the client makes to it.
//!
//! Every change is made whole before any `await`, so changes happen in the order of their messages.

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    thread,
};

use rustc_hash::FxHashMap;
use tokio::sync::Semaphore;
use tower_lsp::{Client, lsp_types::*};

use super::{documents::Document, publish::Checker, snapshot::Context, support::Support, uris::Folder};
use crate::workspace::Options;

/// At least this many requests are computed at once, so that a slow one holds up no other.
const MIN_TURNS: usize = 4;

pub struct Session {
    pub client: Client,
    pub turns: Arc<Semaphore>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    context: Context,
    checkers: FxHashMap<Url, Checker>,
}

impl Session {
    pub fn new(client: Client) -> Arc<Self> {
        let turns = thread::available_parallelism().map_or(0, usize::from).max(MIN_TURNS);
        Arc::new(Self { client, turns: Arc::new(Semaphore::new(turns)), state: Mutex::default() })
    }

    pub fn context(&self) -> Context {
        self.state().context.clone()
    }

    pub fn initialize(&self, params: InitializeParams) {
        let context = &mut self.state().context;
        context.client = Arc::new(Support::new(params.capabilities.experimental.unwrap_or_default()));
        let folders = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri);
        context.folders = folders.chain(params.root_uri).filter_map(Folder::new).collect();
        context.settings.update(&params.initialization_options.unwrap_or_default());
        let roots = context.folders.iter().map(|folder| folder.path.clone()).collect();
        context.workspace.reconfigure(Options {
            roots,
            forced_dialect: None,
            editor_dialect: context.settings.dialect,
        });
    }

    pub fn open(self: &Arc<Self>, item: TextDocumentItem) {
        let mut state = self.state();
        state.checkers.insert(item.uri.clone(), Checker::start(self.clone(), item.uri.clone()));
        state.store(Document::new(item));
    }

    pub fn change(&self, params: DidChangeTextDocumentParams) {
        let mut state = self.state();
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let Some(document) = state.context.documents.get(&uri) else {
            return tracing::warn!("{uri} was changed but is not open");
        };
        let changed = document.changed(version, &params.content_changes, state.context.client.columns);
        state.store(changed);
    }

    pub async fn close(&self, uri: Url) {
        self.state().remove(&uri);
        self.client.publish_diagnostics(uri, Vec::new(), None).await;
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn store(&mut self, document: Document) {
        document.put_in(&self.context.workspace);
        self.checkers.get(&document.uri).into_iter().for_each(Checker::wake);
        self.context.documents.insert(document);
    }

    fn remove(&mut self, uri: &Url) {
        self.checkers.remove(uri);
        if let Some(document) = self.context.documents.remove(uri) {
            self.context.workspace.close(&document.key);
        }
    }
}
