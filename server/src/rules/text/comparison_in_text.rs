use rant_syntax::{
    Element, Node, SyntaxKind as K, TextRange,
    ast::{self, AstNode},
};

use super::operator_in_text::has_marks;
use crate::{
    rules::{Context, Example, Rule, Severity, names::places},
    text::Edit,
};

pub(super) static RULE: Rule = Rule {
    code: "comparison-in-text",
    severity: Severity::Warning,
    summary: "`==` or `!=` in a condition, where it is plain text",
    explanation: "The language compares with `@eq` and `@neq`. An equals sign is only text, and text that is not empty
        counts as true.",
    examples: &[Example::new(
        "<$gold = 3>@if <gold> == 0: {broke} @else: {rich}",
        "<$gold = 3>@if <gold> @eq 0: {broke} @else: {rich}",
    )
    .faulty_prints("broke")
    .mended_prints("rich")],
};

/// Returns whether anything in `condition` was reported.
pub(super) fn check(context: &mut Context<'_>, condition: Node<'_>) -> bool {
    let mut marks = Vec::new();
    find_marks(condition, &mut marks);
    marks.iter().for_each(|&mark| report(context, mark));
    !marks.is_empty()
}

/// As [`check`], for a call of one of the library's functions that take a condition.
pub(super) fn check_call(context: &mut Context<'_>, step: Node<'_>) -> bool {
    let file = context.file;
    if file.dialect.is_old() || !file.text[step.range()].contains('=') {
        return false;
    }
    let takes_condition = |call: &&_| {
        places::library_callee(file, call)
            .is_some_and(|entry| matches!(entry.name, "if" | "elseif" | "either" | "assert" | "assert-not"))
    };
    let condition =
        places::call_of(file, step).filter(takes_condition).and_then(|call| places::first_argument(file, call));
    condition.is_some_and(|condition| check(context, condition.syntax()))
}

/// An operand of `@eq` and its like may well be text with such a sign in it.
fn find_marks(node: Node<'_>, marks: &mut Vec<TextRange>) {
    let is_text =
        |item: &Element<'_>, text| item.kind() == K::Text && item.into_token().is_some_and(|it| it.text() == text);
    let items = || node.solid_children();
    if let Some(first) = items().position(|item| is_text(&item, "=") || is_text(&item, "!")).filter(|&first| first > 0)
    {
        let signs = items().skip(first).take_while(|item| is_text(item, "=") || is_text(item, "!"));
        let (count, last) = signs.fold((0, None), |(count, _), sign| (count + 1, Some(sign)));
        if let (Some(start), Some(last), Some(_)) = (items().nth(first), last, items().nth(first + count))
            && is_text(&last, "=")
        {
            return marks.push(start.range().cover(last.range()));
        }
    }
    for inner in items().filter_map(Element::into_node) {
        let is_logic = ast::Operation::cast(inner).is_some_and(has_marks);
        if is_logic || matches!(inner.kind(), K::Sequence | K::Group | K::PrefixOperation) {
            find_marks(inner, marks);
        }
    }
}

fn report(context: &mut Context<'_>, mark: TextRange) {
    let text = &context.file.text;
    let keyword = if text[mark].starts_with('!') { "@neq" } else { "@eq" };
    let pad = |neighbour: Option<char>| if neighbour.is_some_and(char::is_whitespace) { "" } else { " " };
    let (before, after) = (text[..mark.start().into()].chars().next_back(), text[mark.end().into()..].chars().next());
    let edit = Edit::replace(mark, format!("{}{keyword}{}", pad(before), pad(after)));
    let message =
        format!("this is plain text, which counts as true whatever stands around it; to compare, write `{keyword}`");
    context.report(&RULE, mark, message).fix(format!("Compare with `{keyword}`"), [edit]);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn each_kind_of_condition() {
        for (marked, mended) in [
            ("@if <a> «==» 5: {yes} @else: {no}", "@if <a> @eq 5: {yes} @else: {no}"),
            ("@if <a>«=»5: {yes} @else: {no}", "@if <a> @eq 5: {yes} @else: {no}"),
            ("@if <>: {} @elseif <a> «!=» 3: {yes} @else: {no}", "@if <>: {} @elseif <a> @neq 3: {yes} @else: {no}"),
            ("@if 1 & (<a> + 1 «==» 5): {yes} @else: {no}", "@if 1 & (<a> + 1 @eq 5): {yes} @else: {no}"),
            ("[if: <a> «==» 5]{yes}[else]{no}", "[if: <a> @eq 5]{yes}[else]{no}"),
            ("[either: <a> «!==» 3; yes; no]", "[either: <a> @neq 3; yes; no]"),
        ] {
            let [marked, mended] = [marked, mended].map(|source| format!("<$a = 3>{source}"));
            check(&RULE, &marked).prints("yes").fixed("Compare", &mended).prints("no");
        }
    }

    #[test]
    fn signs_that_are_meant_as_text() {
        for sound in [
            "<$a = x=y>@if <a> @eq x=y: {same}",
            "@if <$a = 1><a>: {a = b}",
            "[either: @true; a = b; c != d]",
            "[$if: it] {<it>}[if: a = b]",
            "[cat: @true |> either: a = b; c]",
        ] {
            check(&RULE, sound);
        }
    }
}
