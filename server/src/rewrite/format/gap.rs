//! The white space between two tokens, and the smallest edits that reshape it. Line ends are never touched.

use rant_syntax::{TextRange, TextSize, Token};

use crate::text::Edit;

const BREAKS: [char; 2] = ['\r', '\n'];
const BLANKS: [char; 2] = [' ', '\t'];

#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub range: TextRange,
    pub has_break: bool,
    /// It prints, or is otherwise not ours to change.
    pub is_fixed: bool,
    /// A line comment takes its line feed with it, so the engines may see the next line's indentation as a space.
    pub follows_line_comment: bool,
}

impl Gap {
    pub fn at(offset: TextSize) -> Self {
        Self { range: TextRange::empty(offset), has_break: false, is_fixed: false, follows_line_comment: false }
    }

    pub fn after_comment(comment: Token<'_>) -> Self {
        Self { follows_line_comment: !comment.text().starts_with("##"), ..Self::at(comment.range().end()) }
    }

    pub fn extend(&mut self, white_space: Token<'_>, prints: bool) {
        let is_unusual = |c| !BREAKS.contains(&c) && !BLANKS.contains(&c);
        self.range = self.range.cover(white_space.range());
        self.has_break |= white_space.text().contains(BREAKS);
        self.is_fixed |= prints || white_space.text().contains(is_unusual);
    }

    pub fn starts_line(self) -> bool {
        self.has_break || self.range.start() == 0.into()
    }
}

pub(super) struct Editor<'a> {
    text: &'a str,
    /// The whole lines that may change.
    lines: TextRange,
    edits: Vec<Edit>,
}

impl<'a> Editor<'a> {
    pub fn new(text: &'a str, lines: TextRange) -> Self {
        Self { text, lines, edits: Vec::new() }
    }

    /// For a gap within a line.
    pub fn space(&mut self, gap: Gap, spacing: &str) {
        if !gap.is_fixed && self.lines.contains_range(gap.range) {
            self.replace(gap.range, spacing);
        }
    }

    /// Trims the lines that end in the gap, and indents the one that starts there.
    pub fn start_line(&mut self, gap: Gap, indentation: &str) {
        if gap.is_fixed {
            return;
        }
        let last = self.indentation(gap);
        // Indentation can make the space at the end of the line before print, so that goes even if it is out of range.
        let indents = self.lines.contains_range(last) && &self.text[last] != indentation;
        let mut start = gap.range.start();
        for blanks in self.text[TextRange::new(start, last.start())].split_terminator(BREAKS) {
            let range = TextRange::at(start, TextSize::of(blanks));
            if indents || self.lines.contains_range(range) {
                self.replace(range, "");
            }
            start = range.end() + TextSize::of('\n');
        }
        if indents {
            self.replace(last, indentation);
        }
    }

    /// The later lines of a comment move with its first, if they are all indented at least as far.
    pub fn start_comment(&mut self, gap: Gap, comment: Token<'_>, indentation: &str) {
        self.start_line(gap, indentation);
        let old = &self.text[self.indentation(gap)];
        let starts = comment.text().match_indices(BREAKS).map(|(at, _)| at + 1);
        let later = starts.filter(|&at| comment.text()[at..].starts_with(|c| !BREAKS.contains(&c)));
        if !gap.is_fixed
            && self.lines.contains_range(comment.range())
            && later.clone().all(|at| comment.text()[at..].starts_with(old))
        {
            for at in later {
                let start = comment.range().start() + TextSize::new(at as u32);
                self.replace(TextRange::at(start, TextSize::of(old)), indentation);
            }
        }
    }

    /// Takes the gap at the end of the text.
    pub fn end(mut self, gap: Gap) -> Vec<Edit> {
        self.start_line(gap, "");
        self.edits
    }

    /// Whether anything but a comment follows `offset` on its line.
    pub fn line_goes_on(&self, offset: TextSize) -> bool {
        !self.text[offset.into()..].trim_start_matches(BLANKS).starts_with(['\r', '\n', '#'])
    }

    fn indentation(&self, gap: Gap) -> TextRange {
        let before = self.text[gap.range].trim_end_matches(BLANKS);
        TextRange::new(gap.range.start() + TextSize::of(before), gap.range.end())
    }

    fn replace(&mut self, range: TextRange, new: &str) {
        let old = &self.text[range];
        if old != new {
            let kept = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
            let range = TextRange::new(range.start() + TextSize::new(kept as u32), range.end());
            self.edits.push(Edit { range, text: new[kept..].to_owned() });
        }
    }
}
