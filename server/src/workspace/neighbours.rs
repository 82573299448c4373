//! The files that may belong with one whose project nobody has named.

use std::{
    env, fs,
    path::{Path, PathBuf},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use ignore::DirEntry;

use super::{
    config::Configs,
    discover::{is_folder, is_wanted, walk},
    paths::normalize,
};
use crate::analysis::File;

const MAX_ENTRIES: usize = 20_000;
const MAX_BYTES: u64 = 64 << 20;

/// That of the file's `rant-lsp.toml`, else its own.
pub fn project_folder(file: &File) -> Option<&Path> {
    configured_folder(file).or_else(|| file.path()?.parent())
}

pub fn configured_folder(file: &File) -> Option<&Path> {
    let folder = file.config.path.as_deref()?.parent()?;
    (file.path()?.starts_with(folder) && !holds_home(folder)).then_some(folder)
}

/// The Rant files under `folder` that fit the budget, the nearest first.
pub fn within_budget(folder: &Path, configs: &Configs) -> Vec<PathBuf> {
    let (mut paths, mut left) = (nearby(folder, configs.clone()), MAX_BYTES);
    paths.sort_by_cached_key(|path| (path.components().count(), path.clone()));
    paths.retain(|path| {
        let rest = fs::metadata(path).ok().and_then(|metadata| left.checked_sub(metadata.len()));
        rest.inspect(|&rest| left = rest).is_some()
    });
    paths
}

fn nearby(folder: &Path, configs: Configs) -> Vec<PathBuf> {
    let entries = AtomicUsize::new(0);
    // However full a subfolder is, it does not crowd out the folder's own files.
    let fits = move |entry: &DirEntry| entry.depth() == 1 || entries.fetch_add(1, Relaxed) < MAX_ENTRIES;
    let mut walk = walk(folder, move |entry| fits(entry) && is_wanted(entry, &configs));
    let found = walk.max_depth(holds_home(folder).then_some(1)).build().flatten();
    found.filter(|entry| !is_folder(entry)).map(DirEntry::into_path).collect()
}

/// Such a folder is no project, so its subfolders are left alone.
fn holds_home(folder: &Path) -> bool {
    env::home_dir().is_some_and(|home| normalize(&home).starts_with(folder))
}
