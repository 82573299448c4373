//! Analyses every file of the workspace folders in the background. Nothing is ever run.

use std::{collections::BTreeSet, slice, sync::Arc, time::Duration};

use tokio::sync::watch;

use super::{Session, config_faults::ConfigFaults, progress::Progress};
use crate::{
    analysis::FileKey,
    lsp::{answer::blocking, snapshot::Context},
    workspace::discover::discover,
};

const QUICK: Duration = Duration::from_millis(200);

/// Why the folders are scanned, the weakest reason first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// Nothing is known to have changed.
    Lookup,
    Change,
    /// Everything has to be analysed, which is worth a progress bar.
    Setup,
}

/// A scan passes quickly over what has not changed, so every change is answered with a whole one.
#[derive(Default)]
pub struct Index(watch::Sender<Scans>);

#[derive(Default)]
struct Scans {
    wanted: Option<Reason>,
    begun: u64,
    finished: u64,
}

struct Scanned {
    files: BTreeSet<FileKey>,
    faults: ConfigFaults,
}

impl Index {
    pub fn ask(&self, reason: Reason) {
        self.0.send_modify(|scans| scans.wanted = scans.wanted.max(Some(reason)));
    }

    async fn begin(&self) -> Option<Reason> {
        let reason = self.0.subscribe().wait_for(|scans| scans.wanted.is_some()).await.ok()?.wanted;
        self.0.send_modify(|scans| *scans = Scans { wanted: None, begun: scans.begun + 1, ..*scans });
        reason
    }
}

impl Session {
    /// Returns when the workspace knows every file, with the changes that were reported before the call.
    pub async fn indexed(&self) {
        let mut scans = self.index.0.subscribe();
        if scans.borrow().begun > 0 && !self.context().client.watches_files() {
            self.index.ask(Reason::Lookup);
        }
        let needed = scans.borrow().begun + u64::from(scans.borrow().wanted.is_some());
        scans.wait_for(|scans| scans.finished >= needed).await.ok();
    }

    /// A module's findings depend on who requires it. In a small workspace the first ones need not be a guess.
    pub async fn first_index_if_quick(&self) {
        let mut scans = self.index.0.subscribe();
        let finished = scans.wait_for(|scans| scans.finished > 0);
        tokio::time::timeout_at(self.started + QUICK, finished).await.ok();
    }
}

pub async fn keep_indexed(session: Arc<Session>) {
    let mut known = Arc::new(BTreeSet::new());
    while let Some(reason) = session.index.begin().await {
        let (own_session, context, earlier) = (session.clone(), session.context(), known.clone());
        let is_shown = reason == Reason::Setup && !context.folders.is_empty();
        let progress = if is_shown { Progress::show(&session, "Indexing Rant files") } else { Progress::default() };
        if let Ok(Scanned { files, faults }) = blocking(move || scan(&own_session, &context, &earlier, &progress)).await
        {
            session.publish_config_faults(faults).await;
            if reason > Reason::Lookup || files != *known {
                session.refresh_everything();
            }
            known = Arc::new(files);
        }
        session.index.0.send_modify(|scans| scans.finished = scans.begun);
    }
}

/// On one thread, which leaves the others to the open files.
fn scan(session: &Session, context: &Context, earlier: &BTreeSet<FileKey>, progress: &Progress) -> Scanned {
    let workspace = &context.workspace;
    let files = files_in_folders(context);
    earlier.difference(&files).for_each(|gone| workspace.changed_on_disk(gone));
    for (done, key) in files.iter().enumerate() {
        progress.report(done, files.len());
        if !context.client.watches_files() {
            session.stamps.watch_configs_of(key);
        }
        if let Err(error) = workspace.file(key) {
            tracing::info!("{key} {error}");
        }
    }
    let of_files = workspace.files().into_iter().filter_map(|file| file.config_error.clone());
    let of_folders = context.folders.iter().filter_map(|folder| workspace.configs.for_folder(&folder.path).err());
    Scanned { files, faults: ConfigFaults::new(context, of_files.chain(of_folders)) }
}

fn files_in_folders(context: &Context) -> BTreeSet<FileKey> {
    let mut files = BTreeSet::new();
    for folder in context.folders.iter() {
        match discover(slice::from_ref(&folder.path), &context.workspace.configs) {
            Ok(found) => {
                found.problems.iter().for_each(|problem| tracing::info!("{problem}"));
                files.extend(found.files.iter().map(|path| FileKey::of_path(path)));
            }
            Err(error) => tracing::warn!("{error:#}"),
        }
    }
    files
}
