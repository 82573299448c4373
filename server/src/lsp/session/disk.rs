//! Follows changes on disk.
//!
//! Some clients watch nothing and none watches outside its folders, so what the open documents read is also polled.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use dashmap::DashMap;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{FileChangeType, FileEvent, WatchKind};

use super::{Session, index::Reason};
use crate::{
    analysis::{File, FileKey},
    lsp::{answer::blocking, uris},
    workspace::{Stamp, config, dialect, stamp},
};

const POLL_INTERVAL: Duration = Duration::from_secs(1);

const IGNORE_FILES: [&str; 2] = [".gitignore", ".ignore"];

/// The options for `workspace/didChangeWatchedFiles`.
pub fn watchers() -> Value {
    let names = ["*.[rR][aA][nN][tT]", "*.[rR][aA][nN][tT][yY]", config::FILE_NAME].into_iter().chain(IGNORE_FILES);
    let files = names.map(|name| json!({"globPattern": format!("**/{name}")}));
    // When a folder is moved or deleted, only the folder is reported.
    let folders = json!({"globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete});
    json!({"watchers": files.chain([folders]).collect::<Vec<_>>()})
}

pub fn is_config(path: &Path) -> bool {
    path.ends_with(config::FILE_NAME)
}

impl Session {
    pub fn files_changed(&self, events: &[FileEvent]) {
        self.changed_on_disk(
            events.iter().filter_map(|event| uris::path(&event.uri).filter(|path| matters(path, event))),
        );
    }

    pub(super) fn changed_on_disk(&self, paths: impl IntoIterator<Item = PathBuf>) {
        let (workspace, paths) = (self.context().workspace, Vec::from_iter(paths));
        for path in &paths {
            self.stamps.0.remove(path);
            workspace.changed_on_disk(&FileKey::of_path(path));
        }
        if paths.iter().any(|path| is_config(path) || is_config_folder(path)) {
            self.reconfigure();
        } else if !paths.is_empty() {
            self.refresh_everything();
            self.index.ask(Reason::Change);
        }
    }
}

fn matters(path: &Path, event: &FileEvent) -> bool {
    let may_be_folder = if event.typ == FileChangeType::DELETED { path.extension().is_none() } else { path.is_dir() };
    let is_ignore_file = IGNORE_FILES.iter().any(|name| path.ends_with(name));
    let is_gits = path.iter().any(|name| name == ".git");
    dialect::of_extension(path).is_some() || is_config(path) || is_ignore_file || (may_be_folder && !is_gits)
}

fn is_config_folder(path: &Path) -> bool {
    path.join(config::FILE_NAME).exists()
}

pub async fn keep_polling(session: Arc<Session>) {
    loop {
        tokio::time::sleep(POLL_INTERVAL).await;
        let own_session = session.clone();
        session.changed_on_disk(blocking(move || own_session.stamps.changed()).await.unwrap_or_default());
    }
}

/// The paths that are polled. One that changes is dropped, and the check that follows adds it again.
#[derive(Default)]
pub struct Stamps(DashMap<PathBuf, Option<Stamp>>);

impl Stamps {
    pub fn watch_inputs_of(&self, file: &File) {
        let modules = file.analysis.requires.iter().flat_map(|require| match require.module.key() {
            Some(key) => Vec::from_iter(key.path().map(Path::to_owned)),
            None => file.modules.places(file.dialect, &require.request, file.path()),
        });
        modules
            .chain(file.config.path.clone())
            .chain(file.config.host.prelude.clone())
            .for_each(|path| self.watch(path));
        self.watch_configs_of(&file.key);
    }

    pub fn watch_configs_of(&self, key: &FileKey) {
        let folders = key.path().into_iter().flat_map(|path| path.ancestors().skip(1));
        folders.for_each(|folder| self.watch(folder.join(config::FILE_NAME)));
    }

    /// The next check of each open document adds its own again.
    pub fn forget_modules(&self) {
        self.0.retain(|path, _| is_config(path));
    }

    fn watch(&self, path: PathBuf) {
        self.0.entry(path.clone()).or_insert_with(|| stamp(&path));
    }

    fn changed(&self) -> Vec<PathBuf> {
        let known: Vec<_> = self.0.iter().map(|entry| (entry.key().clone(), *entry.value())).collect();
        known.into_iter().filter(|(path, earlier)| stamp(path) != *earlier).map(|(path, _)| path).collect()
    }
}
