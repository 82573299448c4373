//! The values of literal tokens, and the way back from text to source.

use std::borrow::Cow;

use crate::{Dialect, SyntaxKind, lexer};

/// The marks that a backslash turns into text.
const ESCAPABLE: &str = "()[]{}<>\\@:;|\"+-*/$%`~^";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EscapeError {
    UnknownLetter,
    InvalidCodePoint,
}

/// The character that an escape token stands for.
pub fn unescape(escape: &str, dialect: Dialect) -> Result<char, EscapeError> {
    let mut chars = escape.chars();
    let letter = chars.nth(1).ok_or(EscapeError::UnknownLetter)?;
    match (letter, chars.as_str()) {
        ('n', "") => Ok('\n'),
        ('r', "") => Ok('\r'),
        ('t', "") => Ok('\t'),
        ('s', "") => Ok(' '),
        ('0', "") => Ok('\0'),
        (mark, "") if is_escapable(mark, dialect) => Ok(mark),
        (_, "") => Err(EscapeError::UnknownLetter),
        (_, digits) => code_point(digits).ok_or(EscapeError::InvalidCodePoint),
    }
}

fn code_point(digits: &str) -> Option<char> {
    let digits = digits.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(digits);
    char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 8)?)
}

/// Whether a backslash before `mark` prints it.
pub fn is_escapable(mark: char, dialect: Dialect) -> bool {
    ESCAPABLE.contains(mark) || dialect.is_old() && !mark.is_whitespace() && !"nrts0".contains(mark)
}

/// The text between a string token's quotes.
pub fn unquote(string: &str) -> Cow<'_, str> {
    let inner = string.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(string);
    if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() }
}

/// The string literal that prints `text`.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Whether a word token may be a name.
pub(crate) fn has_name_characters(word: &str) -> bool {
    let is_ascii_name = || word.bytes().all(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-'));
    (is_ascii_name() || word.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-')))
        && !word.bytes().all(|b| b.is_ascii_digit())
}

/// Whether `text` can be written as a name. `ab1` can; `k1` cannot, as the engines read it as two tokens.
pub fn is_name(text: &str, dialect: Dialect) -> bool {
    let tokens = lexer::lex(text, dialect);
    has_name_characters(text) && tokens.len() == 2 && tokens[0].kind == SyntaxKind::Text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes() {
        let read = |escape| unescape(escape, Dialect::Ranty);
        assert_eq!([r"\s", r"\/", r"\x41", r"\u00e9", r"\U(1F600)"].map(read), [' ', '/', 'A', 'é', '😀'].map(Ok));
        assert_eq!(read(r"\#"), Err(EscapeError::UnknownLetter));
        assert_eq!(read(r"\ud800"), Err(EscapeError::InvalidCodePoint));
    }

    #[test]
    fn quoting_goes_both_ways() {
        assert_eq!(unquote(&quote("say \"no\"")), "say \"no\"");
    }

    #[test]
    fn names() {
        let valid = |name| is_name(name, Dialect::Ranty);
        assert!(["a", "ab1", "first-name", "né", "2nd", "_"].into_iter().all(valid));
        assert!(!["", "k1", "12", "a b", "a.b", "1e5", "-"].into_iter().any(valid));
    }
}
