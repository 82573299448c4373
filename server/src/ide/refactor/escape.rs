//! Makes a selection print as it is written.

use rant_syntax::{Dialect, Parse, SyntaxKind as K, TextRange, TextSize, literal, parse};

use crate::{
    analysis::File,
    ide::tokens::Placed,
    text::{Edit, apply},
};

/// Backslashes where they are enough, and else quotes.
pub fn escape(file: &File, range: TextRange) -> Option<Edit> {
    let selected = &file.text[range];
    if !cuts_only_words(file, range) || printed(&file.parse, range, file.dialect).as_deref() == Some(selected) {
        return None;
    }
    let errors = |parse: &Parse| parse.findings().iter().filter(|finding| finding.problem.is_error()).count();
    let forms = [with_backslashes(selected, file.dialect), literal::quote(selected)];
    forms.into_iter().filter(|form| form != selected).map(|form| Edit::replace(range, form)).find(|edit| {
        let escaped = parse(&apply(&file.text, std::slice::from_ref(edit)), file.dialect);
        let written = TextRange::at(range.start(), TextSize::of(&edit.text));
        errors(&escaped) <= errors(&file.parse) && printed(&escaped, written, file.dialect).as_deref() == Some(selected)
    })
}

/// A comment may be cut short, as in `the #1 fan`.
fn cuts_only_words(file: &File, range: TextRange) -> bool {
    let cut = |offset| Placed::at(file, offset).filter(|placed| placed.start() < offset);
    let is_word = |placed: &Placed<'_>| placed.kind() == K::Text;
    cut(range.start()).is_none_or(|first| is_word(&first))
        && cut(range.end()).is_none_or(|last| is_word(&last) || last.kind() == K::Comment)
}

fn with_backslashes(text: &str, dialect: Dialect) -> String {
    let mut escaped = String::new();
    let is_in_word =
        |at: usize| text[..at].ends_with(char::is_alphabetic) && text[at + 1..].starts_with(char::is_alphabetic);
    for (at, c) in text.char_indices() {
        let is_mark = match c {
            ':' | ';' => true,
            '-' => !is_in_word(at),
            _ => c.is_ascii_punctuation() && !is_plain(c, dialect),
        };
        escaped.extend((is_mark && literal::is_escapable(c, dialect)).then_some('\\').into_iter().chain([c]));
    }
    escaped
}

fn is_plain(mark: char, dialect: Dialect) -> bool {
    let sample = format!("a {mark} b");
    let whole = TextRange::up_to(TextSize::of(&sample));
    !matches!(mark, '"' | '\\') && printed(&parse(&sample, dialect), whole, dialect).is_some_and(|text| text == sample)
}

/// What `range` prints, if it is plain text in one sequence.
fn printed(parse: &Parse, range: TextRange, dialect: Dialect) -> Option<String> {
    let (_, ancestors) = parse.root().token_at(range.start())?;
    let sequence =
        ancestors.last().filter(|parent| parent.kind() == K::Sequence && parent.range().contains_range(range))?;
    let children = sequence.children_from(range.start()).take_while(|child| child.range().start() < range.end());
    let mut text = String::new();
    for child in children.filter(|child| child.range().end() > range.start()) {
        let (token, inside) = (child.into_token()?, child.range().intersect(range)?);
        match token.kind() {
            K::Text => text.push_str(&token.text()[inside - token.range().start()]),
            _ if inside != token.range() => return None,
            K::Space => text.push(' '),
            K::Escape => text.push(literal::unescape(token.text(), dialect).ok()?),
            K::String => text.push_str(&literal::unquote(token.text())),
            _ => return None,
        }
    }
    Some(text)
}

#[cfg(test)]
mod tests {
    use crate::ide::refactor::{Refactoring, applied};

    fn escaped(source: &str) -> String {
        applied(Refactoring::Escape, source)
    }

    #[test]
    fn backslashes_where_they_are_enough() {
        assert_eq!(escaped("«he/she, well-read!»"), "he\\/she, well-read!");
        assert_eq!(escaped("a« <b> »c"), "a \\<b\\> c");
        assert_eq!(escaped("smile «:-)»"), "smile \\:\\-\\)");
        assert_eq!(escaped("«it's #one»\n--- rant-lsp.toml\ndialect = 'alpha22'"), "it\\'s \\#one");
    }

    #[test]
    fn quotes_elsewhere() {
        assert_eq!(escaped("«Fish & \"chips\"»"), "\"Fish & \"\"chips\"\"\"");
        assert_eq!(escaped("Agent «007»"), "Agent \"007\"");
        assert_eq!(escaped("the «#1» fan"), "the \"#1\" fan");
        assert_eq!(escaped("«two\r\n  lines»"), "\"two\r\n  lines\"");
    }

    #[test]
    fn not_plain_words_nor_half_of_something() {
        for source in ["«plain words»", "a «»b", "«{a»|b}", "<«a/b»>", "\"a «&» b\"", "# a «&» b", "\"a\"«&»"]
        {
            assert_eq!(escaped(source), "", "{source}");
        }
    }
}
