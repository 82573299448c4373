use rant_syntax::{Element, Node, SyntaxKind as K, TextSize};

use super::{
    escape, printed,
    walk::{Place, Spot, next_on_line},
};
use crate::{
    analysis::File,
    rules::{Context, Example, Fix, Rule, Severity},
    text::Edit,
};

/// How many bytes before `[rep]` a separator is looked for.
const SEPARATOR_REACH: usize = 200;

pub(super) static RULE: Rule = Rule {
    code: "number-in-text",
    severity: Severity::Warning,
    summary: "Digits in prose that print differently",
    explanation: "Digits are read as a number and printed anew, without leading or trailing zeros and without an
        exponent. That spoils times, prices, versions and thousands. Quotes keep the digits as they are.

        A number that stands alone may be meant as a number: it is `info` if it has a leading zero or is printed.
        So is a repeater that prints only its step, since the steps are added up.",
    examples: &[
        Example::new("Back at 9:05", r#"Back at "9:05""#).faulty_prints("Back at 9:5").mended_prints("Back at 9:05"),
        Example::new("Only $2.50", r#"Only $"2.50""#).faulty_prints("Only $2.5").mended_prints("Only $2.50"),
    ],
};

/// Looks at the figure that starts with `first`, such as `1,000,000`, and returns its end.
pub(super) fn check(context: &mut Context<'_>, first: Element<'_>, spot: &Spot<'_>) -> TextSize {
    let file = context.file;
    let (mut range, mut rest, mut is_suspect) = (first.range(), spot.rest.clone(), may_change(file, first));
    while let Some(number) = continuation(file, rest.clone()) {
        (range, is_suspect) = (range.cover(number.range()), is_suspect || may_change(file, number));
        rest.nth(1);
    }
    if !is_suspect {
        return range.end();
    }
    let (source, neighbours) = (&file.text[range], [spot.previous, next_on_line(rest)]);
    let is_beside = |kind| neighbours.iter().flatten().any(|item| item.kind() == kind);
    let digits = source.trim_start_matches('-').as_bytes();
    let severity = match spot.place {
        _ if is_beside(K::Text) || range != first.range() => Severity::Warning,
        Place::Output | Place::Value if matches!(digits, [b'0', b'0'..=b'9', ..]) => Severity::Info,
        Place::Output if !source.ends_with(".0") && !source.contains(['e', 'E']) => Severity::Info,
        _ => return range.end(),
    };
    let parts = [first].into_iter().chain(spot.rest.clone()).take_while(|part| part.range().end() <= range.end());
    let output = parts.map(|part| printed::printed(part, file.dialect)).collect::<Option<String>>();
    if let Some(output) = output.filter(|output| output != source && printed::is_quotable(source)) {
        let message = format!("`{source}` is read as a number, so it prints `{output}`; put it in quotes to keep it");
        let (edits, is_safe) = (vec![escape::quote(file, range)], severity == Severity::Warning);
        let fix = Fix { title: "Put it in quotes".into(), file: None, edits, is_safe };
        context.report(&RULE, range, message).at_most(severity).offer(fix);
    }
    range.end()
}

/// `[rep: 3]{[step]}` does not count to three: numbers with nothing between them are added up.
#[inline]
pub(super) fn check_count(context: &mut Context<'_>, block: Node<'_>, spot: &Spot<'_>) {
    let file = context.file;
    let Some(call) = spot.previous.filter(|it| it.kind() == K::Call && block.kind() == K::Block) else { return };
    let content = file.text[block.range()].trim_matches(|c: char| c.is_whitespace() || "{}".contains(c));
    let is_count =
        matches!(content, "[step]" | "[step-index]" | "@step") && file.text[call.range()].starts_with("[rep:");
    if !is_count || spot.place != Place::Output || file.dialect.is_old() {
        return;
    }
    let before = &file.text[..call.range().start().into()];
    if !before[before.ceil_char_boundary(before.len().saturating_sub(SEPARATOR_REACH))..].contains("sep") {
        let message = "numbers with nothing between them are added up or run together; set a separator";
        let edit = Edit::insert(block.range().start(), r"[sep: \s]");
        context.report(&RULE, block.range(), message).at_most(Severity::Info).fix("Separate them with spaces", [edit]);
    }
}

/// The number after a separator, if both touch what comes before.
fn continuation<'a>(file: &File, mut rest: impl Iterator<Item = Element<'a>>) -> Option<Element<'a>> {
    rest.next().filter(|mark| mark.kind() == K::Text && matches!(&file.text[mark.range()], "," | "." | ":"))?;
    rest.next().filter(|number| matches!(number.kind(), K::Integer | K::Float))
}

/// Rules out nearly every number without printing it.
fn may_change(file: &File, number: Element<'_>) -> bool {
    let source = &file.text[number.range()];
    let digits = source.trim_start_matches('-');
    let is_padded = matches!(digits.as_bytes(), [b'0', b'0'..=b'9', ..]) || source == "-0";
    let is_rewritten =
        digits.contains(['e', 'E']) || digits.contains('.') && (digits.ends_with('0') || digits.len() > 16);
    (is_padded || is_rewritten) && !digits.contains(char::is_whitespace)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn quotes_keep_the_figure() {
        for (marked, output) in [
            ("Agent «007»", "7"),
            ("Costs $«1.50» today", "1.5"),
            ("«10:05»", "10:5"),
            ("some «1,000,000» men", "1,0,0"),
            ("v«1.10.02»", "1.1.2"),
            ("Room «1e3»", "1000"),
            ("at «-05» degrees", "-5"),
            ("pi is «3.14159265358979323846»", "3.141592653589793"),
        ] {
            let checked = check(&RULE, marked);
            checked.says(&format!("prints `{output}`")).offers(&["Put it in quotes (safe)"]);
            checked.fixed("quotes", &marked.replace(['«', '»'], "\"")).prints(&checked.file.text);
        }
    }

    #[test]
    fn steps_with_no_separator_are_added_up() {
        let checked = check(&RULE, "[rep: 3]«{[step]}»");
        checked.prints("6").fixed("Separate", r"[rep: 3][sep: \s]{[step]}").prints("1 2 3");
        check(&RULE, r"<$sum = [rep: 3]{[step]}>[sep: \s][rep: <sum>]{[step]}");
    }

    #[test]
    fn a_lone_number_is_only_info() {
        for marked in ["{«007»|7}", "<$code = «0451»><code>", "«1.50»"] {
            check(&RULE, marked).has_severity(Severity::Info);
        }
    }

    #[test]
    fn numbers_that_print_as_written_or_are_computed_with() {
        for sound in ["Room 12, 0.5 or 10:30 on 2020-01-05", "<$x = 1.0><x> * 2.50", "{a @weight 0.50|b}", "1e3", "2.0"]
        {
            check(&RULE, sound);
        }
    }
}
