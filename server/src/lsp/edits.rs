//! Edits to several files, in the form that the client understands.

use std::collections::BTreeMap;

use ropey::Rope;
use tower_lsp::{
    jsonrpc::Result,
    lsp_types::{
        CreateFile, CreateFileOptions, DocumentChangeOperation, DocumentChanges, OneOf,
        OptionalVersionedTextDocumentIdentifier, ResourceOp, TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
    },
};

use super::{answer::refusal, positions::Positions, snapshot::Context};
use crate::{
    analysis::{File, FileKey},
    text::Edit,
};

pub struct EditBuilder<'a> {
    context: &'a Context,
    created: Vec<Url>,
    edits: BTreeMap<Url, Vec<TextEdit>>,
}

impl<'a> EditBuilder<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, created: Vec::new(), edits: BTreeMap::new() }
    }

    pub fn edit(&mut self, file: &File, edits: &[Edit]) -> Result<()> {
        self.add(self.uri_of(&file.key)?, text_edits(self.context.positions_in(file), edits));
        Ok(())
    }

    /// Creates the file if it is not there, which not every client can do.
    pub fn edit_or_create(&mut self, key: &FileKey, edits: &[Edit]) -> Result<()> {
        match self.context.workspace.file(key) {
            Ok(file) => self.edit(&file, edits),
            Err(error) if key.path().is_none_or(|path| path.exists()) => Err(refusal(format!("{key} {error}"))),
            Err(_) => self.create(key, edits),
        }
    }

    pub fn add(&mut self, uri: Url, edits: Vec<TextEdit>) {
        if !edits.is_empty() {
            self.edits.entry(uri).or_default().extend(edits);
        }
    }

    pub fn finish(self) -> WorkspaceEdit {
        let Self { context, created, edits } = self;
        if created.is_empty() && !context.client.has("workspace.workspaceEdit.documentChanges") {
            return WorkspaceEdit::new(edits.into_iter().collect());
        }
        let edits = edits.into_iter().map(|(uri, edits)| versioned(context, uri, edits));
        let operations = created.into_iter().map(creation).chain(edits.map(DocumentChangeOperation::Edit));
        WorkspaceEdit {
            document_changes: Some(DocumentChanges::Operations(operations.collect())),
            ..Default::default()
        }
    }

    fn create(&mut self, key: &FileKey, edits: &[Edit]) -> Result<()> {
        if !self.context.client.lists("workspace.workspaceEdit.resourceOperations", "create") {
            return Err(refusal(format!("this editor cannot create {key}")));
        }
        let uri = self.uri_of(key)?;
        self.created.push(uri.clone());
        self.add(uri, text_edits(Positions::new(&Rope::new(), self.context.client.columns), edits));
        Ok(())
    }

    fn uri_of(&self, key: &FileKey) -> Result<Url> {
        self.context.uri_of(key).ok_or_else(|| refusal(format!("{key} has no URI")))
    }
}

/// In source order, in which the protocol wants edits that start at one place.
pub fn text_edits(positions: Positions, edits: &[Edit]) -> Vec<TextEdit> {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    edits.into_iter().map(|edit| positions.edit(edit)).collect()
}

fn versioned(context: &Context, uri: Url, edits: Vec<TextEdit>) -> TextDocumentEdit {
    let version = context.documents.get(&uri).map(|document| document.version);
    let text_document = OptionalVersionedTextDocumentIdentifier { uri, version };
    TextDocumentEdit { text_document, edits: edits.into_iter().map(OneOf::Left).collect() }
}

fn creation(uri: Url) -> DocumentChangeOperation {
    let options = Some(CreateFileOptions { overwrite: None, ignore_if_exists: Some(true) });
    DocumentChangeOperation::Op(ResourceOp::Create(CreateFile { uri, options, annotation_id: None }))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use serde_json::{Value, json};

    use super::*;
    use crate::{lsp::support::Support, workspace::fixture::folder_with};

    /// Appends to `old.toml`, which exists, and to `new.toml`.
    fn append(capabilities: Value) -> Result<Value> {
        let folder = folder_with(&[("old.toml", "a\n😀")]);
        let context = Context { client: Arc::new(Support::new(capabilities)), ..Context::default() };
        let mut builder = EditBuilder::new(&context);
        for (name, end) in [("old.toml", 6), ("new.toml", 0)] {
            builder.edit_or_create(&FileKey::of_path(&folder.path().join(name)), &[Edit::insert(end.into(), "x")])?;
        }
        Ok(json!(builder.finish()))
    }

    #[test]
    fn a_missing_file_is_created_first_if_the_client_can() {
        let edit = append(json!({"workspace": {"workspaceEdit": {"resourceOperations": ["create"]}}})).unwrap();
        let [creation, new, old] = &edit["documentChanges"].as_array().unwrap()[..] else { panic!("{edit}") };
        assert_eq!((&creation["kind"], &creation["uri"]), (&json!("create"), &new["textDocument"]["uri"]));
        assert_eq!(old["edits"][0]["range"]["start"], json!({"line": 1, "character": 2}));
        assert_eq!(append(json!({})).unwrap_err().message, "this editor cannot create new.toml");
    }
}
