//! What a request is answered from: everything as it stood when the request arrived.

use std::{ops::Deref, sync::Arc};

use rant_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::{Location, Position, Range, Url};

use super::{
    documents::{Document, Documents},
    positions::Positions,
    settings::Settings,
    support::Support,
    uris::{self, Folder},
};
use crate::{
    analysis::{File, FileKey},
    workspace::{
        Workspace,
        encoding::{Encoding, ReadError},
    },
};

/// The state of the editor. A clone is cheap.
#[derive(Clone, Default)]
pub struct Context {
    pub workspace: Arc<Workspace>,
    pub settings: Settings,
    pub client: Arc<Support>,
    pub documents: Documents,
    pub folders: Arc<[Folder]>,
}

/// A [`Context`], and the file that a request is about.
pub struct Snapshot {
    context: Context,
    pub uri: Url,
    pub file: Arc<File>,
}

impl Context {
    /// Analyses the file, so it blocks. A file that is not open is read from disk.
    pub fn snapshot(self, uri: &Url) -> Result<Snapshot, ReadError> {
        let document = self.documents.get(uri).cloned();
        if document.as_ref().is_some_and(|document| document.is_too_large()) {
            return Err(ReadError::TooLarge);
        }
        let key = self.key(uri);
        let file = self.workspace.file(&key);
        match document.filter(|document| !file.as_ref().is_ok_and(|file| document.text() == *file.text)) {
            None => Ok(Snapshot { file: file?, uri: uri.clone(), context: self }),
            Some(overtaken) => {
                let context = self.frozen();
                overtaken.put_in(&context.workspace);
                Ok(Snapshot { file: context.workspace.file(&key)?, uri: uri.clone(), context })
            }
        }
    }

    /// With a workspace of its own, which holds this context's version of each document and sees no later edit.
    pub fn frozen(self) -> Self {
        let workspace = self.workspace.with_texts([]);
        let is_there =
            |document: &Document| workspace.open_text(&document.key).is_some_and(|text| document.text() == *text);
        self.documents.iter().filter(|document| !is_there(document)).for_each(|document| document.put_in(&workspace));
        Self { workspace: Arc::new(workspace), ..self }
    }

    pub fn key(&self, uri: &Url) -> FileKey {
        self.documents.get(uri).map_or_else(|| uris::key(uri), |document| document.key.clone())
    }

    /// Whether the file has a path that lies in no workspace folder.
    pub fn is_stray(&self, key: &FileKey) -> bool {
        key.path().is_some_and(|path| self.folders.iter().all(|folder| !path.starts_with(&folder.path)))
    }

    pub fn strays(&self) -> impl Iterator<Item = &FileKey> {
        self.documents.iter().map(|document| &document.key).filter(|key| self.is_stray(key))
    }

    /// In the client's spelling, as far as it has shown one.
    pub fn uri_of(&self, key: &FileKey) -> Option<Url> {
        match (self.documents.with_key(key), key) {
            (Some(document), _) => Some(document.uri.clone()),
            (None, FileKey::Unsaved(uri)) => uri.parse().ok(),
            (None, FileKey::Path(path)) => {
                self.folders.iter().find_map(|folder| folder.uri_of(path)).or_else(|| Url::from_file_path(path).ok())
            }
        }
    }

    pub fn positions_in<'a>(&self, file: &'a File) -> Positions<'a> {
        let positions = Positions::new(file.lines().rope(), self.client.columns);
        let is_marked = file.encoding == Encoding::Utf8Bom;
        // Editors drop the mark of a file that they read themselves.
        match is_marked && self.documents.with_key(&file.key).is_some() {
            true => positions.after_byte_order_mark(),
            false => positions,
        }
    }

    pub fn location(&self, file: &File, range: TextRange) -> Option<Location> {
        Some(Location::new(self.uri_of(&file.key)?, self.positions_in(file).range(range)))
    }
}

impl Snapshot {
    pub fn positions(&self) -> Positions<'_> {
        self.positions_in(&self.file)
    }

    pub fn offset(&self, position: Position) -> TextSize {
        self.positions().offset(position)
    }

    pub fn text_range(&self, range: Range) -> TextRange {
        self.positions().text_range(range)
    }

    pub fn range(&self, range: TextRange) -> Range {
        self.positions().range(range)
    }

    /// The request's own file as it was asked about, or any other.
    pub fn file_of(&self, key: &FileKey) -> Option<Arc<File>> {
        if *key == self.file.key { Some(self.file.clone()) } else { self.workspace.file(key).ok() }
    }

    pub fn location_of(&self, key: &FileKey, range: TextRange) -> Option<Location> {
        match *key == self.file.key {
            true => Some(Location::new(self.uri.clone(), self.range(range))),
            false => self.location(&*self.file_of(key)?, range),
        }
    }
}

impl Deref for Snapshot {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.context
    }
}
