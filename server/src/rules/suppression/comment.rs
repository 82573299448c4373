//! Finding and reading `# rant-lsp: …` comments.

use rant_syntax::{Element, SyntaxKind, TextRange, TextSize, Token};

use crate::analysis::File;

const PREFIX: &str = "rant-lsp";

pub(super) struct Comment<'a> {
    pub range: TextRange,
    pub directive: Directive<'a>,
    /// Its own line and, if no code stands before it there, those up to the next with code.
    pub first_line: usize,
    pub last_line: usize,
}

pub(super) enum Directive<'a> {
    Ignore { is_for_file: bool, codes: Vec<(&'a str, TextRange)> },
    Dialect,
    Malformed,
}

pub(super) fn comments(file: &File) -> Vec<Comment<'_>> {
    let mut comments = Vec::new();
    let Some(last) = memchr::memmem::find_iter(file.text.as_bytes(), PREFIX).last() else { return comments };
    let line = |offset| file.lines().line(offset);
    // The comments from `waiting` on have yet to meet the code that they cover.
    let (mut code_end, mut waiting) = (None, 0);
    for token in file.parse.root().descendants().filter_map(Element::into_token) {
        let range = token.range();
        if !token.kind().is_trivia() {
            comments[waiting..].iter_mut().for_each(|comment| comment.last_line = line(range.start()));
            (code_end, waiting) = (Some(range.end()), comments.len());
            if usize::from(range.start()) > last {
                break;
            }
        } else if let Some(directive) = directive(token) {
            let first_line = line(range.start());
            comments.push(Comment { range, directive, first_line, last_line: first_line });
            if code_end.map(line) == Some(first_line) {
                waiting = comments.len();
            }
        }
    }
    comments
}

fn directive(token: Token<'_>) -> Option<Directive<'_>> {
    let text = (token.kind() == SyntaxKind::Comment).then(|| token.text())?;
    let body = after(after(text.strip_prefix("##").or(text.strip_prefix('#'))?, PREFIX)?, ":")?;
    if after(body, "dialect").and_then(|rest| after(rest, "=")).is_some() {
        return Some(Directive::Dialect);
    }
    Some(ignore(body, token.range().end()).unwrap_or(Directive::Malformed))
}

/// `body` is the rest of a comment that ends at `end`.
fn ignore(body: &str, end: TextSize) -> Option<Directive<'_>> {
    let rest = after(body, "ignore")?;
    let list = after(rest.strip_prefix("-file").unwrap_or(rest), "[")?;
    let mut start = end - TextSize::of(list);
    let code = |item| {
        let (code, item_end) = (str::trim(item), start + TextSize::of(item));
        start = item_end + TextSize::of(',');
        (!code.is_empty())
            .then(|| (code, TextRange::at(item_end - TextSize::of(item.trim_start()), TextSize::of(code))))
    };
    let codes = list.split_once(']')?.0.split(',').map(code).collect::<Option<_>>()?;
    Some(Directive::Ignore { is_for_file: rest.starts_with("-file"), codes })
}

fn after<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.trim_start_matches([' ', '\t']).strip_prefix(word)
}
