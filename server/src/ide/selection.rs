//! The ever larger ranges that an editor selects around the cursor.

use rant_syntax::{SyntaxKind as K, TextRange, TextSize, Token};

use crate::analysis::File;

/// The innermost first. Each holds the offset and the one before it, and the last is the whole file.
pub fn selections(file: &File, offset: TextSize) -> Vec<TextRange> {
    let root = file.parse.root();
    let around = [offset.checked_sub(1.into()), Some(offset)].into_iter().flatten().filter_map(|at| root.token_at(at));
    let mut candidates = Vec::new();
    if let Some((token, ancestors)) = around.max_by_key(|(token, _)| interest(token.kind())) {
        candidates.extend(inside_quotes(token));
        candidates.extend(Some(token.range()).filter(|_| interest(token.kind()) > 1));
        candidates.extend(ancestors.iter().rev().map(|node| node.trimmed_range()));
    }
    let mut ranges = Vec::<TextRange>::new();
    for range in candidates.into_iter().chain([root.range()]) {
        if ranges
            .last()
            .map_or(range.contains_inclusive(offset), |&inner| range != inner && range.contains_range(inner))
        {
            ranges.push(range);
        }
    }
    ranges
}

/// Which of the two tokens beside the cursor is meant.
fn interest(kind: K) -> u8 {
    match kind {
        K::Comment | K::Text | K::Name | K::String | K::Escape | K::Integer | K::Float => 2,
        _ if kind.is_keyword() => 2,
        _ => u8::from(!kind.is_trivia()),
    }
}

fn inside_quotes(token: Token<'_>) -> Option<TextRange> {
    let inside = token.text().strip_prefix('"')?.strip_suffix('"').filter(|_| token.kind() == K::String)?;
    Some(TextRange::at(token.range().start() + TextSize::of('"'), TextSize::of(inside)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[track_caller]
    fn check(source: &str, expected: &[&str]) {
        let Fixture { file, cursor, .. } = Fixture::new(source);
        assert_eq!(Vec::from_iter(selections(&file, cursor).into_iter().map(|range| &file.text[range])), expected);
    }

    #[test]
    fn grows_from_the_word_to_the_file() {
        check("x {a | big c‸at }\n", &["cat", "big cat", "{a | big cat }", "x {a | big cat }", "x {a | big cat }\n"]);
        check("<a/key‸>", &["key", "a/key", "<a/key>"]);
        check("[f: \"a‸ b\"]", &["a b", "\"a b\"", "f: \"a b\"", "[f: \"a b\"]"]);
    }

    #[test]
    fn every_offset_has_an_answer() {
        check("‸", &[""]);
        check("a\n\n‸", &["a\n\n"]);
    }
}
