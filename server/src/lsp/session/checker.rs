//! Keeps each open document's diagnostics up to date.

use std::{collections::BTreeSet, sync::Arc};

use tokio::sync::mpsc;
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::{Session, index::Reason};
use crate::{
    analysis::FileKey,
    lsp::{answer::blocking, diagnostics, documents::Document, snapshot::Context},
};

/// A task that checks one document at once and whenever it is woken, and ends when this is dropped.
/// Edits that arrive during a check share the next one, so there is no need to wait for a pause in the typing.
pub struct Checker(mpsc::Sender<()>);

struct Checked {
    document: Arc<Document>,
    /// Empty for a client that pulls them.
    diagnostics: Vec<Diagnostic>,
    /// Those that run with the document, and so may see its names: its own, its prelude, and its dependents' open ones.
    modules: BTreeSet<FileKey>,
    dependents: BTreeSet<FileKey>,
}

impl Checker {
    pub fn start(session: Arc<Session>, uri: Url) -> Self {
        let (sender, wakes) = mpsc::channel(1);
        tokio::spawn(keep_checked(session, uri, wakes));
        let checker = Self(sender);
        checker.wake();
        checker
    }

    pub fn wake(&self) {
        self.0.try_send(()).ok();
    }
}

async fn keep_checked(session: Arc<Session>, uri: Url, mut wakes: mpsc::Receiver<()>) {
    let mut last = None;
    session.first_index_if_quick().await;
    session.neighbours_if_quick(&uri).await;
    while wakes.recv().await.is_some() {
        let (own_session, context) = (session.clone(), session.context());
        let Some(document) = context.documents.get(&uri).cloned() else { return };
        if let Ok(Some(checked)) = blocking(move || own_session.check(context, document)).await
            && session.is_latest(&checked.document)
        {
            session.announce(&checked, last.as_ref()).await;
            last = Some(checked);
        }
    }
}

impl Session {
    /// `None` if the document has changed in the meantime.
    fn check(&self, context: Context, document: Arc<Document>) -> Option<Checked> {
        let _running = self.checks.clone();
        let (diagnostics, modules, dependents) = Default::default();
        let mut checked = Checked { document, diagnostics, modules, dependents };
        let snapshot = match context.snapshot(&checked.document.uri) {
            Ok(snapshot) => self.is_latest(&checked.document).then_some(snapshot)?,
            Err(error) => return Some(Checked { diagnostics: diagnostics::of_unreadable(&error), ..checked }),
        };
        if !snapshot.client.pulls_diagnostics() {
            checked.diagnostics = diagnostics::of_snapshot(&snapshot);
        }
        for file in snapshot.file.analysis.imports.iter().chain([&snapshot.file]) {
            self.stamps.watch_inputs_of(file);
            checked.modules.extend(file.analysis.requires.iter().filter_map(|require| require.module.key().cloned()));
            checked.modules.insert(file.key.clone());
        }
        for dependent in snapshot.workspace.dependents(&snapshot.file.key) {
            checked.dependents.insert(dependent.key.clone());
            let siblings = dependent.analysis.imports.iter().map(|sibling| &sibling.key);
            checked.modules.extend(siblings.filter(|key| snapshot.documents.with_key(key).is_some()).cloned());
        }
        if snapshot.file.config_error.as_ref().is_some_and(|fault| !self.state().config_faults.holds(fault)) {
            self.index.ask(Reason::Lookup);
        }
        Some(checked)
    }

    fn is_latest(&self, document: &Arc<Document>) -> bool {
        self.state().context.documents.holds(document)
    }

    async fn announce(&self, checked: &Checked, last: Option<&Checked>) {
        let Checked { document, diagnostics, .. } = checked;
        let is_edited = last.is_none_or(|last| !Arc::ptr_eq(&last.document, document));
        if is_edited {
            self.wake_neighbours(checked, last);
        }
        let is_news = is_edited || last.is_some_and(|last| last.diagnostics != *diagnostics);
        if is_news && !self.context().client.pulls_diagnostics() {
            self.client.publish_diagnostics(document.uri.clone(), diagnostics.clone(), Some(document.version)).await;
        }
    }

    /// A module's findings depend on who requires it, so those that the document has just let go are woken too.
    fn wake_neighbours(&self, checked: &Checked, last: Option<&Checked>) {
        let state = self.state();
        for other in state.context.documents.iter().filter(|other| other.key != checked.document.key) {
            let is_dependent = checked.dependents.contains(&other.key);
            if is_dependent {
                self.refreshes.views.notify_one();
            }
            if is_dependent || last.into_iter().chain([checked]).any(|checked| checked.modules.contains(&other.key)) {
                state.checkers.get(&other.uri).into_iter().for_each(Checker::wake);
                self.refreshes.diagnostics.notify_one();
            }
        }
    }
}
