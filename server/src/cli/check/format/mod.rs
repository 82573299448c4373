//! The ways to print diagnostics.

mod full;
mod json;
mod line;
mod sarif;

use std::sync::Arc;

use rant_syntax::{TextRange, TextSize};
use serde::Serialize;

use super::session::{Checked, Session};
use crate::{analysis::File, cli::parallel::quietly_in_parallel, rules::Diagnostic};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// With an excerpt of the source
    Full,
    /// One line each
    Concise,
    /// One array
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// SARIF 2.1.0
    Sarif,
}

impl Format {
    pub fn render(self, session: &Session, has_colour: bool) -> String {
        match self {
            Self::Full => each(session, |entry| full::render(entry, has_colour)).concat(),
            Self::Concise => each(session, |entry| line::concise(entry, has_colour)).concat(),
            Self::Github => each(session, line::github).concat(),
            Self::Json => format!("[{}]\n", each(session, json::render).join(",\n")),
            Self::Sarif => sarif::log(session, &each(session, sarif::result)),
        }
    }

    pub fn is_for_people(self) -> bool {
        matches!(self, Self::Full | Self::Concise)
    }
}

/// A diagnostic with its places looked up.
struct Entry<'a> {
    diagnostic: &'a Diagnostic,
    span: Span,
    related: Vec<(Span, &'a str)>,
}

#[derive(Serialize)]
struct Span {
    path: String,
    start: Position,
    end: Position,
    #[serde(skip)]
    file: Arc<File>,
    #[serde(skip)]
    range: TextRange,
}

#[derive(Serialize)]
struct Position {
    line: usize,
    column: usize,
    offset: u32,
}

fn each(session: &Session, render: impl Fn(&Entry<'_>) -> String + Sync) -> Vec<String> {
    let of_file = |checked: &Checked| {
        checked.diagnostics.iter().map(|found| render(&Entry::new(session, checked, found))).collect::<Vec<_>>()
    };
    quietly_in_parallel(&session.files, of_file).into_iter().flatten().collect()
}

impl<'a> Entry<'a> {
    fn new(session: &Session, checked: &Checked, diagnostic: &'a Diagnostic) -> Self {
        let own = |range| Span::new(checked.name.clone(), checked.file.clone(), range);
        let related = diagnostic.related.iter().filter_map(|related| {
            let span = match related.file.as_ref().filter(|key| **key != checked.file.key) {
                Some(key) => Span::new(session.name_of(key), session.workspace.file(key).ok()?, related.range),
                None => own(related.range),
            };
            Some((span, related.message.as_str()))
        });
        Self { diagnostic, span: own(diagnostic.range), related: related.collect() }
    }
}

impl Span {
    fn new(path: String, file: Arc<File>, range: TextRange) -> Self {
        let position = |offset: TextSize| {
            let (line, column) = file.lines().line_and_column(offset);
            Position { line, column, offset: offset.into() }
        };
        Self { path, start: position(range.start()), end: position(range.end()), file, range }
    }
}
