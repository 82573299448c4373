//! Text to tokens, cut exactly where the engines cut it.

mod old;
mod trivia;
mod word;

use crate::{
    Dialect,
    SyntaxKind::{self, *},
};

/// A token ends where the next one starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme {
    pub kind: SyntaxKind,
    pub start: u32,
}

/// The tokens of `text`, closed by [`SyntaxKind::Eof`].
pub(crate) fn lex(text: &str, dialect: Dialect) -> Vec<Lexeme> {
    let mut tokens: Vec<Lexeme> = Vec::with_capacity(text.len() / 3 + 1);
    let mut start = 0;
    while start < text.len() {
        let common = if dialect.is_old() { None } else { common_token(&text.as_bytes()[start..], tokens.last()) };
        let (kind, length) = common.unwrap_or_else(|| {
            let previous = tokens.last().map(|token| &text[token.start as usize..start]);
            match dialect.is_old() {
                true => old::next_token(&text[start..], previous, dialect),
                false => next_token(&text[start..], previous, dialect),
            }
        });
        tokens.push(Lexeme { kind, start: start as u32 });
        start += length;
    }
    tokens.push(Lexeme { kind: Eof, start: start as u32 });
    tokens
}

/// A shortcut for most tokens: a lone space, a word in ASCII, or a mark that no other token starts with.
#[inline]
fn common_token(rest: &[u8], previous: Option<&Lexeme>) -> Option<(SyntaxKind, usize)> {
    match *rest {
        [b' ', next, ..] => {
            (next.is_ascii_graphic() && next != b'#' && previous?.kind != Comment).then_some((Whitespace, 1))
        }
        [first, second, ..] if first.is_ascii_alphabetic() && second.is_ascii_alphabetic() => {
            let length = word::ascii_word_bytes(rest);
            rest.get(length).is_none_or(u8::is_ascii).then_some((Text, length))
        }
        [byte @ (b'{' | b'}' | b']' | b'(' | b')' | b'>' | b';' | b'$' | b'='), ..] => Some((mark(byte)?, 1)),
        _ => None,
    }
}

#[inline]
fn next_token(rest: &str, previous: Option<&str>, dialect: Dialect) -> (SyntaxKind, usize) {
    match rest.as_bytes() {
        [b'a'..=b'z' | b'A'..=b'Z', ..] => (Text, word::word(rest)),
        [b' ' | b'\t'..=b'\r', ..] => trivia::white_space(rest, previous),
        [b'0'..=b'9', ..] => word::number(rest),
        [b'#', ..] => (Comment, trivia::comment(rest)),
        [b'"', ..] => string(rest),
        [b'\\', ..] => escape(rest),
        [b'@', ..] => keyword(rest, dialect),
        [b'*', b'*', b'=', ..] => (CompoundEquals, 3),
        [b'+' | b'-' | b'*' | b'/' | b'%' | b'&' | b'|', b'=', ..] => (CompoundEquals, 2),
        [b'^', b'=', ..] => (CaretEquals, 2),
        [b'?', b'=', ..] if dialect == Dialect::Ranty => (LazyEquals, 2),
        [b'*', b'*', ..] => (DoubleStar, 2),
        [b'|', b'>', ..] => (Pipe, 2),
        [b'[', b']', ..] => (PipeValue, 2),
        [b'<', b'>', ..] => (Nothing, 2),
        [b':', b':', ..] => (DoubleColon, 2),
        [b'.', b'.', ..] => (DoubleDot, 2),
        [b'*', ..] => word::starred(rest),
        [b'-', ..] => word::dashed(rest),
        [byte, ..] if let Some(kind) = mark(*byte) => (kind, 1),
        _ if rest.starts_with(char::is_whitespace) => trivia::white_space(rest, previous),
        _ => (Text, word::word(rest)),
    }
}

fn mark(byte: u8) -> Option<SyntaxKind> {
    Some(match byte {
        b'{' => LBrace,
        b'}' => RBrace,
        b'[' => LBracket,
        b']' => RBracket,
        b'(' => LParen,
        b')' => RParen,
        b'<' => LAngle,
        b'>' => RAngle,
        b'|' => Bar,
        b':' => Colon,
        b';' => Semicolon,
        b'?' => Question,
        b'$' => Dollar,
        b'%' => Percent,
        b'/' => Slash,
        b'^' => Caret,
        b'+' => Plus,
        b'&' => Ampersand,
        b'=' => Equals,
        b'`' => Hint,
        b'~' => Sink,
        _ => return None,
    })
}

/// A quote that is never closed stands alone, so that the text after it is still read as code.
fn string(rest: &str) -> (SyntaxKind, usize) {
    let mut end = 1;
    while let Some(quote) = rest.as_bytes()[end..].iter().position(|&byte| byte == b'"') {
        end += quote + 1;
        if rest.as_bytes().get(end) != Some(&b'"') {
            return (String, end);
        }
        end += 1;
    }
    (UnclosedQuote, 1)
}

fn escape(rest: &str) -> (SyntaxKind, usize) {
    let mut ends = rest.char_indices().take_while(|(_, c)| !c.is_whitespace()).map(|(at, c)| at + c.len_utf8());
    let Some(short) = ends.nth(1) else { return (Text, 1) };
    let long = match rest.as_bytes()[1..] {
        [b'U', b'(', ..] => return bracketed_escape(&rest[..ends.last().unwrap_or(short)]),
        [b'U', ..] => ends.nth(7),
        [b'u', ..] => ends.nth(3),
        [b'x', ..] => ends.nth(1),
        _ => None,
    };
    (Escape, long.unwrap_or(short))
}

/// `\U(…)` reaches to the last `)` before white space. Where other text follows, the engines lose their way.
fn bracketed_escape(run: &str) -> (SyntaxKind, usize) {
    let closed = run.rfind(')').filter(|&at| at > 3).map(|at| at + 1);
    match run.chars().count().cmp(&10) {
        _ if closed == Some(run.len()) => (Escape, run.len()),
        std::cmp::Ordering::Less => (Escape, closed.unwrap_or(2)),
        std::cmp::Ordering::Equal => (Escape, run.len()),
        std::cmp::Ordering::Greater => (Text, run.len()),
    }
}

fn keyword(rest: &str, dialect: Dialect) -> (SyntaxKind, usize) {
    // The long s and the Kelvin sign are cases of `s` and `k`.
    let in_keyword = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | '\u{17f}' | '\u{212a}');
    let length = rest[1..].find(|c| !in_keyword(c)).map_or(rest.len(), |at| at + 1);
    (keyword_kind(&rest[1..length], dialect), length)
}

fn keyword_kind(word: &str, dialect: Dialect) -> SyntaxKind {
    let ranty = dialect == Dialect::Ranty;
    match word {
        "" => At,
        "require" => RequireKw,
        "return" => ReturnKw,
        "break" => BreakKw,
        "continue" => ContinueKw,
        "weight" => WeightKw,
        "if" => IfKw,
        "elseif" => ElseIfKw,
        "else" => ElseKw,
        "true" => TrueKw,
        "false" => FalseKw,
        "text" => TextKw,
        "edit" => EditKw,
        "neg" => NegKw,
        "not" => NotKw,
        "eq" | "neq" => EqualityKw,
        "gt" | "ge" | "lt" | "le" => OrderKw,
        "on" if ranty => OnKw,
        "lazy" if ranty => LazyKw,
        "rep" | "sep" | "sel" | "mut" if ranty => AttributeKw,
        "step" | "total" if ranty => CounterKw,
        _ => UnknownKw,
    }
}
