//! Analyses every file of the workspace folders, and those around an open file outside them, in the background.
//! Nothing is ever run.

use std::{collections::BTreeSet, slice, sync::Arc, thread, time::Duration};

use tokio::sync::watch;
use tower_lsp::lsp_types::Url;

use super::{Session, config_faults::ConfigFaults, progress::Progress};
use crate::{
    analysis::FileKey,
    lsp::{answer::blocking, snapshot::Context},
    workspace::{
        discover::discover,
        neighbours::{project_folder, within_budget},
    },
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
    /// Not before the client has sent `initialized`.
    is_running: bool,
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

    pub fn start(&self) {
        self.0.send_modify(|scans| *scans = Scans { is_running: true, wanted: Some(Reason::Setup), ..*scans });
    }

    /// Returns when the scans that have been asked for are done.
    async fn settled(&self) {
        let mut scans = self.0.subscribe();
        let needed = scans.borrow().begun + u64::from(scans.borrow().wanted.is_some());
        scans.wait_for(|scans| !scans.is_running || scans.finished >= needed).await.ok();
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
        let context = self.context();
        // No client watches outside its folders.
        if !context.client.watches_files() || context.strays().next().is_some() {
            self.index.ask(Reason::Lookup);
        }
        self.index.settled().await;
    }

    /// As [`Self::first_index_if_quick`], for a file that has just been opened outside the folders.
    pub async fn neighbours_if_quick(&self, uri: &Url) {
        let context = self.context();
        if context.is_stray(&context.key(uri)) {
            tokio::time::timeout(QUICK, self.index.settled()).await.ok();
        }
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

/// On one thread, which rests while an open file is checked.
fn scan(session: &Session, context: &Context, earlier: &BTreeSet<FileKey>, progress: &Progress) -> Scanned {
    let workspace = &context.workspace;
    let mut files = files_in_folders(context);
    files.extend(files_around_strays(context));
    earlier.difference(&files).for_each(|gone| workspace.changed_on_disk(gone));
    for (done, key) in files.iter().enumerate() {
        progress.report(done, files.len());
        while Arc::strong_count(&session.checks) > 1 {
            thread::sleep(Duration::from_millis(2));
        }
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

fn files_around_strays(context: &Context) -> Vec<FileKey> {
    let strays: Vec<_> = context.strays().filter_map(|key| context.workspace.file(key).ok()).collect();
    let folders: BTreeSet<_> = strays.iter().filter_map(|file| project_folder(file)).collect();
    let paths = folders.into_iter().flat_map(|folder| within_budget(folder, &context.workspace.configs));
    paths.map(|path| FileKey::of_path(&path)).collect()
}
