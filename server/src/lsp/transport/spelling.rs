//! Parsing a URI escapes a raw space or `é` in it, and a client that compares strings would not know it again.

use std::mem;

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

const URI_FIELDS: [&str; 5] = ["uri", "targetUri", "target", "oldUri", "newUri"];

/// The client's spelling of each URI that parsing changes.
#[derive(Default)]
pub struct Spellings(FxHashMap<String, String>);

impl Spellings {
    pub fn remember(&mut self, spelled: String) {
        match Url::parse(&spelled).map(String::from) {
            Ok(parsed) if parsed != spelled => self.0.insert(parsed, spelled),
            _ => self.0.remove(&spelled),
        };
    }

    pub fn serialize(&self, message: &impl Serialize) -> serde_json::Result<Vec<u8>> {
        if self.0.is_empty() {
            return serde_json::to_vec(message);
        }
        let mut message = serde_json::to_value(message)?;
        self.restore("", &mut message);
        serde_json::to_vec(&message)
    }

    fn restore(&self, field: &str, value: &mut Value) {
        match value {
            Value::String(uri) if URI_FIELDS.contains(&field) => *uri = self.spelled(mem::take(uri)),
            Value::Object(edits) if field == "changes" => {
                *edits = mem::take(edits).into_iter().map(|(uri, edits)| (self.spelled(uri), edits)).collect();
            }
            Value::Object(fields) => fields.iter_mut().for_each(|(field, value)| self.restore(field, value)),
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(field, item)),
            _ => {}
        }
    }

    fn spelled(&self, uri: String) -> String {
        self.0.get(&uri).cloned().unwrap_or(uri)
    }
}
