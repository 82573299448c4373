//! Where `@require` looks, exactly as the engines do.

use std::{
    env,
    path::{Path, PathBuf},
};

use rant_syntax::Dialect;
use serde::{Deserialize, Serialize};

use super::{config::Config, paths::normalize};

/// The folders that are searched after the requiring file's own.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ModuleSearch {
    local: Vec<PathBuf>,
    ranty_global: Option<PathBuf>,
    rant_global: Option<PathBuf>,
}

impl ModuleSearch {
    /// `root` is the working directory or the workspace folder. As in the engines, module paths take its place.
    pub fn new(config: &Config, root: Option<&Path>) -> Self {
        let global = |key| env::var_os(key).filter(|path| !path.is_empty()).map(|path| normalize(Path::new(&path)));
        let local = match config.module_paths.as_slice() {
            [] => root.map(normalize).into_iter().collect(),
            paths => paths.to_vec(),
        };
        Self { local, ranty_global: global("RANTY_MODULES_PATH"), rant_global: global("RANT_MODULES_PATH") }
    }

    /// The normalized path of the module. `is_open` says which files an editor has that may not be on disk yet.
    pub fn find(
        &self,
        dialect: Dialect,
        request: &str,
        from_file: Option<&Path>,
        is_open: &dyn Fn(&Path) -> bool,
    ) -> Option<PathBuf> {
        binding_name(request)?;
        let candidates = candidates(dialect, Path::new(request));
        self.folders(dialect, from_file).iter().find_map(|folder| {
            let mut found = candidates.iter().filter_map(|candidate| existing(&folder.join(candidate), is_open));
            found.find(|path| path.starts_with(folder))
        })
    }

    /// Every path at which the module could appear.
    pub fn places(&self, dialect: Dialect, request: &str, from_file: Option<&Path>) -> Vec<PathBuf> {
        let (folders, candidates) = (self.folders(dialect, from_file), candidates(dialect, Path::new(request)));
        folders.iter().flat_map(|folder| candidates.iter().map(|candidate| folder.join(candidate))).collect()
    }

    /// Normalized, in the order of the search, each once.
    pub fn folders(&self, dialect: Dialect, from_file: Option<&Path>) -> Vec<PathBuf> {
        let own = from_file.and_then(|file| normalize(file).parent().map(Path::to_owned));
        let global = if dialect == Dialect::Ranty { &self.ranty_global } else { &self.rant_global };
        let mut folders = Vec::new();
        for folder in own.iter().chain(&self.local).chain(global) {
            if !folders.contains(folder) {
                folders.push(folder.clone());
            }
        }
        folders
    }
}

/// The constant that a request without an alias defines: `b` for `a/b.rant`.
pub fn binding_name(request: &str) -> Option<&str> {
    Path::new(request).file_stem()?.to_str()
}

/// Ranty takes an extension as it is given; Rant replaces it.
fn candidates(dialect: Dialect, request: &Path) -> Vec<PathBuf> {
    match dialect {
        Dialect::Ranty if request.extension().is_some() => vec![request.to_owned()],
        Dialect::Ranty => vec![request.with_extension("ranty"), request.with_extension("rant")],
        _ => vec![request.with_extension("rant")],
    }
}

fn existing(path: &Path, is_open: &dyn Fn(&Path) -> bool) -> Option<PathBuf> {
    dunce::canonicalize(path).ok().or_else(|| Some(normalize(path)).filter(|path| is_open(path)))
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect::{Rant, Ranty};

    use super::*;
    use crate::workspace::fixture::folder_with;

    fn find(config: &str, dialect: Dialect, request: &str) -> Option<String> {
        let files = ["src/a.rant", "src/a.ranty", "src/b.rant", "src/c.txt", "a.rant", "top.rant", "lib/deep/d.rant"];
        let folder = folder_with(&files.map(|name| (name, "")));
        let root = normalize(folder.path());
        let search = ModuleSearch::new(&Config::parse(&root.join("rant-lsp.toml"), config).unwrap(), Some(&root));
        let is_open = |path: &Path| path == root.join("src/unsaved.rant");
        let found = search.find(dialect, request, Some(&root.join("src/main.rant")), &is_open)?;
        Some(found.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/"))
    }

    #[test]
    fn each_engine_has_its_way_with_extensions() {
        assert_eq!(find("", Ranty, "a").unwrap(), "src/a.ranty");
        assert_eq!(find("", Ranty, "b").unwrap(), "src/b.rant");
        assert_eq!(find("", Ranty, "c.txt").unwrap(), "src/c.txt");
        assert_eq!(find("", Rant, "a.ranty").unwrap(), "src/a.rant");
        assert_eq!(find("", Rant, "c.txt"), None);
    }

    #[test]
    fn module_paths_replace_the_root() {
        assert_eq!(find("", Rant, "top").unwrap(), "top.rant");
        assert_eq!(find("module-paths = ['lib']", Rant, "top"), None);
        assert_eq!(find("module-paths = ['lib']", Rant, "deep/d").unwrap(), "lib/deep/d.rant");
    }

    #[test]
    fn a_hit_lies_under_the_folder_searched() {
        assert_eq!(find("", Rant, "../top"), None);
        assert_eq!(find("", Rant, "../src/b").unwrap(), "src/b.rant");
        assert_eq!(find("", Rant, ""), None);
    }

    #[test]
    fn an_open_file_need_not_be_saved() {
        assert_eq!(find("", Ranty, "unsaved").unwrap(), "src/unsaved.rant");
    }

    #[test]
    fn the_name_is_the_files_stem() {
        assert_eq!(["a/b", "b.rant", "a.b.c", ".."].map(binding_name), [Some("b"), Some("b"), Some("a.b"), None]);
    }
}
