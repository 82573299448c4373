//! Clues beside a syntax error. The old dialects accept most slips as text, so only their own forms count.

use rant_syntax::{
    Dialect::{self, *},
    Finding, Problem,
};

use super::{Clue, OLD, span};
use crate::analysis::File;

/// Later errors add little, and are often caused by the first.
const ERRORS_READ: usize = 8;
/// How far before an error its cause may start, as in `/-12:`.
const REACH: usize = 4;

const NEW: &[Dialect] = &[Rant, Ranty];

/// The length of a form, the dialects that have it, and what it does there.
type Form = (usize, &'static [Dialect], &'static str);

pub(super) fn clues(file: &File) -> Vec<Clue> {
    let errors = file.parse.findings().iter().filter(|finding| finding.problem.is_malformed());
    errors.take(ERRORS_READ).filter_map(|error| clue(file, error)).collect()
}

fn clue(file: &File, error: &Finding) -> Option<Clue> {
    let (text, start) = (&*file.text, usize::from(error.range.start()));
    let places = (start.saturating_sub(REACH)..=start + 1).rev().filter(|&at| text.is_char_boundary(at));
    let mut forms = places.filter_map(|at| Some((at, form(&text[..at], &text[at..], &error.problem)?)));
    let (at, (length, dialects, meaning)) = forms.find(|(_, (_, dialects, _))| !dialects.contains(&file.dialect))?;
    Some(Clue::new(span(at, at + length), dialects, format!("`{}` {meaning}", &text[at..at + length])))
}

fn form(before: &str, rest: &str, problem: &Problem) -> Option<Form> {
    let is_in_path = before.ends_with(|c: char| c.is_alphanumeric() || "}])_".contains(c));
    Some(match rest.as_bytes() {
        [b'@', b'(', ..] => (2, OLD, "starts a map"),
        [b'@', ..] => keyword(rest)?,
        [b'<' | b'[', b'!', ..] if starts_value(&rest[2..]) => (2, OLD, "starts at a value without a name"),
        [b'!', ..] if before.trim_end().ends_with("|>") => (1, &[Alpha22], "calls a value without a name"),
        [b'~', ..] if is_whole_value(before, &rest[1..]) => (1, &[Alpha22], "is the empty value"),
        [b'/', b'{', ..] => (2, OLD, "starts a computed key"),
        [b'<' | b'$', b'{', ..] if rest.starts_with('<') || before.ends_with('<') => (2, OLD, "starts a computed name"),
        [b'/', ..] if is_in_path => (slice_start(rest)?, &[Alpha22], "starts a slice"),
        [b'&', b'>', ..] if is_in_path => (1, &[Alpha22], "gives a variable's depth"),
        [b'*', b'{', ..] => (2, &[Alpha10], "starts a deferred block"),
        [b'?', b'=', ..] => (2, &[Ranty], "defines a lazy value"),
        [b'<' | b'[', b'%', ..] => (2, &[Alpha22, Rant, Ranty], "defines a constant"),
        [b'<', b'>', ..] if matches!(problem, Problem::Expected(_)) => {
            (2, &[Rant, Ranty, Alpha10], "is the empty value")
        }
        [b'<' | b'[' | b'/', b'(', ..] => (2, NEW, "starts a computed part of a path"),
        [b'.', b'.', ..] => (2, NEW, "makes a slice"),
        [b'+' | b'-' | b'*' | b'/', b'=', ..] => (2, NEW, "changes a variable"),
        [b'?', b' ', ..] => (1, &[Alpha22, Rant, Ranty], "starts a fallback"),
        _ => return None,
    })
}

fn keyword(rest: &str) -> Option<Form> {
    let length = rest[1..].find(|c: char| !c.is_alphanumeric() && c != '-').map_or(rest.len(), |at| at + 1);
    let dialects: &[Dialect] = match &rest[1..length] {
        "on" | "lazy" | "rep" | "sep" | "sel" | "mut" | "step" | "total" => &[Ranty],
        "true" | "false" | "return" | "break" | "continue" | "weight" => &[Alpha22, Rant, Ranty],
        "require" | "if" | "text" | "edit" | "neg" | "not" | "eq" | "neq" | "gt" | "ge" | "lt" | "le" => NEW,
        _ => return None,
    };
    Some((length, dialects, "is a keyword"))
}

fn starts_value(rest: &str) -> bool {
    rest.trim_start().starts_with(['"', '[', '<', '(', '{', '@'])
}

fn is_whole_value(before: &str, after: &str) -> bool {
    let after = after.trim_start();
    before.trim_end().ends_with(['=', ':', ';', '(', '?', '|', '{'])
        && after.starts_with(['>', ']', ';', ')', '|', '}'])
}

/// The length of `/1:`, `/-1:` or `/:`.
fn slice_start(rest: &str) -> Option<usize> {
    let after_bound = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
    after_bound.starts_with(':').then(|| rest.len() - after_bound.len() + 1)
}
