//! One text with everything that is known about it.

use std::{
    fmt,
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use rant_syntax::{Dialect, Parse};

use super::Analysis;
use crate::{
    text::Lines,
    workspace::{
        config::{Config, ConfigError},
        dialect,
        encoding::Encoding,
        modules::ModuleSearch,
    },
};

/// What tells one file from another.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum FileKey {
    /// Normalized. The file need not exist.
    Path(PathBuf),
    /// Standard input, or the URI of a buffer that has no path.
    Unsaved(String),
}

/// A snapshot that never changes.
#[derive(Debug)]
pub struct File {
    pub key: FileKey,
    pub text: Arc<str>,
    /// How the text is stored on disk; plain UTF-8 for an editor's buffer.
    pub encoding: Encoding,
    pub dialect: Dialect,
    pub dialect_source: dialect::Source,
    /// The defaults, where there is a `config_error`.
    pub config: Arc<Config>,
    pub config_error: Option<Arc<ConfigError>>,
    pub modules: ModuleSearch,
    pub parse: Parse,
    pub analysis: Analysis,
    pub(crate) lines: OnceLock<Lines>,
}

impl File {
    pub fn path(&self) -> Option<&Path> {
        self.key.path()
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }
}

impl FileKey {
    pub fn of_path(path: &Path) -> Self {
        Self::Path(crate::workspace::paths::normalize(path))
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Path(path) => Some(path),
            Self::Unsaved(_) => None,
        }
    }
}

/// The file's name without its folder, for messages.
impl fmt::Display for FileKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Path(path) => path.file_name().unwrap_or(path.as_os_str()).display().fmt(f),
            Self::Unsaved(name) => f.write_str(name),
        }
    }
}
