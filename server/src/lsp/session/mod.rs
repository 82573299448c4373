//! The server's state, the changes that the client makes to it, and the work that follows from them.
//!
//! Every change is made whole before any `await`, so changes happen in the order of their messages. Whatever waits for
//! the client does so in a task of its own.

mod checker;
mod config_faults;
mod disk;
mod index;
mod progress;
mod refresh;
mod setup;
mod sync;

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    thread,
};

use rustc_hash::FxHashMap;
use tokio::{sync::Semaphore, time::Instant};
use tower_lsp::{
    Client,
    lsp_types::{MessageType, Url, WorkspaceEdit},
};

use self::{checker::Checker, config_faults::ConfigFaults, disk::Stamps, index::Index, refresh::Refreshes};
use super::{snapshot::Context, tasks::begin};

/// At least this many requests are computed at once, and as many previews, so that a slow one holds up no other.
const MIN_TURNS: usize = 4;

pub struct Session {
    client: Client,
    pub turns: Arc<Semaphore>,
    pub preview_turns: Semaphore,
    /// Each running check of an open document holds a clone.
    checks: Arc<()>,
    started: Instant,
    index: Index,
    stamps: Stamps,
    refreshes: Refreshes,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    context: Context,
    checkers: FxHashMap<Url, Checker>,
    config_faults: ConfigFaults,
    /// What the user was last told about the settings.
    complaints: Vec<String>,
}

impl Session {
    pub fn new(client: Client) -> Arc<Self> {
        let turns = thread::available_parallelism().map_or(0, usize::from).max(MIN_TURNS);
        Arc::new(Self {
            client,
            turns: Arc::new(Semaphore::new(turns)),
            preview_turns: Semaphore::new(turns),
            checks: Arc::default(),
            started: Instant::now(),
            index: Index::default(),
            stamps: Stamps::default(),
            refreshes: Refreshes::default(),
            state: Mutex::default(),
        })
    }

    pub fn context(&self) -> Context {
        self.state().context.clone()
    }

    /// The message comes before the answer to the request in hand. Emacs would show a later one late.
    pub fn show(&self, kind: MessageType, message: &str) {
        // VS Code would make a link, even to a command, of `[…](…)` in a user's text.
        let (client, message) = (self.client.clone(), message.replace("](", "]\u{200b}("));
        begin(async move { client.show_message(kind, message).await });
    }

    pub fn apply(&self, edit: WorkspaceEdit) {
        let client = self.client.clone();
        begin(async move { drop(client.apply_edit(edit).await) });
    }

    /// For a change that any open document may depend on.
    fn refresh_everything(&self) {
        let state = self.state();
        if !state.checkers.is_empty() {
            state.checkers.values().for_each(Checker::wake);
            self.refreshes.diagnostics.notify_one();
            self.refreshes.views.notify_one();
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
