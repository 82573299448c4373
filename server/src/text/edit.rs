use rant_syntax::{TextRange, TextSize};

/// Puts `text` in the place of `range`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub fn insert(offset: TextSize, text: impl Into<String>) -> Self {
        Self::replace(TextRange::empty(offset), text)
    }

    pub fn delete(range: TextRange) -> Self {
        Self::replace(range, "")
    }
}

/// The edits may come in any order, and must not overlap. Insertions at one offset keep their order.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    let (mut edited, mut copied) = (String::with_capacity(text.len()), 0);
    for edit in edits {
        edited.push_str(&text[copied..edit.range.start().into()]);
        edited.push_str(&edit.text);
        copied = edit.range.end().into();
    }
    edited + &text[copied..]
}

/// The line end that an edit to `text` should use: that of its first line.
pub fn line_end(text: &str) -> &'static str {
    match text.find('\n') {
        Some(at) if text[..at].ends_with('\r') => "\r\n",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_apply_in_any_order() {
        let word = TextRange::new(2.into(), 5.into());
        let edits = [Edit::replace(word, "owl"), Edit::insert(2.into(), "{"), Edit::insert(2.into(), "bat|")];
        assert_eq!(apply("a cat}", &edits), "a {bat|owl}");
    }
}
