use rant_syntax::{Element, SyntaxKind as K, TextRange, TextSize, Token};

use super::{edge, escape, printed};
use crate::{
    analysis::File,
    rules::{Context, Example, Fix, Rule, Severity},
    text::Edit,
};

pub(super) static RULE: Rule = Rule {
    code: "comment-in-text",
    severity: Severity::Warning,
    summary: "A `#` in prose that hides the rest of the line",
    explanation: r##"`#` starts a comment wherever it stands, and has no escape: put it in quotes to print it. A `#` with
        a space on both sides is taken to be a comment, and left alone.

        The character after `#` always belongs to the comment, even a line feed. So a `#` with nothing after it hides
        the next line too."##,
    examples: &[
        Example::new("my #1 rule", r##"my "#1" rule"##).faulty_prints("my").mended_prints("my #1 rule"),
        Example::new("#\nHello", "# \nHello").faulty_prints("").mended_prints("Hello"),
    ],
};

/// `previous` is the item before the comment on its line.
pub(super) fn check(context: &mut Context<'_>, comment: Token<'_>, previous: Option<Element<'_>>) {
    let file = context.file;
    match (judge(file, comment, previous), comment.text().strip_prefix("#\n")) {
        (Some(severity), _) => report_hash(context, comment, severity),
        (None, Some(line)) if !line.trim().is_empty() && !line.trim_start().starts_with('#') => {
            let hash = TextRange::at(comment.range().start(), 1.into());
            let message = "a `#` at the very end of a line hides the next line too; put a space or a word after it";
            let hidden = TextRange::new(hash.end() + TextSize::of('\n'), comment.range().end());
            context
                .report(&RULE, hash, message)
                .relate(hidden, "this line does not run")
                .fix("Put a space after the `#`", [Edit::insert(hash.end(), " ")]);
        }
        _ => {}
    }
}

fn judge(file: &File, comment: Token<'_>, previous: Option<Element<'_>>) -> Option<Severity> {
    let body = &comment.text()[1..];
    let is_numbered = body.starts_with(|c: char| c.is_ascii_digit());
    let Some(previous) = previous else {
        let after_number = body.trim_start_matches(|c: char| c.is_ascii_digit());
        let reads_on = after_number.strip_prefix(' ').is_some_and(|rest| rest.starts_with(char::is_lowercase));
        return (is_numbered && reads_on).then_some(Severity::Info);
    };
    if previous.kind() != K::Text {
        let is_prose = matches!(previous.kind(), K::Accessor | K::Block | K::Call) && !edge::is_silent(file, previous);
        return (is_numbered && is_prose).then_some(Severity::Info);
    }
    let is_note = previous.range().end() == comment.range().start() && previous.range().len() == 1.into();
    let is_tags =
        || body.starts_with(char::is_alphabetic) && comment.text().split_whitespace().all(|it| it.starts_with('#'));
    match body.chars().next() {
        _ if body.starts_with("rant-lsp") => None,
        Some('#') => (body.len() < 3 || !body.ends_with("##")).then_some(Severity::Info),
        _ if is_numbered || is_note && edge::is_word(previous) || is_tags() => Some(Severity::Warning),
        Some(next) if next.is_alphabetic() || "<{[".contains(next) => Some(Severity::Info),
        _ => None,
    }
}

fn report_hash(context: &mut Context<'_>, comment: Token<'_>, severity: Severity) {
    let file = context.file;
    let line = comment.text().lines().next().unwrap_or_default().trim_end();
    let range = TextRange::at(comment.range().start(), TextSize::of(line));
    let hidden = match line {
        _ if comment.text().starts_with("##") => "the rest of the file".to_owned(),
        _ if comment.text().starts_with("#\n") => "the next line".to_owned(),
        _ if line.len() <= 40 && printed::is_quotable(line) => format!("`{line}`"),
        _ => "the rest of the line".to_owned(),
    };
    let is_plain = line.chars().all(|c| c.is_alphanumeric() || " #,.!?'".contains(c));
    let is_safe = severity == Severity::Warning && is_plain && !line[1..].starts_with(char::is_alphabetic);
    let edits = tags(line).map(|tag| escape::quote(file, tag + range.start())).collect();
    context
        .report(&RULE, range, format!("`#` starts a comment, so {hidden} does not print; write `\"#\"` to print it"))
        .at_most(severity)
        .offer(Fix { title: "Put the `#` in quotes".into(), file: None, edits, is_safe });
}

/// Each `#` with the word that it touches, up to a real comment.
fn tags(line: &str) -> impl Iterator<Item = TextRange> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + line[end..].find('#')?;
        let length = line[start..].find(|c: char| c != '#' && !c.is_alphanumeric()).unwrap_or(line.len() - start);
        let is_comment = start > 0 && length == 1 && line[..start].ends_with(' ');
        end = start + length;
        (!is_comment).then(|| TextRange::new((start as u32).into(), (end as u32).into()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn quotes_bring_the_line_back() {
        for (marked, mended) in [
            ("the «#1 fan»", r##"the "#1" fan"##),
            ("in C«# minor or F# major»", r##"in C"#" minor or F"#" major"##),
            ("so happy «#sun #sea»", r##"so happy "#sun" "#sea""##),
            ("painted «#00ff00»", r##"painted "#00ff00""##),
        ] {
            let checked = check(&RULE, marked);
            checked.has_severity(Severity::Warning).fixed("quotes", mended).prints(&checked.file.text);
        }
        check(&RULE, "the «#1 fan # a remark»").fixed("quotes", r##"the "#1" fan # a remark"##).prints("the #1 fan");
        check(&RULE, "<$n = 4>Room «#<n>»").fixed("quotes", r##"<$n = 4>Room "#"<n>"##).prints("Room #4");
    }

    #[test]
    fn what_may_be_a_tight_comment_is_only_info() {
        for marked in ["Hello «#greets the player»", "«#1 fan»", "a «##b»"] {
            check(&RULE, marked).has_severity(Severity::Info);
        }
    }

    #[test]
    fn a_bare_hash_hides_the_next_line() {
        let checked = check(&RULE, "# Title\n«#»\nHello");
        checked.prints("").fixed("space", "# Title\n# \nHello").prints("Hello");
        check(&RULE, "<$a = 1; «#»\n$b = 2>");
    }

    #[test]
    fn comments_are_left_alone() {
        for sound in [
            "the fan # a remark",
            "#note\nHi",
            "#\n# Title\n#\n\nHi",
            "#\r\nHi",
            "<$a = 1> #one",
            "Hi.# note",
            "a\\s## b ##c",
        ] {
            check(&RULE, sound);
        }
    }
}
