//! The formatter. It changes only white space, and only white space that cannot print.

mod gap;
mod layout;
mod printing;
mod spacing;
#[cfg(test)]
mod tests;

use std::{fmt, str::FromStr};

use rant_syntax::{Dialect, Finding, Parse, TextRange, TextSize, parse};

use crate::text::{Edit, apply};

const MAX_INDENT: u8 = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub indent: Indent,
}

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indent {
    Spaces(u8),
    Tab,
}

/// Why a text is left alone. The message leaves the place to the caller.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The first one.
    SyntaxError(Finding),
    /// The formatted text would be read differently from about here on.
    WouldChange(TextSize),
}

/// The edits that tidy `text`, or the lines of it that `range` touches. They are in order and do not overlap.
pub fn format(
    text: &str,
    parsed: &Parse,
    dialect: Dialect,
    options: Options,
    range: Option<TextRange>,
) -> Result<Vec<Edit>, Refusal> {
    if let Some(error) = first_error(parsed) {
        return Err(Refusal::SyntaxError(error.clone()));
    }
    let lines = range.map_or(TextRange::up_to(TextSize::of(text)), |range| whole_lines(text, range));
    let mut edits = layout::edits(text, parsed.root(), options.indent, lines);
    if edits.is_empty() {
        return Ok(edits);
    }
    // Whether new white space would print is for the parser to say.
    let mut result = parse(&apply(text, &edits), dialect);
    if printing::withdraw_printing_insertions(&mut edits, result.root(), dialect) {
        result = parse(&apply(text, &edits), dialect);
    }
    let broken_at = || first_error(&result).map(|error| error.range.start().min(TextSize::of(text)));
    let changed_at = printing::first_difference(parsed.root(), result.root()).or_else(broken_at);
    changed_at.map_or(Ok(edits), |offset| Err(Refusal::WouldChange(offset)))
}

fn first_error(parsed: &Parse) -> Option<&Finding> {
    parsed.findings().iter().find(|finding| finding.problem.is_error())
}

/// A range that ends at the start of a line leaves that line out.
fn whole_lines(text: &str, range: TextRange) -> TextRange {
    let bytes = text.as_bytes();
    let first = usize::from(range.start()).min(bytes.len());
    let last = usize::from(range.end()).saturating_sub(1).clamp(first, bytes.len());
    let start = memchr::memrchr2(b'\n', b'\r', &bytes[..first]).map_or(0, |at| at + 1);
    let end = memchr::memchr2(b'\n', b'\r', &bytes[last..]).map_or(bytes.len(), |at| last + at);
    TextRange::new((start as u32).into(), (end as u32).into())
}

impl Indent {
    fn times(self, levels: usize) -> String {
        match self {
            Self::Spaces(width) => " ".repeat(levels * usize::from(width)),
            Self::Tab => "\t".repeat(levels),
        }
    }
}

impl Default for Indent {
    fn default() -> Self {
        Self::Spaces(2)
    }
}

impl FromStr for Indent {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(width @ 1..=MAX_INDENT) => Ok(Self::Spaces(width)),
            _ if text == "tab" => Ok(Self::Tab),
            _ => Err(format!("expected `tab` or a number of spaces from 1 to {MAX_INDENT}")),
        }
    }
}

impl Refusal {
    pub fn offset(&self) -> TextSize {
        match self {
            Self::SyntaxError(finding) => finding.range.start(),
            Self::WouldChange(offset) => *offset,
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SyntaxError(Finding { problem, .. }) => {
                write!(f, "not formatted because of error {}: {problem}", problem.code())
            }
            Self::WouldChange(_) => {
                f.write_str("not formatted because the white space near here decides how it is read")
            }
        }
    }
}
