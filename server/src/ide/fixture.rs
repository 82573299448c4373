//! Marked-up source for the tests of features: `‸` is the cursor, and `«` and `»` stand around each expected range.
//!
//! A line such as `--- kit.ranty` starts another file. The first is `main.ranty` unless it has such a line too.

use std::{path::PathBuf, sync::Arc};

use rant_syntax::{TextRange, TextSize};

use crate::{
    analysis::{File, FileKey},
    text::{Edit, apply},
    workspace::{Options, Workspace, config::Configs, dialect, fixture::folder_with, paths::normalize},
};

pub struct Fixture {
    pub workspace: Workspace,
    /// The one with the cursor, else the first.
    pub file: Arc<File>,
    pub cursor: TextSize,
    pub root: PathBuf,
    /// Each file's name and its text without the cursor.
    marked: Vec<(String, String)>,
    _folder: tempfile::TempDir,
}

impl Fixture {
    pub fn new(source: &str) -> Self {
        let files = split(source);
        let plain: Vec<_> = files.iter().map(|(_, text)| text.replace(['‸', '«', '»'], "")).collect();
        let folder =
            folder_with(&files.iter().zip(&plain).map(|((name, _), text)| (*name, text.as_str())).collect::<Vec<_>>());
        let root = normalize(folder.path());
        let workspace = Workspace::new(Configs::default(), Options { roots: vec![root.clone()], ..Options::default() });
        for path in files.iter().map(|(name, _)| root.join(name)).filter(|path| dialect::of_extension(path).is_some()) {
            workspace.file(&FileKey::Path(path)).unwrap();
        }
        let (name, text) = files.iter().find(|(_, text)| text.contains('‸')).unwrap_or(&files[0]);
        let cursor = text.split_once('‸').map_or(0.into(), |(before, _)| TextSize::of(&before.replace(['«', '»'], "")));
        let file = workspace.file(&FileKey::Path(root.join(name))).unwrap();
        assert!(file.config_error.is_none(), "{:?}", file.config_error);
        let marked = files.iter().map(|(name, text)| (name.to_string(), text.replace('‸', ""))).collect();
        Self { workspace, file, cursor, root, marked, _folder: folder }
    }

    pub fn key(&self, name: &str) -> FileKey {
        FileKey::Path(self.root.join(name))
    }

    /// Asserts that the ranges found, in any order, are the marked ones.
    #[track_caller]
    pub fn expect_ranges(&self, found: impl IntoIterator<Item = (FileKey, TextRange)>) {
        let found: Vec<_> = found.into_iter().collect();
        let actual = self.marked.iter().map(|(name, marked)| {
            let ranges = found.iter().filter(|(key, _)| *key == self.key(name)).map(|(_, range)| range);
            let marks = ranges.flat_map(|range| [Edit::insert(range.start(), "«"), Edit::insert(range.end(), "»")]);
            (name.clone(), apply(&marked.replace(['«', '»'], ""), &marks.collect::<Vec<_>>()))
        });
        assert_eq!(actual.collect::<Vec<_>>(), self.marked);
    }
}

fn split(source: &str) -> Vec<(&str, &str)> {
    let (first, rest) = match source.strip_prefix("--- ") {
        Some(rest) => (None, Some(rest)),
        None => source.split_once("\n--- ").map_or((Some(source), None), |(first, rest)| (Some(first), Some(rest))),
    };
    let named =
        rest.into_iter().flat_map(|rest| rest.split("\n--- ")).map(|file| file.split_once('\n').unwrap_or((file, "")));
    first.map(|text| ("main.ranty", text)).into_iter().chain(named).collect()
}
