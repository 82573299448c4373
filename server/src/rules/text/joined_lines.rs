use rant_syntax::{Element, SyntaxKind as K, TextRange};

use super::{
    edge::{self, Edge, Side},
    printed,
    walk::Seam,
};
use crate::{
    analysis::{File, library::Type},
    rules::{Context, Example, Rule, Severity},
    text::Edit,
};

pub(super) static RULE: Rule = Rule {
    code: "joined-lines",
    severity: Severity::Warning,
    summary: "A line break between words, which prints nothing",
    explanation: r"The engines drop line breaks and the indentation around them. End the line with `\s` for a space or
        with `\n` for a new line.

        Where a block, a string or a variable stands at the break, the finding is `info`. Blocks of syllables on lines
        of their own are left alone, and so are scripts that are written without spaces.",
    examples: &[Example::new("over the\nhills", "over the\\s\nhills")
        .faulty_prints("over thehills")
        .mended_prints("over the hills")],
};

pub(super) fn check(context: &mut Context<'_>, seam: &Seam<'_>) {
    let file = context.file;
    let left = edge::edge(file, seam.left, Side::End);
    let Some(severity) = judge(file, seam, left) else { return };
    let outcome = match joined(file, seam) {
        Some(words) => format!("this prints `{words}`"),
        None => "this line runs into the next".to_owned(),
    };
    let message = format!(r"a line break prints nothing, so {outcome}; end the line with `\s` or `\n`");
    let mut endings = [("a space", r"\s"), ("a line break", r"\n")];
    if matches!(left, Edge::Written('.' | '!' | '?' | ':')) {
        endings.reverse();
    }
    let diagnostic = context.report(&RULE, last_character(file, seam.left), message).at_most(severity);
    for (name, escape) in endings {
        diagnostic.fix(format!("End the line with {name}"), [Edit::insert(seam.line_end, escape)]);
    }
}

fn judge(file: &File, seam: &Seam<'_>, left: Edge) -> Option<Severity> {
    let is_letter = |letter: char| letter.is_alphanumeric() && !edge::is_unspaced(letter);
    let ends_clause = matches!(left, Edge::Written('.' | ',' | '!' | '?' | ':' | ';' | '…' | ')' | '”' | '"'));
    let may_end = match left {
        Edge::Written(letter) => ends_clause || is_letter(letter),
        other => matches!(other, Edge::Value(Type::Text | Type::Number)),
    };
    let may_start = || match edge::edge(file, seam.right, Side::Start) {
        Edge::Written(letter) => is_letter(letter) || matches!(letter, '“' | '¿' | '¡' | '(' | '"'),
        other => matches!(other, Edge::Value(Type::Text | Type::Number)),
    };
    let is_plain = |item: Element<'_>| item.into_token().is_some();
    if !may_end || !may_start() || file.dialect.is_old() && !(is_plain(seam.left) && is_plain(seam.right)) {
        return None;
    }
    let is_bare = |item: Element<'_>| matches!(item.kind(), K::Text | K::Integer | K::Float);
    let has_word = edge::is_word(seam.left) || edge::is_word(seam.right);
    if is_bare(seam.left) && is_bare(seam.right) && (has_word || ends_clause) {
        return Some(Severity::Warning);
    }
    (has_word || ends_clause).then_some(Severity::Info)
}

fn joined(file: &File, seam: &Seam<'_>) -> Option<String> {
    let text = |item: Element<'_>| printed::printed(item, file.dialect).filter(|_| item.kind() == K::Text);
    Some([text(seam.left)?, text(seam.right)?].concat())
}

/// A word is marked whole; of a block, which may fill many lines, only the closer.
fn last_character(file: &File, item: Element<'_>) -> TextRange {
    let range = item.range();
    let closer = file.text[range].chars().next_back().filter(|_| item.into_node().is_some());
    closer.map_or(range, |closer| TextRange::new(range.end() - rant_syntax::TextSize::of(closer), range.end()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn either_ending_parts_the_words() {
        let checked = check(&RULE, "The end «of» # note\r\n  the line");
        checked.says("prints `ofthe`").has_severity(Severity::Warning).prints("The end ofthe line");
        checked.fixed("space", "The end of\\s # note\r\n  the line").prints("The end of the line");
        checked.fixed("line break", "The end of\\n # note\r\n  the line").prints("The end of\nthe line");
        check(&RULE, "Stop«.»\n\nGo").offers(&["End the line with a line break", "End the line with a space"]);
    }

    #[test]
    fn silent_lines_between_change_nothing() {
        check(&RULE, "«one»\n<$a = 1>\ntwo").fixed("space", "one\\s\n<$a = 1>\ntwo").prints("one two");
    }

    #[test]
    fn blocks_and_variables_are_only_info() {
        for marked in ["«the»\n{cat|dog}", "{Hi.|Hello.«}»\n{Bye|Later}", "<$n = Ada><n«>»\nwaves"] {
            check(&RULE, marked).has_severity(Severity::Info);
        }
    }

    #[test]
    fn breaks_that_nobody_misses() {
        for sound in [
            "a\\n\nb",
            "a\n\\sb",
            "{ka|ro}\n{mi|tu}",
            "well-\nknown",
            "a\n, b",
            "猫は\n寝る",
            "1\n2",
            "a  \n  b",
            "{a\\s|b\\s}\nc",
        ] {
            check(&RULE, sound);
        }
    }
}
