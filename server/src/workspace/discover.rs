//! The Rant files under the paths that a user names.

use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::bail;
use ignore::{DirEntry, WalkBuilder};

use super::{config::Configs, dialect, paths::normalize};

#[derive(Debug, Default)]
pub struct Discovered {
    /// Sorted, each file once, spelled from the path that led to it.
    pub files: Vec<PathBuf>,
    /// One message for each entry that could not be followed.
    pub problems: Vec<String>,
}

/// A named file is always taken. In folders, hidden, ignored and excluded entries are passed over.
pub fn discover(paths: &[PathBuf], configs: &Configs) -> anyhow::Result<Discovered> {
    let mut found = Discovered::default();
    for path in paths {
        // A link that leads nowhere does exist, and costs one message when it is read.
        if let Err(error) = fs::symlink_metadata(path) {
            bail!("cannot open {}: {error}", path.display());
        }
        match path.is_dir() {
            true => found.walk(path, configs.clone()),
            false => found.files.push(without_dot(path).to_owned()),
        }
    }
    let mut seen = HashSet::new();
    found.files.sort();
    found.files.retain(|file| seen.insert(normalize(file)));
    found.problems.sort();
    found.problems.dedup();
    Ok(found)
}

pub(super) fn walk(folder: &Path, takes: impl Fn(&DirEntry) -> bool + Send + Sync + 'static) -> WalkBuilder {
    let mut walk = WalkBuilder::new(folder);
    walk.require_git(false).follow_links(true).filter_entry(takes);
    walk
}

impl Discovered {
    fn walk(&mut self, folder: &Path, configs: Configs) {
        for entry in walk(folder, move |entry| is_wanted(entry, &configs)).build() {
            match entry {
                Ok(entry) if is_folder(&entry) => {}
                Ok(entry) => self.files.push(without_dot(entry.path()).to_owned()),
                Err(error) => self.problems.extend(describe(&error)),
            }
        }
    }
}

/// A broken configuration excludes nothing; it is reported when its files are read.
pub(super) fn is_wanted(entry: &DirEntry, configs: &Configs) -> bool {
    let path = entry.path();
    let is_excluded = || configs.for_folder(path.parent().unwrap_or(path)).is_ok_and(|config| config.is_excluded(path));
    (is_folder(entry) || dialect::of_extension(path).is_some()) && !is_excluded()
}

pub(super) fn is_folder(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_dir())
}

fn without_dot(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

/// `None` for a dangling link that would not have been a Rant file anyway.
fn describe(error: &ignore::Error) -> Option<String> {
    match error {
        ignore::Error::WithDepth { err, .. } => describe(err),
        ignore::Error::Loop { child, .. } => {
            Some(format!("{} is a symlink loop: it leads to a folder that holds it", without_dot(child).display()))
        }
        ignore::Error::WithPath { path, err } => {
            let is_dangling = err.io_error().is_some_and(|error| error.kind() == io::ErrorKind::NotFound);
            let cause = fs::metadata(path).and_then(|_| fs::read_dir(path)).err();
            let cause = cause.map_or_else(|| err.to_string(), |cause| cause.to_string());
            (!is_dangling || dialect::of_extension(path).is_some())
                .then(|| format!("{} cannot be read: {cause}", without_dot(path).display()))
        }
        other => Some(other.to_string()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::fixture::folder_with;

    #[test]
    fn takes_rant_files_that_are_named_or_not_ignored() {
        let settings =
            [(".gitignore", "out/"), ("rant-lsp.toml", "exclude = ['vendor']"), ("vendor/rant-lsp.toml", "")];
        let files =
            ["b.RANT", "a/é x.ranty", "notes.txt", "named.txt", "out/o.rant", "out/named.rant", "vendor/v.rant"];
        let folder = folder_with(&[&settings[..], &files.map(|name| (name, ""))].concat());
        let at = |name| folder.path().join(name);
        let found = discover(&["", "b.RANT", "named.txt", "out/named.rant"].map(at), &Configs::default()).unwrap();
        assert_eq!(found.files, ["a/é x.ranty", "b.RANT", "named.txt", "out/named.rant"].map(at));
        assert!(found.problems.is_empty());
        assert!(discover(&[at("absent")], &Configs::default()).unwrap_err().to_string().contains("absent: "));
    }

    #[cfg(unix)]
    #[test]
    fn a_bad_link_costs_one_message() {
        let folder = folder_with(&[("a.rant", "")]);
        for (target, link) in [(".", "loop"), ("gone", "b.rant"), ("gone", "c.txt"), ("a.rant", "twin.rant")] {
            std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
        }
        let found = discover(&[folder.path().to_owned()], &Configs::default()).unwrap();
        assert_eq!(found.files, [folder.path().join("a.rant")]);
        let [dangling, looping] = found.problems.as_slice() else { panic!("{:?}", found.problems) };
        assert!(dangling.contains("b.rant cannot be read") && looping.contains("loop is a symlink loop"));
    }
}
