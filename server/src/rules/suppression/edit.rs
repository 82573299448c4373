//! Adding and removing suppressions. A comment changes which white space around it the engine sees, and in ways that
//! depend on its form and on the line ends, so each edit is tried out.

use rant_syntax::{Element, SyntaxKind as K, TextRange, TextSize, Token};

use super::{
    can_suppress,
    comment::{Directive, comments},
};
use crate::{
    analysis::File,
    rules::{Diagnostic, Fix, registry},
    text::{Edit, apply, line_end},
};

/// For the diagnostic's line, where a comment fits there, and for the file.
pub(in crate::rules) fn fixes(file: &File, diagnostic: &Diagnostic) -> Vec<Fix> {
    let code = diagnostic.code;
    if !registry::find(code).is_some_and(can_suppress) {
        return Vec::new();
    }
    let fix = |place, edit: Option<Edit>| {
        Some(Fix { title: format!("Ignore `{code}` {place}"), file: None, edits: vec![edit?], is_safe: false })
    };
    let for_line = fix("on this line", for_line(file, code, diagnostic.range.start()));
    for_line.into_iter().chain(fix("in this file", for_file(file, code))).collect()
}

fn for_line(file: &File, code: &str, at: TextSize) -> Option<Edit> {
    let (line, words) = (file.lines().line_range(at), format!("rant-lsp: ignore[{code}]"));
    let end = line.start() + TextSize::of(file.text[line].trim_end());
    let beside = [format!(" # {words}"), format!(" ## {words} ##")].map(|comment| Edit::insert(end, comment));
    let before = Edit::insert(line.start() + TextSize::of(indent(&file.text[line])), format!("## {words} ## "));
    let mut candidates = above(file, line, &words).into_iter().chain(beside).chain([before]);
    extend_list(file, code, Some(file.lines().line(at))).or_else(|| candidates.find(|edit| keeps_output(file, edit, 1)))
}

fn for_file(file: &File, code: &str) -> Option<Edit> {
    let first = file.lines().line_range(0.into());
    let line = if file.text.starts_with("#!") { file.lines().line_range(first.end()) } else { first };
    let candidates = above(file, line, &format!("rant-lsp: ignore-file[{code}]"));
    extend_list(file, code, None).or_else(|| candidates.into_iter().find(|edit| keeps_output(file, edit, 1)))
}

/// Adds the code to a comment that covers `line`, or without one, the file.
fn extend_list(file: &File, code: &str, line: Option<usize>) -> Option<Edit> {
    comments(file).into_iter().find_map(|comment| {
        let Directive::Ignore { is_for_file, codes } = comment.directive else { return None };
        let covers = |line| !is_for_file && (comment.first_line..=comment.last_line).contains(&line);
        let (_, last) = codes.last().filter(|_| line.map_or(is_for_file, covers))?;
        Some(Edit::insert(last.end(), format!(", {code}")))
    })
}

fn above(file: &File, line: TextRange, words: &str) -> [Edit; 2] {
    let (indent, end) = (indent(&file.text[line]), line_end(&file.text));
    [format!("{indent}# {words}{end}"), format!("{indent}## {words} ##{end}")]
        .map(|text| Edit::insert(line.start(), text))
}

fn indent(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Removes one of a comment's codes, and with the only one the comment.
pub(super) fn removal(file: &File, comment: TextRange, codes: &[(&str, TextRange)], index: usize) -> Option<Edit> {
    let code = codes[index].1;
    match (codes[..index].last(), codes.get(index + 1)) {
        (_, Some((_, next))) => return Some(Edit::delete(TextRange::new(code.start(), next.start()))),
        (Some((_, previous)), None) => return Some(Edit::delete(TextRange::new(previous.end(), code.end()))),
        (None, None) => {}
    }
    let line = file.lines().line_range(comment.start()).cover(comment);
    let before = file.text[TextRange::new(line.start(), comment.start())].trim_end();
    let with_space = TextRange::new(line.start() + TextSize::of(before), comment.end());
    let is_alone = file.text[line].trim() == file.text[comment].trim();
    let candidates = is_alone.then_some(line).into_iter().chain([with_space, comment]);
    candidates.map(Edit::delete).find(|edit| keeps_output(file, edit, -1))
}

/// Whether the edit adds this many comments and leaves the engine with the same tokens.
fn keeps_output(file: &File, edit: &Edit, added_comments: isize) -> bool {
    let Some((before, after)) = surroundings(file, edit.range) else { return false };
    let text = [&before, &file.text[edit.range], &after].concat();
    let edited = apply(&text, &[Edit::replace(TextRange::at(TextSize::of(&before), edit.range.len()), &edit.text)]);
    let [(old, old_comments), (new, new_comments)] = [text, edited].map(|text| seen_by_engine(file, &text));
    old == new && old_comments + added_comments == new_comments
}

/// The white space on either side of `range` with the comment beyond it, or with a word in place of any other token.
/// `None` if the range begins inside a token that is not white space.
fn surroundings(file: &File, range: TextRange) -> Option<(String, String)> {
    let token_at = |offset| file.parse.root().token_at(offset).map(|(token, _)| token);
    let is_blank = |token: &Token<'_>| token.kind().is_trivia() && token.kind() != K::Comment;
    let stand_in = |token: Option<Token<'_>>| match token {
        Some(token) if token.kind() == K::Comment => token.text().to_owned(),
        Some(_) => "word".to_owned(),
        None => String::new(),
    };
    let token_before = |offset: TextSize| offset.checked_sub(1.into()).and_then(token_at);
    let (mut start, mut end) = (range.start(), range.end());
    while let Some(blank) = token_before(start).filter(is_blank) {
        start = blank.range().start();
    }
    while let Some(blank) = token_at(end).filter(is_blank) {
        end = blank.range().end();
    }
    let before = stand_in(token_before(start)) + &file.text[TextRange::new(start, range.start())];
    let after = file.text[TextRange::new(range.end(), end)].to_owned() + stand_in(token_at(end)).as_str();
    token_before(start).is_none_or(|token| token.range().end() == start).then_some((before, after))
}

/// The tokens that the engine's lexer passes on, and the number of comments.
fn seen_by_engine(file: &File, text: &str) -> (Vec<String>, isize) {
    let parse = rant_syntax::parse(text, file.dialect);
    let tokens = || parse.root().descendants().filter_map(Element::into_token);
    let seen = tokens().filter(|token| !matches!(token.kind(), K::Gap | K::Comment | K::MovedSpace));
    let comments = tokens().filter(|token| token.kind() == K::Comment).count();
    (seen.map(|token| token.text().to_owned()).collect(), comments as isize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::Fixture;

    /// The texts after each fix for the first `R1000`, with `…` for the comment's words.
    fn suppressed(source: &str) -> Vec<String> {
        let loaded = Fixture::new(source).load();
        let diagnostic = loaded.diagnostics.iter().find(|diagnostic| diagnostic.code == "R1000").unwrap();
        let texts = fixes(&loaded.file, diagnostic).into_iter().map(|fix| apply(source, &fix.edits));
        texts.map(|text| text.replace("rant-lsp: ignore", "…").replace("[R1000]", "")).collect()
    }

    #[test]
    fn the_comment_takes_the_form_that_prints_nothing() {
        assert_eq!(suppressed("a\n<$v>b"), ["a\n# …\n<$v>b", "# …-file\na\n<$v>b"]);
        assert_eq!(suppressed(" a\n  <$v>b"), [" a\n  ## … ##\n  <$v>b", " ## …-file ##\n a\n  <$v>b"]);
        assert_eq!(suppressed("a\r\n  <$v>b")[0], "a\r\n  # …\r\n  <$v>b");
        assert_eq!(suppressed("a  \n  <$v>b")[0], "a  \n  <$v>b # …");
        assert_eq!(suppressed("\"a\nb\"<$v>\n  c")[0], "\"a\nb\"<$v> ## … ##\n  c");
        assert_eq!(suppressed("#!/bin/rant\n<$v>")[1], "#!/bin/rant\n# …-file\n<$v>");
    }

    #[test]
    fn a_comment_that_is_there_takes_the_code() {
        let source = "# rant-lsp: ignore-file[R1002]\n<$v> # rant-lsp: ignore[R1003] why";
        let expected = ["# …-file[R1002]\n<$v> # …[R1003, R1000] why", "# …-file[R1002, R1000]\n<$v> # …[R1003] why"];
        assert_eq!(suppressed(source), expected);
    }
}
