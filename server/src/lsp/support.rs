//! What the client can do.

use serde_json::Value;

use super::positions::Columns;

/// The client's capabilities, asked for by their dotted paths in the specification.
#[derive(Debug, Default)]
pub struct Support {
    capabilities: Value,
    pub columns: Columns,
}

impl Support {
    pub fn new(capabilities: Value) -> Self {
        let support = Self { capabilities, columns: Columns::Utf16 };
        match support.lists("general.positionEncodings", "utf-8") {
            true => Self { columns: Columns::Utf8, ..support },
            false => support,
        }
    }

    /// Whether a flag such as `textDocument.definition.linkSupport` is true, or an object is there.
    pub fn has(&self, path: &str) -> bool {
        !matches!(self.get(path), Value::Null | Value::Bool(false))
    }

    /// Whether an array such as `general.positionEncodings` holds `item`.
    pub fn lists(&self, path: &str, item: impl Into<Value>) -> bool {
        self.get(path).as_array().is_some_and(|items| items.contains(&item.into()))
    }

    /// An array of formats starts with the one that is liked best.
    pub fn prefers_markdown(&self, path: &str) -> bool {
        let mut formats = self.get(path).as_array().into_iter().flatten().filter_map(Value::as_str);
        formats.find(|format| ["markdown", "plaintext"].contains(format)) == Some("markdown")
    }

    /// `Null` where the client says nothing.
    pub fn get(&self, path: &str) -> &Value {
        path.split('.').fold(&self.capabilities, |value, key| &value[key])
    }

    pub fn watches_files(&self) -> bool {
        self.has("workspace.didChangeWatchedFiles.dynamicRegistration")
    }

    /// A client that cannot be told to ask again would keep stale findings after a module changes, so it gets them
    /// pushed, if it takes that.
    pub fn pulls_diagnostics(&self) -> bool {
        self.has("textDocument.diagnostic") && (self.pulls_again() || !self.has("textDocument.publishDiagnostics"))
    }

    pub fn pulls_again(&self) -> bool {
        self.has("textDocument.diagnostic") && self.has("workspace.diagnostics.refreshSupport")
    }
}
