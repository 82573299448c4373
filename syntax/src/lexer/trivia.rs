//! White space and comments.

use crate::SyntaxKind;

/// The engines drop white space that starts or ends with a line break, opens the file, comes before a comment,
/// or follows a block comment.
#[inline]
pub(super) fn white_space(rest: &str, previous: Option<&str>) -> (SyntaxKind, usize) {
    let (run, after) = rest.split_at(rest.len() - rest.trim_start().len());
    let is_break = |byte: Option<&u8>| matches!(byte, Some(b'\r' | b'\n'));
    let dropped = is_break(run.as_bytes().first())
        || is_break(run.as_bytes().last())
        || after.starts_with('#')
        || previous.is_none_or(|token| token.starts_with("##"));
    match previous {
        // A line comment takes one line feed with it, and what follows is judged afresh.
        Some(token) if run.starts_with('\n') && is_line_comment(token) => (SyntaxKind::Gap, 1),
        _ => (if dropped { SyntaxKind::Gap } else { SyntaxKind::Whitespace }, run.len()),
    }
}

fn is_line_comment(token: &str) -> bool {
    token.starts_with('#') && !token.starts_with("##")
}

pub(super) fn comment(rest: &str) -> usize {
    if let Some(body) = rest.strip_prefix("##") {
        return body.find("##").map_or(rest.len(), |at| at + 4);
    }
    // The character after `#` belongs to the comment even if it is a line break, so a bare `#` takes the next line.
    let body = rest.char_indices().nth(2).map_or(rest.len(), |(at, _)| at);
    rest[body..].find(['\r', '\n']).map_or(rest.len(), |at| body + at)
}
