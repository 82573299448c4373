//! Words and numbers.

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use crate::SyntaxKind::{self, *};

/// A word goes on past its first character only if the second is a letter, `-` or `_`. Any other character is a
/// word by itself.
#[inline]
pub(super) fn word(rest: &str) -> usize {
    let first = rest.chars().next().unwrap_or_default();
    let length = first.len_utf8();
    if in_word(first) { length + tail(&rest[length..]) } else { length }
}

pub(super) fn dashed(rest: &str) -> (SyntaxKind, usize) {
    match tail(&rest[1..]) {
        0 => (Minus, 1),
        length => (Text, 1 + length),
    }
}

/// A star before a word is a spread's label if another star follows, and else is text: `2*3` prints as it stands.
pub(super) fn starred(rest: &str) -> (SyntaxKind, usize) {
    match word_characters(&rest[1..]) {
        0 => (Star, 1),
        length if rest[1 + length..].starts_with('*') => (SpreadLabel, length + 2),
        length => (Text, length + 1),
    }
}

pub(super) fn number(rest: &str) -> (SyntaxKind, usize) {
    let mut kind = Integer;
    let mut length = digits(rest, |c| c.is_ascii_digit());
    if let [b'.', b'0'..=b'9', ..] = rest.as_bytes()[length..] {
        kind = Float;
        length += 1 + digits(&rest[length + 1..], |c| c.is_ascii_digit());
    }
    if let [b'e' | b'E', after @ ..] = &rest.as_bytes()[length..] {
        let sign = after.first().filter(|sign| matches!(sign, b'+' | b'-'));
        let exponent = length + 1 + usize::from(sign.is_some());
        match digits(&rest[exponent..], |c| c.general_category() == GeneralCategory::DecimalNumber) {
            // The engines keep the `e` of `1e+` in the number, and then refuse it.
            0 if sign == Some(&b'+') => return (kind, length + 1),
            0 => {}
            count => (kind, length) = (Float, exponent + count),
        }
    }
    match tail(&rest[length..]) {
        0 => (kind, length),
        more => (Text, length + more),
    }
}

fn digits(rest: &str, is_digit: impl Fn(char) -> bool) -> usize {
    rest.find(|c| !is_digit(c)).unwrap_or(rest.len())
}

#[inline]
fn tail(rest: &str) -> usize {
    if rest.starts_with(|c| matches!(c, '-' | '_') || is_letter(c)) { word_characters(rest) } else { 0 }
}

#[inline]
pub(super) fn word_characters(rest: &str) -> usize {
    let ascii = ascii_word_bytes(rest.as_bytes());
    if rest.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    rest[ascii..].find(|c| c != '-' && !in_word(c)).map_or(rest.len(), |at| ascii + at)
}

#[inline]
pub(super) fn ascii_word_bytes(rest: &[u8]) -> usize {
    const IN_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte < 128 {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'-' || byte == b'_';
            byte += 1;
        }
        table
    };
    rest.iter().take_while(|&&byte| IN_WORD[usize::from(byte)]).count()
}

#[inline]
fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || !c.is_ascii() && c.general_category_group() == GeneralCategoryGroup::Letter
}

/// Unicode's `\w`.
#[inline]
fn in_word(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_';
    }
    c.is_alphabetic()
        || matches!(c, '\u{200c}' | '\u{200d}')
        || c.general_category_group() == GeneralCategoryGroup::Mark
        || matches!(c.general_category(), GeneralCategory::DecimalNumber | GeneralCategory::ConnectorPunctuation)
}
