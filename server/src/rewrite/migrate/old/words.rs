//! Old text in a spelling that Rant prints as it stands.

use rant_syntax::{Dialect, SyntaxKind, ast::AstNode, literal};

pub fn is_name(text: &str) -> bool {
    literal::is_name(text, Dialect::Rant)
}

pub fn word(text: &str) -> String {
    let mut chars = text.chars();
    match (chars.next(), chars.as_str()) {
        (Some(mark), "") if !mark.is_alphanumeric() => character(mark),
        (Some('*'), rest) => format!("\\*{}", word(rest)),
        _ if is_read_as_text(text) => text.to_owned(),
        _ => literal::quote(text),
    }
}

/// `k1` is a word and a number to Rant, and still prints as it stands. `k01` and `1e3` do not.
fn is_read_as_text(text: &str) -> bool {
    let is_plain_number = |rest: &str| rest.parse::<u32>().is_ok_and(|number| number.to_string() == rest);
    is_name(text)
        || text.strip_prefix(|c: char| c.is_ascii_alphabetic()).is_some_and(is_plain_number)
        || rant_syntax::parse(text, Dialect::Rant)
            .program()
            .syntax()
            .children()
            .all(|token| token.kind() == SyntaxKind::Text)
}

pub fn escape(text: &str, dialect: Dialect) -> String {
    match literal::unescape(text, dialect) {
        Ok(letter) if literal::unescape(text, Dialect::Rant) != Ok(letter) && letter.is_alphanumeric() => {
            format!("\"{letter}\"")
        }
        Ok(mark) if literal::unescape(text, Dialect::Rant) != Ok(mark) => character(mark),
        _ => text.to_owned(),
    }
}

fn character(mark: char) -> String {
    match mark {
        '#' | '&' => format!("\"{mark}\""),
        '$' => mark.to_string(),
        _ if literal::is_escapable(mark, Dialect::Rant) => format!("\\{mark}"),
        _ => mark.to_string(),
    }
}
