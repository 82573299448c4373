//! All known files, analysed when they are asked for and kept until something that they depend on changes.

use std::{
    collections::{BTreeMap, BTreeSet},
    io,
    path::{Path, PathBuf},
    sync::{
        Arc, PoisonError, RwLock,
        atomic::{AtomicU64, Ordering},
    },
};

use dashmap::DashMap;
use rant_syntax::Dialect;

use super::{
    config::Configs,
    encoding::{Decoded, Encoding, ReadError},
    loader::{Cached, Loader},
    source::{Origin, Source},
};
use crate::analysis::{File, FileKey};

/// Changing it is quick and never waits for an analysis. Any number of threads may ask it for files.
#[derive(Debug, Default)]
pub struct Workspace {
    pub configs: Configs,
    options: RwLock<Arc<Options>>,
    /// Grows with every change. A file that was verified at this revision needs no second look.
    revision: AtomicU64,
    sources: DashMap<FileKey, Arc<Source>>,
    pub(super) files: DashMap<FileKey, Cached>,
    /// For each file, those that have depended on it at some time.
    pub(super) dependents: DashMap<FileKey, BTreeSet<FileKey>>,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The workspace folders or the working directory, normalized.
    pub roots: Vec<PathBuf>,
    pub forced_dialect: Option<Dialect>,
    pub editor_dialect: Option<Dialect>,
}

impl Options {
    /// The innermost root that holds `path`, else the first.
    pub fn root_for(&self, path: Option<&Path>) -> Option<&Path> {
        let holding = self.roots.iter().filter(|root| path.is_some_and(|path| path.starts_with(root)));
        holding.max_by_key(|root| root.as_os_str().len()).or(self.roots.first()).map(PathBuf::as_path)
    }
}

impl Workspace {
    pub fn new(configs: Configs, options: Options) -> Self {
        Self { configs, options: RwLock::new(Arc::new(options)), ..Self::default() }
    }

    /// The file as it stands now, with its modules. The first call after a change does the work.
    pub fn file(&self, key: &FileKey) -> Result<Arc<File>, ReadError> {
        let source = self.source(key)?;
        let _turn = source.turn.lock().unwrap_or_else(PoisonError::into_inner);
        Loader::new(self).load(key)
    }

    /// Every file that has been asked for or opened and is still there, in the order of their keys.
    pub fn files(&self) -> Vec<Arc<File>> {
        let keys: BTreeSet<_> = self.sources.iter().map(|entry| entry.key().clone()).collect();
        keys.iter().filter_map(|key| self.file(key).ok()).collect()
    }

    /// The known files that require `key` or have it as their prelude, directly or through others.
    /// They are as last analysed, so that asking costs no analysis.
    pub fn dependents(&self, key: &FileKey) -> Vec<Arc<File>> {
        let (mut found, mut unvisited) = (BTreeMap::new(), vec![key.clone()]);
        while let Some(module) = unvisited.pop() {
            for dependent in self.dependents.get(&module).map(|keys| keys.clone()).unwrap_or_default() {
                let cached = self.files.get(&dependent).filter(|cached| cached.depends_on(&module));
                if let Some(cached) = cached.filter(|_| dependent != *key && !found.contains_key(&dependent)) {
                    found.insert(dependent.clone(), cached.file.clone());
                    unvisited.push(dependent);
                }
            }
        }
        found.into_values().collect()
    }

    /// Makes `text` the file's content in place of what is on disk. `language` is the dialect of its language id.
    pub fn open(&self, key: FileKey, text: String, language: Option<Dialect>) {
        self.open_decoded(key, Decoded { text, encoding: Encoding::Utf8 }, language);
    }

    pub fn open_decoded(&self, key: FileKey, decoded: Decoded, language: Option<Dialect>) {
        self.sources.insert(key, Source::new(decoded, Origin::Open(language)));
        self.advance();
    }

    /// Forgets the file until it is asked for again, when it is read from disk.
    pub fn close(&self, key: &FileKey) {
        self.sources.remove(key);
        self.files.remove(key);
        self.advance();
    }

    /// For a file that was created, changed or deleted. An open one keeps the editor's text.
    pub fn changed_on_disk(&self, key: &FileKey) {
        if self.sources.remove_if(key, |_, source| !source.is_open()).is_some() {
            self.files.remove(key);
        }
        self.advance();
    }

    pub fn is_open(&self, key: &FileKey) -> bool {
        self.sources.get(key).is_some_and(|source| source.is_open())
    }

    pub fn open_text(&self, key: &FileKey) -> Option<Arc<str>> {
        self.sources.get(key).filter(|source| source.is_open()).map(|source| source.text.clone())
    }

    /// The text of the open files that have a path, for a preview.
    pub fn overlays(&self) -> BTreeMap<PathBuf, String> {
        let open = self.sources.iter().filter(|entry| entry.is_open());
        open.filter_map(|entry| Some((entry.key().path()?.to_owned(), entry.text.to_string()))).collect()
    }

    pub fn options(&self) -> Arc<Options> {
        self.options.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Sets the options and reads the configuration files anew.
    pub fn reconfigure(&self, options: Options) {
        self.configs.clear();
        *self.options.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(options);
        self.advance();
    }

    /// A copy in which some files have other text, to try an edit on.
    pub fn with_texts(&self, texts: impl IntoIterator<Item = (FileKey, String)>) -> Self {
        let copy = Self {
            configs: self.configs.clone(),
            options: RwLock::new(self.options()),
            sources: self.sources.clone(),
            files: self.files.clone(),
            dependents: self.dependents.clone(),
            revision: AtomicU64::new(self.revision()),
        };
        for (key, text) in texts {
            let earlier = copy.sources.get(&key).map(|source| (source.encoding, source.language()));
            let (encoding, language) = earlier.unwrap_or((Encoding::Utf8, None));
            copy.open_decoded(key, Decoded { text, encoding }, language);
        }
        copy
    }

    pub(super) fn revision(&self) -> u64 {
        self.revision.load(Ordering::SeqCst)
    }

    fn advance(&self) {
        self.revision.fetch_add(1, Ordering::SeqCst);
    }

    pub(super) fn source(&self, key: &FileKey) -> Result<Arc<Source>, ReadError> {
        let known = self.sources.get(key).map(|source| source.clone());
        if let Some(source) = known {
            if source.is_current(key.path()) {
                return Ok(source);
            }
            self.changed_on_disk(key);
        }
        let read = Source::read(key.path().ok_or(ReadError::Unreadable(io::ErrorKind::NotFound.into()))?)?;
        // The editor may have opened it in the meantime.
        Ok(self.sources.entry(key.clone()).or_insert(read).clone())
    }
}
