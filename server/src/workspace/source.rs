//! A file's text as it stands now, in an editor or on disk.

use std::{
    fs,
    path::Path,
    sync::{Arc, Mutex},
    time::SystemTime,
};

use rant_syntax::Dialect;

use super::encoding::{self, Decoded, Encoding, ReadError};

#[derive(Debug)]
pub(super) struct Source {
    pub text: Arc<str>,
    pub encoding: Encoding,
    pub origin: Origin,
    /// Held while the text is analysed, so that requests that arrive together share the work.
    pub turn: Mutex<()>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// With the dialect of the editor's language id.
    Open(Option<Dialect>),
    Disk(Option<Stamp>),
}

/// Changes when the file does. Not every client reports changes on disk.
pub type Stamp = (SystemTime, u64);

impl Source {
    pub fn new(decoded: Decoded, origin: Origin) -> Arc<Self> {
        Arc::new(Self { text: decoded.text.into(), encoding: decoded.encoding, origin, turn: Mutex::default() })
    }

    pub fn read(path: &Path) -> Result<Arc<Self>, ReadError> {
        let origin = Origin::Disk(stamp(path));
        Ok(Self::new(encoding::read(path)?, origin))
    }

    pub fn is_open(&self) -> bool {
        matches!(self.origin, Origin::Open(_))
    }

    pub fn language(&self) -> Option<Dialect> {
        match self.origin {
            Origin::Open(language) => language,
            Origin::Disk(_) => None,
        }
    }

    pub fn is_current(&self, path: Option<&Path>) -> bool {
        self.is_open() || self.origin == Origin::Disk(path.and_then(stamp))
    }
}

pub fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
