//! Someone who types in the middle of an open file. All positions are worked out before the clock starts.

use std::time::Duration;

use serde_json::{Value, json};

use crate::{
    lsp::client::Editor,
    measure::{percentile, timed},
};

const NAME: &str = "main.ranty";
const SCREEN_LINES: u64 = 60;

pub struct Typist {
    pub editor: Editor,
    document: Value,
    /// Inside a getter's name.
    cursor: Value,
    /// Where a letter can be typed without breaking the program.
    word: Value,
    version: i64,
}

impl Typist {
    /// Returns once the file's diagnostics have come.
    pub fn open(mut editor: Editor, source: &str) -> Self {
        editor.open_with(NAME, source);
        editor.diagnostics(NAME);
        let middle = source.floor_char_boundary(source.len() / 2);
        let after =
            |parts: &[&str]| parts.iter().find_map(|part| Some(middle + source[middle..].find(part)? + part.len()));
        let position = |offset: Option<usize>| editor.columns.position(source, offset.expect("the workload has one"));
        let cursor = position(after(&["<gu", "<sc", "<mo", "<kn"]));
        let word = position(after(&[" saw", "# Adds", "(: \"", "<unknown"]));
        Self { document: json!({"uri": editor.uri(NAME)}), editor, cursor, word, version: 1 }
    }

    /// Types a letter, or deletes the last one, and waits for the diagnostics.
    pub fn keystroke(&mut self) -> Duration {
        self.edit(&self.word.clone(), "x")
    }

    /// The same with a bracket that is not closed yet.
    pub fn bracket(&mut self) -> Duration {
        self.edit(&self.cursor.clone(), "{")
    }

    fn edit(&mut self, start: &Value, typed: &str) -> Duration {
        self.version += 1;
        let (version, is_typing) = (self.version, self.version % 2 == 0);
        let end =
            json!({"line": start["line"], "character": start["character"].as_u64().unwrap() + u64::from(!is_typing)});
        let change = json!({"range": {"start": start, "end": end}, "text": if is_typing { typed } else { "" }});
        let params =
            json!({"textDocument": {"uri": self.document["uri"], "version": version}, "contentChanges": [change]});
        self.editor.unread.clear();
        timed(|| {
            self.editor.notify("textDocument/didChange", params);
            self.editor.wait(|message| message["params"]["version"] == version)
        })
    }

    /// The 95th percentile of a request at the cursor, or for the screen below it.
    pub fn ask(&mut self, request: &str) -> Duration {
        let line = self.cursor["line"].as_u64().unwrap();
        let screen =
            json!({"start": {"line": line, "character": 0}, "end": {"line": line + SCREEN_LINES, "character": 0}});
        let params = json!({"textDocument": self.document, "position": self.cursor, "range": screen});
        let method = format!("textDocument/{request}");
        let answer = self.editor.request(&method, params.clone());
        assert!(answer.get("error").is_none() && (request == "inlayHint" || !answer.is_null()), "{request}: {answer}");
        percentile(95, (0..200).map(|_| timed(|| self.editor.request(&method, params.clone()))))
    }
}
