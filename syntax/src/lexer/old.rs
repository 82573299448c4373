//! Where the two old dialects cut tokens differently.

use super::{mark, string, trivia, word};
use crate::{
    Dialect,
    SyntaxKind::{self, *},
};

pub(super) fn next_token(rest: &str, previous: Option<&str>, dialect: Dialect) -> (SyntaxKind, usize) {
    let alpha22 = dialect == Dialect::Alpha22;
    match rest.as_bytes() {
        [b'#', ..] => (Comment, trivia::comment(rest)),
        [b'"', ..] => string(rest),
        [b'\\', b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => (Escape, 4),
        [b'\\', ..] => {
            rest.chars().nth(1).filter(|c| !c.is_whitespace()).map_or((Text, 1), |c| (Escape, 1 + c.len_utf8()))
        }
        [b'\'', ..] => (Hint, 1),
        [b'!', ..] => (Bang, 1),
        [b'<', b'>', ..] => (if alpha22 { Defer } else { Nothing }, 2),
        [b'~', ..] if alpha22 => (Nothing, 1),
        [b'|', b'>', ..] if alpha22 => (Pipe, 2),
        [b'[', b']', ..] if alpha22 => (PipeValue, 2),
        [b'*', b'*', ..] if alpha22 => (DoubleStar, 2),
        [b'*', ..] if alpha22 => word::starred(rest),
        [b'@', ..] if alpha22 => keyword(rest),
        [b'*', ..] => (Star, 1),
        [b'@', ..] => (At, 1),
        [b'`', ..] => (Text, 1),
        [b'~' | b'&' | b'%', ..] if !alpha22 => (Text, 1),
        [byte, ..] if let Some(kind) = mark(*byte) => (kind, 1),
        _ if rest.starts_with(char::is_whitespace) => trivia::white_space(rest, previous),
        _ => word_or_number(rest, alpha22),
    }
}

fn keyword(rest: &str) -> (SyntaxKind, usize) {
    let length = 1 + word::word_characters(&rest[1..]);
    let kind = match super::keyword_kind(&rest[1..length], Dialect::Alpha22) {
        known @ (At | TrueKw | FalseKw | ReturnKw | BreakKw | ContinueKw | WeightKw) => known,
        _ => UnknownKw,
    };
    (kind, length)
}

/// The longer reading wins, and a number wins a tie.
fn word_or_number(rest: &str, alpha22: bool) -> (SyntaxKind, usize) {
    let word = word::word_characters(rest).max(rest.chars().next().map_or(1, char::len_utf8));
    match (number(rest, alpha22), &rest[..word]) {
        (Some((Integer, length)), digits) if length == word && digits.parse::<i64>().is_err() => (Text, word),
        (Some(number), _) if number.1 >= word => number,
        (_, "_") => (Sink, 1),
        (_, "true") if !alpha22 => (TrueKw, word),
        (_, "false") if !alpha22 => (FalseKw, word),
        _ => (Text, word),
    }
}

fn number(rest: &str, has_exponents: bool) -> Option<(SyntaxKind, usize)> {
    let digits_from = |start: usize| {
        let count = rest.as_bytes()[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(start + count)
    };
    let whole = digits_from(usize::from(rest.starts_with('-')))?;
    let decimal = if rest[whole..].starts_with('.') { digits_from(whole + 1).unwrap_or(whole) } else { whole };
    let end = match rest.as_bytes()[decimal..] {
        [b'e' | b'E', b'+' | b'-', ..] if has_exponents => digits_from(decimal + 2),
        [b'e' | b'E', ..] if has_exponents => digits_from(decimal + 1),
        _ => None,
    };
    let end = end.unwrap_or(decimal);
    Some((if end == whole { Integer } else { Float }, end))
}
