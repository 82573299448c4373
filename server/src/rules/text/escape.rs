//! Edits that make a mark print, and keep the spaces around it.

use rant_syntax::{Dialect, Element, SyntaxKind as K, TextRange, literal};

use super::edge::{self, Edge, Side};
use crate::{analysis::File, text::Edit};

/// The source that prints `mark`.
pub(super) fn escaped(mark: &str, dialect: Dialect) -> String {
    match mark.chars().all(|c| literal::is_escapable(c, dialect)) {
        true => mark.chars().flat_map(|c| ['\\', c]).collect(),
        false => literal::quote(mark),
    }
}

/// Puts the source that prints the text at `range` in its place.
pub(super) fn escape(file: &File, range: TextRange) -> Edit {
    let source = escaped(&file.text[range], file.dialect);
    if source.starts_with('"') { quote(file, range) } else { Edit::replace(range, source) }
}

/// Two strings that touch are read as one with a quote in it, so an empty value keeps them apart.
pub(super) fn quote(file: &File, range: TextRange) -> Edit {
    let (before, after) = (&file.text[..range.start().into()], &file.text[range.end().into()..]);
    let nothing = if file.dialect == Dialect::Alpha22 { "~" } else { "<>" };
    let spacer = |touches| if touches { nothing } else { "" };
    let (opening, closing) =
        (spacer(before.ends_with(['"', '&']) && !before.ends_with("\\\"")), spacer(after.starts_with('"')));
    Edit::replace(range, format!("{opening}{}{closing}", literal::quote(&file.text[range])))
}

/// Whether, in text, a space before this item prints in its place.
pub(super) fn takes_space_before(file: &File, item: Element<'_>) -> bool {
    match item.kind() {
        K::Block | K::AttributeBlock => is_written(file, item),
        K::Call | K::PipeValue | K::CounterKw | K::Tuple | K::List | K::Map | K::TrueKw | K::FalseKw => false,
        _ => !edge::is_colon(item),
    }
}

/// Whether, in text, a space after this item can print.
pub(super) fn takes_space_after(file: &File, item: Element<'_>) -> bool {
    match item.kind() {
        K::Block | K::AttributeBlock => is_hinted(file, item) || is_written(file, item),
        kind => !matches!(kind, K::Conditional | K::TrueKw | K::FalseKw),
    }
}

pub(super) fn is_hinted(file: &File, item: Element<'_>) -> bool {
    let before = &file.text[..item.range().start().into()];
    before.ends_with('`') && !before.ends_with("\\`")
}

fn is_written(file: &File, item: Element<'_>) -> bool {
    matches!(edge::edge(file, item, Side::Start), Edge::Written(_))
}

/// Spells out the space that `rest` begins with, if it would be lost after a word.
pub(super) fn keep_space_after<'a>(file: &File, mut rest: impl Iterator<Item = Element<'a>>) -> Option<Edit> {
    let blank = rest.next().filter(|blank| matches!(blank.kind(), K::Whitespace | K::Space))?;
    let item = rest.next().filter(|&item| !takes_space_before(file, item) && !edge::is_silent(file, item));
    item.map(|_| Edit::replace(blank.range(), r"\s"))
}
