//! Edits that several of these rules offer.

use rant_syntax::{SyntaxKind as K, TextRange, TextSize, ast::AstNode};

use crate::{analysis::File, rules::Fix, text::Edit, workspace::dialect};

const MAX_COMMENT_LINES: usize = 100;

/// A fix in a file that need not be the diagnostic's own.
pub fn fix_in(file: &File, own: &File, title: String, edit: Edit) -> Fix {
    Fix { title, file: (file.key != own.key).then(|| file.key.clone()), edits: vec![edit], is_safe: false }
}

/// Puts a statement before all that the program does.
pub fn insert_first(file: &File, statement: &str) -> Edit {
    let first = file.parse.program().syntax().solid_children().next();
    insert_before(file, first.map_or(TextSize::new(0), |first| first.range().start()), statement)
}

/// Before an item that starts its line, the statement gets a line of its own, above the item's comments.
pub fn insert_before(file: &File, item: TextSize, statement: &str) -> Edit {
    let Some((line_end, indent)) = line_opening(file, item) else { return Edit::insert(item, statement) };
    let comments = std::iter::successors(Some(item), |&below| comment_above(file, below));
    let top = comments.take(MAX_COMMENT_LINES).last().unwrap_or(item);
    Edit::insert(top, format!("{statement}{line_end}{indent}"))
}

/// Takes the statement's line too, if it has one to itself.
pub fn delete_statement(file: &File, statement: TextRange) -> Edit {
    let after = &file.text[statement.end().into()..];
    let (Some((_, indent)), Some(line_end)) = (line_opening(file, statement.start()), leading_line_end(after)) else {
        return Edit::delete(statement);
    };
    Edit::delete(TextRange::new(statement.start() - TextSize::of(indent), statement.end() + TextSize::of(line_end)))
}

/// The line end and the indentation before `offset`, if nothing else stands before it on its line.
fn line_opening(file: &File, offset: TextSize) -> Option<(&str, &str)> {
    let before = &file.text[..offset.into()];
    let (earlier, indent) = before.split_at(before.trim_end_matches([' ', '\t']).len());
    let line_end = ["\r\n", "\n"].into_iter().find(|line_end| earlier.ends_with(line_end));
    let first_line_end = || {
        let at = memchr::memchr(b'\n', &file.text.as_bytes()[..file.text.len().min(1000)])?;
        Some(if file.text[..at].ends_with('\r') { "\r\n" } else { "\n" })
    };
    Some((line_end.or_else(|| earlier.is_empty().then(first_line_end)?)?, indent))
}

fn leading_line_end(text: &str) -> Option<&'static str> {
    ["\r\n", "\n"].into_iter().find(|line_end| text.starts_with(line_end))
}

/// The start of a comment that fills the line above. Those that are about the whole file stay on top.
fn comment_above(file: &File, offset: TextSize) -> Option<TextSize> {
    let (line_end, indent) = line_opening(file, offset)?;
    let last = offset.checked_sub(TextSize::of(indent) + TextSize::of(line_end) + TextSize::new(1))?;
    let (comment, _) = file.parse.root().token_at(last).filter(|(token, _)| token.kind() == K::Comment)?;
    let is_heading = comment.text().starts_with("#!") || dialect::directive(comment.text()).is_some();
    let start = comment.range().start();
    line_opening(file, start).filter(|_| !is_heading).map(|_| start)
}
