//! Everything that a preview needs to know.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use anyhow::anyhow;
use rant_syntax::Dialect;
use serde::{Deserialize, Serialize};

use crate::workspace::{
    config::{Config, Limits},
    encoding::{self, ReadError},
    modules::ModuleSearch,
    paths::normalize,
};

/// The most samples that a caller should let a user ask for.
pub const MAX_SAMPLES: usize = 1_000_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub source: Source,
    #[serde(with = "by_name")]
    pub dialect: Dialect,
    /// Runs before each sample, in the same dialect.
    pub prelude: Option<Source>,
    /// Each becomes a global that holds `‹name›`.
    pub globals: Vec<String>,
    /// The unsaved text of open files, by normalized path.
    pub overlays: BTreeMap<PathBuf, String>,
    pub modules: ModuleSearch,
    /// Sample *i* uses `seed + i`.
    pub seed: u64,
    pub samples: usize,
    pub limits: Limits,
    /// The `rant-lsp` binary to start, for a caller that is not that binary itself.
    pub executable: Option<PathBuf>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Source {
    /// Where its modules are looked for first. The file need not exist.
    pub path: Option<PathBuf>,
    /// What errors call it.
    pub name: String,
    pub text: String,
}

impl Request {
    /// One sample on a random seed, set up as `config` says. `root` is the working directory or workspace folder.
    /// Fails if the prelude cannot be read.
    pub fn new(
        source: Source,
        dialect: Dialect,
        config: &Config,
        root: Option<&Path>,
        overlays: BTreeMap<PathBuf, String>,
    ) -> anyhow::Result<Self> {
        let own_path = source.path.as_deref().map(normalize);
        let prelude = config.host.prelude.as_ref().filter(|&prelude| Some(prelude) != own_path.as_ref());
        let read = |path: &PathBuf| {
            Source::read(path, &overlays).map_err(|error| anyhow!("the prelude {} {error}", path.display()))
        };
        Ok(Self {
            source,
            dialect,
            prelude: prelude.map(read).transpose()?,
            globals: config.host.globals.clone(),
            overlays,
            modules: ModuleSearch::new(config, root),
            seed: super::seed::random(),
            samples: 1,
            limits: config.preview,
            executable: None,
        })
    }

    pub(super) fn seed_of(&self, sample: usize) -> u64 {
        self.seed.wrapping_add(sample as u64)
    }
}

impl Source {
    pub fn file(path: &Path, text: String) -> Self {
        Self { path: Some(path.to_owned()), name: path.display().to_string(), text }
    }

    pub(super) fn read(path: &Path, overlays: &BTreeMap<PathBuf, String>) -> Result<Self, ReadError> {
        let text = match overlays.get(path) {
            Some(text) => text.clone(),
            None => encoding::read(path)?.text,
        };
        Ok(Self::file(path, text))
    }
}

mod by_name {
    use rant_syntax::Dialect;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::workspace::config::DialectName;

    pub fn serialize<S: Serializer>(dialect: &Dialect, serializer: S) -> Result<S::Ok, S::Error> {
        DialectName(*dialect).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Dialect, D::Error> {
        DialectName::deserialize(deserializer).map(|name| name.0)
    }
}
