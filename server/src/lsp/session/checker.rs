//! Keeps each open document's diagnostics up to date.

use std::{collections::BTreeSet, sync::Arc};

use tokio::sync::mpsc;
use tower_lsp::lsp_types::{Diagnostic, Url};

use super::{Session, index::Reason};
use crate::{
    analysis::{File, FileKey, Module},
    lsp::{answer::blocking, diagnostics, documents::Document, snapshot::Context},
};

/// A task that checks one document at once and whenever it is woken, and ends when this is dropped.
/// Edits that arrive during a check share the next one, so there is no need to wait for a pause in the typing.
pub struct Checker(mpsc::Sender<()>);

struct Checked {
    document: Arc<Document>,
    /// Empty for a client that pulls them.
    diagnostics: Vec<Diagnostic>,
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
        let (diagnostics, modules, dependents) = Default::default();
        let mut checked = Checked { document, diagnostics, modules, dependents };
        let snapshot = match context.snapshot(&checked.document.uri) {
            Ok(snapshot) => self.is_latest(&checked.document).then_some(snapshot)?,
            Err(error) => return Some(Checked { diagnostics: diagnostics::of_unreadable(&error), ..checked }),
        };
        if !snapshot.client.pulls_diagnostics() {
            checked.diagnostics = diagnostics::of_snapshot(&snapshot);
        }
        self.watch_with_modules(&snapshot.file, &mut checked.modules);
        checked
            .dependents
            .extend(snapshot.workspace.dependents(&snapshot.file.key).iter().map(|file| file.key.clone()));
        if snapshot.file.config_error.as_ref().is_some_and(|fault| !self.state().config_faults.holds(fault)) {
            self.index.ask(Reason::Lookup);
        }
        Some(checked)
    }

    /// Collects the modules and the prelude that `file` depends on, directly or not.
    fn watch_with_modules(&self, file: &File, modules: &mut BTreeSet<FileKey>) {
        self.stamps.watch_inputs_of(file);
        modules.extend(file.config.host.prelude.clone().map(FileKey::Path));
        for require in &file.analysis.requires {
            let is_new = require.module.key().is_some_and(|key| modules.insert(key.clone()));
            if let (Module::Loaded(module), true) = (&require.module, is_new) {
                self.watch_with_modules(module, modules);
            }
        }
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
        if self.context().client.pulls_diagnostics() {
            if !is_edited {
                self.refreshes.diagnostics.notify_one();
            }
        } else if is_edited || last.is_some_and(|last| last.diagnostics != *diagnostics) {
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
            }
        }
    }
}
