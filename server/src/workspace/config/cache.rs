use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use dashmap::DashMap;

use super::{Config, ConfigError, FILE_NAME};
use crate::workspace::paths::normalize;

type Loaded = Result<Arc<Config>, Arc<ConfigError>>;

/// Finds the nearest configuration and remembers it. Clones share what is remembered.
#[derive(Clone, Debug, Default)]
pub struct Configs {
    forced: Option<PathBuf>,
    by_folder: Arc<DashMap<PathBuf, Loaded>>,
}

impl Configs {
    /// A `forced` file applies everywhere, in place of the nearest.
    pub fn new(forced: Option<PathBuf>) -> Self {
        Self { forced, by_folder: Arc::default() }
    }

    pub fn for_file(&self, path: &Path) -> Loaded {
        let path = normalize(path);
        self.nearest(path.parent().unwrap_or(&path))
    }

    /// For the files in a folder, and for text without a path that is run or edited there.
    pub fn for_folder(&self, folder: &Path) -> Loaded {
        self.nearest(&normalize(folder))
    }

    /// Forgets everything, for when a configuration file has changed.
    pub fn clear(&self) {
        self.by_folder.clear();
    }

    fn nearest(&self, folder: &Path) -> Loaded {
        let key = self.forced.as_deref().unwrap_or(folder);
        if let Some(known) = self.by_folder.get(key) {
            return known.clone();
        }
        let file = self.forced.clone().or_else(|| Some(folder.join(FILE_NAME)).filter(|file| file.exists()));
        let loaded = match (file, folder.parent()) {
            (Some(file), _) => Config::load(&file).map(Arc::new).map_err(Arc::new),
            (None, Some(parent)) => self.nearest(parent),
            (None, None) => Ok(Arc::default()),
        };
        self.by_folder.entry(key.to_owned()).or_insert(loaded).clone()
    }
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect;

    use super::*;
    use crate::workspace::fixture::folder_with;

    #[test]
    fn the_nearest_file_wins_unless_one_is_forced() {
        let folder =
            folder_with(&[("rant-lsp.toml", "dialect = 'rant'"), ("old/rant-lsp.toml", "dialect = 'alpha10'")]);
        let dialect = |configs: &Configs, file| configs.for_file(&folder.path().join(file)).unwrap().dialect_for(None);
        let configs = Configs::default();
        assert_eq!(dialect(&configs, "new/a.rant"), Some(Dialect::Rant));
        assert_eq!(dialect(&configs, "old/deep/a.rant"), Some(Dialect::Alpha10));
        assert_eq!(dialect(&Configs::new(Some(folder.path().join(FILE_NAME))), "old/a.rant"), Some(Dialect::Rant));

        std::fs::remove_file(folder.path().join("old/rant-lsp.toml")).unwrap();
        configs.clear();
        assert_eq!(dialect(&configs, "old/deep/a.rant"), Some(Dialect::Rant));
    }
}
