//! What a program's names refer to, and what is known of their values.

mod file;
pub mod library;
pub mod odds;

use std::sync::Arc;

pub use self::file::{File, FileKey};

#[derive(Debug, Default)]
pub struct Analysis {
    pub requires: Vec<Require>,
}

#[derive(Debug)]
pub struct Require {
    pub request: String,
    pub module: Module,
}

/// What a request for a module leads to.
#[derive(Clone, Debug)]
pub enum Module {
    Loaded(Arc<File>),
    /// The file is there, but cannot be read, or leads back to the one that asks for it.
    Opaque(FileKey),
    Missing,
}

impl Module {
    pub fn key(&self) -> Option<&FileKey> {
        match self {
            Self::Loaded(file) => Some(&file.key),
            Self::Opaque(key) => Some(key),
            Self::Missing => None,
        }
    }
}

pub fn analyse(_file: &File, _prelude: Module, _require: &mut dyn FnMut(&str) -> Module) -> Analysis {
    Analysis::default()
}
