//! A text put together from pieces of a file, and the way back to them.

use std::sync::Arc;

use rant_syntax::{TextRange, TextSize};

use crate::{
    analysis::File,
    preview::{Failure, Outcome, Report},
    text::Lines,
};

pub struct Excerpt {
    program: String,
    /// Where each piece starts in the program, and what it stands for: its copy, or an empty range for added text.
    pieces: Vec<(TextSize, TextRange)>,
    source: Arc<str>,
    source_lines: Lines,
}

impl Excerpt {
    pub(super) fn new(file: &File) -> Self {
        Self {
            program: String::new(),
            pieces: Vec::new(),
            source: file.text.clone(),
            source_lines: file.lines().clone(),
        }
    }

    pub(super) fn copy(&mut self, range: TextRange) {
        self.pieces.push((TextSize::of(&self.program), range));
        self.program.push_str(&self.source[range]);
    }

    pub(super) fn add(&mut self, text: &str, blamed: TextSize) {
        self.pieces.push((TextSize::of(&self.program), TextRange::empty(blamed)));
        self.program.push_str(text);
    }

    pub fn program(&self) -> &str {
        &self.program
    }

    /// Moves the errors of a run of the program, which it called `name`, to their places in the file.
    pub fn restore_places(&self, report: &mut Report, name: &str) {
        let lines = Lines::new(&self.program);
        for sample in &mut report.samples {
            if let Outcome::Error(Failure { place: Some(place), .. }) = &mut sample.outcome
                && place.path == name
            {
                let offset = self.source_offset(lines.offset(place.line, place.column));
                (place.line, place.column) = self.source_lines.line_and_column(offset);
            }
        }
    }

    fn source_offset(&self, offset: TextSize) -> TextSize {
        let begun = &self.pieces[..self.pieces.partition_point(|&(start, _)| start <= offset)];
        begun.last().map_or(0.into(), |&(start, range)| range.start() + range.len().min(offset - start))
    }
}
