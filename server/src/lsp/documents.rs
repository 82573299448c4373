//! The buffers that the client has open.

use std::sync::Arc;

use rant_syntax::Dialect;
use ropey::{Rope, RopeSlice};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::{
    positions::{BYTE_ORDER_MARK, Columns, Positions},
    uris,
};
use crate::{
    analysis::FileKey,
    workspace::{
        Workspace,
        encoding::{Decoded, Encoding, MAX_FILE_BYTES},
    },
};

/// One version of a buffer.
#[derive(Clone, Debug)]
pub struct Document {
    pub uri: Url,
    pub key: FileKey,
    pub version: i32,
    language: Option<Dialect>,
    rope: Rope,
}

/// A clone is cheap, and keeps the versions that it had.
#[derive(Clone, Debug, Default)]
pub struct Documents(Arc<FxHashMap<Url, Arc<Document>>>);

impl Document {
    pub fn new(item: TextDocumentItem) -> Self {
        let (key, language) = (uris::key(&item.uri), item.language_id.parse().ok());
        Self { uri: item.uri, key, version: item.version, language, rope: item.text.into() }
    }

    pub fn changed(&self, version: i32, changes: &[TextDocumentContentChangeEvent], columns: Columns) -> Self {
        let mut rope = self.rope.clone();
        changes.iter().for_each(|change| apply(&mut rope, change, columns));
        Self { version, rope, ..self.clone() }
    }

    /// What is analysed: all but a byte-order mark.
    pub fn text(&self) -> RopeSlice<'_> {
        self.rope.slice(usize::from(self.has_byte_order_mark())..)
    }

    pub fn has_byte_order_mark(&self) -> bool {
        self.rope.get_char(0) == Some(BYTE_ORDER_MARK)
    }

    pub fn is_too_large(&self) -> bool {
        self.rope.len_bytes() > MAX_FILE_BYTES
    }

    /// Makes this version the file's content. One that is too large leaves the file as it is on disk.
    pub fn put_in(&self, workspace: &Workspace) {
        let encoding = if self.has_byte_order_mark() { Encoding::Utf8Bom } else { Encoding::Utf8 };
        match self.is_too_large() {
            true => workspace.close(&self.key),
            false => {
                workspace.open_decoded(self.key.clone(), Decoded { text: self.text().into(), encoding }, self.language)
            }
        }
    }
}

fn apply(rope: &mut Rope, change: &TextDocumentContentChangeEvent, columns: Columns) {
    let Some(range) = change.range else { return *rope = Rope::from_str(&change.text) };
    let [start, end] = [range.start, range.end].map(|position| Positions::new(rope, columns).char_index(position));
    rope.remove(start.min(end)..start.max(end));
    rope.insert(start.min(end), &change.text);
}

impl Documents {
    pub fn get(&self, uri: &Url) -> Option<&Arc<Document>> {
        self.0.get(uri)
    }

    pub fn with_key(&self, key: &FileKey) -> Option<&Arc<Document>> {
        self.iter().find(|document| document.key == *key)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Document>> {
        self.0.values()
    }

    /// Whether this very version is the latest.
    pub fn holds(&self, document: &Arc<Document>) -> bool {
        self.get(&document.uri).is_some_and(|latest| Arc::ptr_eq(latest, document))
    }

    pub fn insert(&mut self, document: Document) {
        Arc::make_mut(&mut self.0).insert(document.uri.clone(), Arc::new(document));
    }

    pub fn remove(&mut self, uri: &Url) -> Option<Arc<Document>> {
        Arc::make_mut(&mut self.0).remove(uri)
    }
}
