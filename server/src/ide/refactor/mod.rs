//! Rewrites of a selection. Each is tried on a copy of the file, and is offered only if the copy reads as it should.

mod escape;
mod extract;
mod places;
mod safety;
mod selection;
mod verify;

use rant_syntax::{TextRange, TextSize};

use crate::{analysis::File, text::Edit, workspace::Workspace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refactoring {
    /// Makes the selection print as it is written.
    Escape,
    ExtractVariable,
    ExtractFunction,
}

impl Refactoring {
    pub fn title(self) -> &'static str {
        match self {
            Self::Escape => "Escape as text",
            Self::ExtractVariable => "Extract into a variable",
            Self::ExtractFunction => "Extract into a function",
        }
    }

    /// `None` where it does not apply, or might change what the rest of the program prints.
    pub fn edits(self, workspace: &Workspace, file: &File, range: TextRange) -> Option<Vec<Edit>> {
        let range = trimmed(&file.text, range)?;
        match self {
            Self::Escape => escape::escape(file, range).map(|edit| vec![edit]),
            Self::ExtractVariable => extract::extract(workspace, file, range, extract::Form::Variable),
            Self::ExtractFunction => extract::extract(workspace, file, range, extract::Form::Function),
        }
    }
}

fn trimmed(text: &str, range: TextRange) -> Option<TextRange> {
    let rest = text[range].trim_start();
    let trimmed = TextRange::at(range.end() - TextSize::of(rest), TextSize::of(rest.trim_end()));
    (!trimmed.is_empty()).then_some(trimmed)
}

/// The first file after the refactoring of what stands between `«` and `»`, or nothing if it is not offered.
#[cfg(test)]
fn applied(refactoring: Refactoring, source: &str) -> String {
    let fixture = crate::ide::fixture::Fixture::new(&source.replace('«', "‸"));
    let length = TextSize::of(source.split(['«', '»']).nth(1).unwrap());
    let edits = refactoring.edits(&fixture.workspace, &fixture.file, TextRange::at(fixture.cursor, length));
    edits.map(|edits| crate::text::apply(&fixture.file.text, &edits)).unwrap_or_default()
}
