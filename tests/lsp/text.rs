//! Positions as a client counts them, worked out apart from the server's own conversion.

use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Columns {
    Utf8,
    Utf16,
}

impl Columns {
    pub fn position(self, text: &str, offset: usize) -> Value {
        let starts = line_starts(text);
        let line = starts.partition_point(|&start| start <= offset) - 1;
        json!({"line": line, "character": self.width(&text[starts[line]..offset])})
    }

    pub fn range(self, text: &str, range: std::ops::Range<usize>) -> Value {
        json!({"start": self.position(text, range.start), "end": self.position(text, range.end)})
    }

    pub fn offset(self, text: &str, position: &Value) -> usize {
        let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start = line_starts(text)[line];
        let mut ends = (start..=text.len()).filter(|&end| text.is_char_boundary(end));
        ends.find(|&end| self.width(&text[start..end]) == column).expect("the position lies in the text")
    }

    /// The text that a range covers.
    pub fn slice<'a>(self, text: &'a str, range: &Value) -> &'a str {
        &text[self.offset(text, &range["start"])..self.offset(text, &range["end"])]
    }

    /// Applies an array of `TextEdit`s.
    pub fn apply(self, text: &str, edits: &Value) -> String {
        let span = |edit: &Value| self.offset(text, &edit["range"]["start"])..self.offset(text, &edit["range"]["end"]);
        let mut edits: Vec<_> = edits.as_array().expect("an array of edits").iter().collect();
        edits.sort_by_key(|edit| span(edit).start);
        let mut edited = text.to_owned();
        edits.iter().rev().for_each(|edit| edited.replace_range(span(edit), edit["newText"].as_str().unwrap()));
        edited
    }

    fn width(self, text: &str) -> usize {
        match self {
            Self::Utf8 => text.len(),
            Self::Utf16 => text.encode_utf16().count(),
        }
    }
}

fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\r', '\n']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect()
}
