//! Brings a program forward to a newer dialect, keeping its comments and layout.

mod old;
mod ranty;

use rant_syntax::{Dialect, Parse, Problem, TextRange, parse};

use crate::{
    text::{Lines, line_end},
    workspace::dialect::directive,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Migration {
    pub text: String,
    /// The dialect of `text`: the old one, if the program had to be left as it is.
    pub dialect: Dialect,
    /// In source order.
    pub losses: Vec<Loss>,
}

/// A place whose meaning may not have been kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// In the text before the migration.
    pub range: TextRange,
    pub reason: String,
}

/// A dialect comment is updated, but none is added: see [`with_dialect_comment`].
pub fn migrate(text: &str, from: Dialect, to: Dialect) -> Migration {
    let source = parse(text, from);
    let obstacle = obstacle(&source, from, to);
    if from == to || obstacle.is_some() {
        return Migration { text: text.to_owned(), dialect: from, losses: obstacle.into_iter().collect() };
    }
    let mut migration = if from.is_old() { old::migrate(text, &source, from) } else { ranty::migrate(text, &source) };
    if migration.dialect != to {
        let second = ranty::migrate(&migration.text, &parse(&migration.text, Dialect::Rant));
        migration.losses.extend(traced_back(second.losses, &migration.text, text));
        (migration.text, migration.dialect) = (second.text, second.dialect);
    }
    migration.losses.extend(traced_back(refusals(&migration), &migration.text, text));
    migration.losses.sort_by(|a, b| (a.range.start(), &a.reason).cmp(&(b.range.start(), &b.reason)));
    migration.losses.dedup();
    if directive(&migration.text).is_some() {
        migration.text = with_dialect_comment(&migration.text, to);
    }
    migration
}

/// `text` with a comment at the top that names `dialect`.
pub fn with_dialect_comment(text: &str, dialect: Dialect) -> String {
    let mut text = text.to_owned();
    match directive(&text) {
        Some(comment) => text.replace_range(comment.range, dialect.name()),
        None => {
            let start = text.len() - text.trim_start_matches('\u{feff}').len();
            text.insert_str(start, &format!("# rant-lsp: dialect={dialect}{}", line_end(&text)));
        }
    }
    text
}

fn obstacle(source: &Parse, from: Dialect, to: Dialect) -> Option<Loss> {
    if from == to {
        return None;
    }
    if to > from || to.is_old() {
        return Some(Loss::new(TextRange::default(), format!("there is no migration from {from} to {to}")));
    }
    let error = source.findings().iter().find(|finding| finding.problem.is_malformed())?;
    let verdict = if error.problem == Problem::TooDeep { String::new() } else { format!("this is not valid {from}: ") };
    Some(Loss::new(error.range, format!("not migrated, because {verdict}{}", error.problem)))
}

fn refusals(migration: &Migration) -> Vec<Loss> {
    let result = parse(&migration.text, migration.dialect);
    let errors = result.findings().iter().filter(|finding| finding.problem.is_error());
    errors
        .map(|error| Loss::new(error.range, format!("{} refuses this: {}", migration.dialect, error.problem)))
        .collect()
}

/// Moves losses from a later text to the same lines of the original; no step adds or removes a line.
fn traced_back(losses: Vec<Loss>, later: &str, original: &str) -> Vec<Loss> {
    if losses.is_empty() {
        return losses;
    }
    let (later, original) = (Lines::new(later), Lines::new(original));
    let line_start = |line: usize| original.rope().line_to_byte(line.min(original.rope().len_lines() - 1)) as u32;
    let same_line = |range: TextRange| {
        let line = later.rope().byte_to_line(range.start().into());
        original.line_range(line_start(line).into())
    };
    losses.into_iter().map(|loss| Loss { range: same_line(loss.range), ..loss }).collect()
}

impl Loss {
    fn new(range: TextRange, reason: impl Into<String>) -> Self {
        Self { range, reason: reason.into() }
    }
}
