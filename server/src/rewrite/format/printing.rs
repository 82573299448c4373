//! Which white space prints, before and after formatting.

use rant_syntax::{Dialect, Element, Node, SyntaxKind as K, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::Edit;

/// The starts of the white space that prints later than it stands.
pub(super) fn moved_spaces(root: Node<'_>) -> FxHashSet<TextSize> {
    let mut starts = FxHashSet::default();
    for sequence in sequences(root) {
        let mut held = None;
        for token in sequence.tokens() {
            match token.kind() {
                K::Whitespace => held = Some(token.range().start()),
                K::MovedSpace => starts.extend(held),
                _ => {}
            }
        }
    }
    starts
}

fn sequences(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    root.descendants().filter_map(Element::into_node).filter(|node| node.kind() == K::Sequence)
}

/// Drops the edits that add white space which prints in `result`. Returns whether there were any.
pub(super) fn withdraw_printing_insertions(edits: &mut Vec<Edit>, result: Node<'_>, dialect: Dialect) -> bool {
    let (insertions, mut withdrawn) = (insertions(edits), FxHashSet::default());
    for sequence in sequences(result) {
        // Held white space gives way to the next. If that is withdrawn, the one before would print in its place.
        let (mut held, mut has_items) = (Vec::new(), false);
        for child in sequence.children() {
            match (child.kind(), insertions.get(&child.range())) {
                (K::Whitespace | K::Space, Some(&edit)) if has_items => held.push(edit),
                (K::Whitespace | K::Space, _) => held.clear(),
                _ if settles_held_space(child, dialect) => held.clear(),
                _ => {}
            }
            if matches!(child.kind(), K::Space | K::MovedSpace) {
                withdrawn.extend(held.drain(..));
            }
            has_items |= !child.kind().is_trivia();
        }
    }
    edits.retain(|edit| !withdrawn.contains(&edit.range));
    !withdrawn.is_empty()
}

/// From the range of each inserted text in the result, to that of its edit.
fn insertions(edits: &[Edit]) -> FxHashMap<TextRange, TextRange> {
    let (mut added, mut removed) = (TextSize::new(0), TextSize::new(0));
    let mut insertions = FxHashMap::default();
    for edit in edits {
        let length = TextSize::of(&edit.text);
        if edit.range.is_empty() {
            insertions.insert(TextRange::at(edit.range.start() + added - removed, length), edit.range);
        }
        (added, removed) = (added + length, removed + edit.range.len());
    }
    insertions
}

/// Whether no white space before this item can print after it.
fn settles_held_space(item: Element<'_>, dialect: Dialect) -> bool {
    match item {
        Element::Token(token) if token.kind() == K::Text => !matches!(token.text(), ":" | ";"),
        _ if item.kind() == K::Block => dialect != Dialect::Alpha10,
        _ => matches!(item.kind(), K::String | K::Escape | K::Integer | K::Float | K::Conditional),
    }
}

/// The first place in `old` where the trees differ, other than in comments and in white space that does not print.
pub(super) fn first_difference(old: Node<'_>, new: Node<'_>) -> Option<TextSize> {
    let counts = |child: &Element<'_>| !matches!(child.kind(), K::Gap | K::Comment | K::Whitespace);
    let mut new_children = new.children().filter(counts);
    let difference = old.children().filter(counts).find_map(|child| match (child, new_children.next()) {
        (Element::Node(old), Some(Element::Node(new))) if old.kind() == new.kind() => first_difference(old, new),
        (Element::Token(old), Some(Element::Token(new))) if (old.kind(), old.text()) == (new.kind(), new.text()) => {
            None
        }
        _ => Some(child.range().start()),
    });
    difference.or_else(|| new_children.next().map(|_| old.range().end()))
}
