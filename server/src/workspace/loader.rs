//! Analyses a file after its modules, or finds that the last analysis still holds.

use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

use rustc_hash::FxHashMap;

use super::{
    dialect,
    encoding::ReadError,
    modules::ModuleSearch,
    source::Source,
    store::{Options, Workspace},
};
use crate::analysis::{self, Analysis, File, FileKey, Module};

/// A module that lies deeper in a chain of requires is left unread, which bounds the recursion.
const MAX_CHAIN: usize = 100;

#[derive(Clone, Debug)]
pub(super) struct Cached {
    pub file: Arc<File>,
    source: Arc<Source>,
    options: Arc<Options>,
    prelude: Module,
    verified_at: u64,
}

impl Cached {
    pub fn depends_on(&self, key: &FileKey) -> bool {
        self.modules().any(|module| module.key() == Some(key))
    }

    fn modules(&self) -> impl Iterator<Item = &Module> {
        self.file.analysis.requires.iter().map(|require| &require.module).chain([&self.prelude])
    }
}

/// Files in a cycle are opaque to each other, so that no analysis depends on which was asked for first.
pub(super) struct Loader<'a> {
    workspace: &'a Workspace,
    revision: u64,
    options: Arc<Options>,
    /// The files being loaded, each with the earliest place in this chain that it leads back to.
    chain: Vec<(FileKey, usize)>,
    /// Finished files that lead back into the chain, and where.
    in_cycle: FxHashMap<FileKey, usize>,
}

impl<'a> Loader<'a> {
    pub fn new(workspace: &'a Workspace) -> Self {
        let revision = workspace.revision();
        Self { workspace, revision, options: workspace.options(), chain: Vec::new(), in_cycle: FxHashMap::default() }
    }

    pub fn load(&mut self, key: &FileKey) -> Result<Arc<File>, ReadError> {
        let cached = self.workspace.files.get(key).map(|cached| cached.clone());
        if let Some(cached) = cached.as_ref().filter(|cached| cached.verified_at >= self.revision) {
            return Ok(cached.file.clone());
        }
        let source = self.workspace.source(key)?;
        self.chain.push((key.clone(), self.chain.len()));
        let loaded = match cached.filter(|cached| self.still_holds(cached, &source)) {
            Some(cached) => Cached { verified_at: self.revision, ..cached },
            None => self.analyse(key, source),
        };
        self.leave_chain();
        Ok(self.keep(loaded))
    }

    fn still_holds(&mut self, cached: &Cached, source: &Arc<Source>) -> bool {
        let file = &cached.file;
        Arc::ptr_eq(&cached.source, source)
            && Arc::ptr_eq(&cached.options, &self.options)
            && is_same(&cached.prelude, &self.prelude(file))
            && file
                .analysis
                .requires
                .iter()
                .all(|require| is_same(&require.module, &self.require(file, &require.request)))
    }

    fn analyse(&mut self, key: &FileKey, source: Arc<Source>) -> Cached {
        // Freeing the old tree first halves the peak. One with modules stays, since their rules may ask for it.
        let is_useless = |old: &Cached| old.verified_at < self.revision && old.modules().all(|it| it.key().is_none());
        drop(self.workspace.files.remove_if(key, |_, old| is_useless(old)));
        let mut file = self.parse(key, &source);
        let prelude = self.prelude(&file);
        file.analysis = analysis::analyse(&file, prelude.clone(), &mut |request| self.require(&file, request));
        let cached =
            Cached { file: Arc::new(file), source, options: self.options.clone(), prelude, verified_at: self.revision };
        for module in cached.modules().filter_map(Module::key) {
            self.workspace.dependents.entry(module.clone()).or_default().insert(key.clone());
        }
        cached
    }

    fn parse(&self, key: &FileKey, source: &Source) -> File {
        let (path, options, configs) = (key.path(), &self.options, &self.workspace.configs);
        let root = options.root_for(path);
        let loaded = path.map(|path| configs.for_file(path)).or_else(|| Some(configs.for_folder(root?)));
        let config_error = loaded.clone().and_then(Result::err);
        let config = loaded.and_then(Result::ok).unwrap_or_default();
        let (dialect, dialect_source) = dialect::choose(
            options.forced_dialect,
            &source.text,
            &config,
            options.editor_dialect,
            path,
            source.language(),
        );
        File {
            key: key.clone(),
            text: source.text.clone(),
            encoding: source.encoding,
            dialect,
            dialect_source,
            modules: ModuleSearch::new(&config, root),
            config,
            config_error,
            parse: rant_syntax::parse(&source.text, dialect),
            analysis: Analysis::default(),
            lines: OnceLock::new(),
        }
    }

    fn prelude(&mut self, file: &File) -> Module {
        let prelude = file.config.host.prelude.clone().map(FileKey::Path);
        prelude.filter(|prelude| *prelude != file.key).map_or(Module::Missing, |prelude| self.module(prelude))
    }

    fn require(&mut self, file: &File, request: &str) -> Module {
        let is_open = |path: &Path| self.workspace.is_open(&FileKey::Path(path.to_owned()));
        let found = file.modules.find(file.dialect, request, file.path(), &is_open);
        found.map_or(Module::Missing, |path| self.module(FileKey::Path(path)))
    }

    fn module(&mut self, key: FileKey) -> Module {
        let loaded = match self.leads_back(&key).is_none() && self.chain.len() < MAX_CHAIN {
            true => self.load(&key).ok(),
            false => None,
        };
        match (self.leads_back(&key), self.chain.last_mut()) {
            (Some(place), Some((_, earliest))) => {
                *earliest = place.min(*earliest);
                Module::Opaque(key)
            }
            _ => loaded.map_or(Module::Opaque(key), Module::Loaded),
        }
    }

    fn leads_back(&self, key: &FileKey) -> Option<usize> {
        self.chain.iter().position(|(loading, _)| loading == key).or_else(|| self.in_cycle.get(key).copied())
    }

    fn leave_chain(&mut self) {
        let Some((key, earliest)) = self.chain.pop() else { return };
        let place = self.chain.len();
        if earliest < place {
            self.in_cycle.values_mut().for_each(|back| *back = earliest.min(*back));
            self.in_cycle.insert(key, earliest);
        } else {
            self.in_cycle.retain(|_, back| *back < place);
        }
    }

    /// Of two threads that did the same work, both go on with the first one's result.
    fn keep(&self, loaded: Cached) -> Arc<File> {
        let mut kept = self.workspace.files.entry(loaded.file.key.clone()).or_insert_with(|| loaded.clone());
        let outdated = (kept.verified_at < loaded.verified_at).then(|| std::mem::replace(&mut *kept, loaded));
        let file = kept.file.clone();
        // Freeing a large tree takes a while, and must not block the map.
        drop(kept);
        drop(outdated);
        file
    }
}

fn is_same(earlier: &Module, now: &Module) -> bool {
    match (earlier, now) {
        (Module::Loaded(earlier), Module::Loaded(now)) => Arc::ptr_eq(earlier, now),
        (Module::Opaque(earlier), Module::Opaque(now)) => earlier == now,
        (Module::Missing, Module::Missing) => true,
        _ => false,
    }
}
