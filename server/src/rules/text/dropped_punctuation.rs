use rant_syntax::{
    Element, SyntaxKind as K, TextRange, Token,
    ast::{self, AstNode, Item},
    literal,
};

use super::{
    edge, escape, is_operator_in_prose, printed,
    walk::{Place, Spot},
};
use crate::{
    analysis::File,
    rules::{Context, Example, Fix, Rule, Severity},
    text::Edit,
};

pub(super) static RULE: Rule = Rule {
    code: "dropped-punctuation",
    severity: Severity::Warning,
    summary: "Parentheses, quotes or a dash that do not print",
    explanation: r#"Parentheses group, double quotes make a string, and a dash that is not part of a word or a number
        prints nothing. Put a backslash before each to print it.

        Parentheses around a computation are left alone, and so are quotes that stand alone or protect a mark, as in
        `"&"`."#,
    examples: &[
        Example::new("the cat(s)", r"the cat\(s\)").faulty_prints("the cats").mended_prints("the cat(s)"),
        Example::new(r#"Say "when""#, r#"Say \"when\""#).faulty_prints("Say when").mended_prints(r#"Say "when""#),
        Example::new("Yes - no", r"Yes \- no").faulty_prints("Yes  no").mended_prints("Yes - no"),
    ],
};

#[inline]
pub(super) fn check(context: &mut Context<'_>, item: Element<'_>, spot: &Spot<'_>) {
    match (item.kind(), Item::from(item)) {
        (K::Dash, _) => check_dash(context, item.range(), spot),
        (K::String, Item::Token(string)) => check_quotes(context, string, spot),
        (_, Item::Group(group)) => check_parentheses(context, group, spot),
        _ => {}
    }
}

fn check_dash(context: &mut Context<'_>, dash: TextRange, spot: &Spot<'_>) {
    let file = context.file;
    let operand = spot.rest.clone().next().filter(|next| matches!(next.kind(), K::Accessor | K::Call | K::Group));
    let may_negate = operand.is_some() && spot.previous.is_none();
    let edits = [escape::escape(file, dash)].into_iter().chain(escape::keep_space_after(file, spot.rest.clone()));
    let advice = if may_negate { r"write `@neg` to negate, or `\-` to print it" } else { r"write `\-`" };
    let diagnostic = context.report(&RULE, dash, format!("this dash prints nothing; {advice}"));
    if may_negate {
        diagnostic.fix("Negate with `@neg`", [Edit::replace(dash, "@neg ")]);
    }
    diagnostic.offer(Fix { title: "Print the dash".into(), file: None, edits: edits.collect(), is_safe: !may_negate });
}

fn check_quotes(context: &mut Context<'_>, string: Token<'_>, spot: &Spot<'_>) {
    let apart = |word: &Element<'_>| word.range().intersect(string.range()).is_none();
    let after_text = spot.previous.filter(|previous| previous.kind() == K::Text).filter(apart);
    // As in `"Run," {he|she} said`, the word need not come next.
    let is_before_word = || {
        let mut soon = spot.rest.clone().take_while(|next| next.kind() != K::Gap).take(6);
        spot.next().filter(apart).is_some() && soon.any(edge::is_word)
    };
    if after_text.is_none() && !is_before_word() {
        return;
    }
    // Whoever hints a string knows that it is one.
    if escape::is_hinted(context.file, Element::Token(string)) {
        return;
    }
    let words = &string.text()[1..string.text().len() - 1];
    let Some(severity) = judge_quotes(words) else { return };
    let outcome = match printed::is_quotable(words) && words.len() <= 40 {
        true => format!("so this prints `{}` without them", literal::unquote(string.text())),
        false => "and do not print".to_owned(),
    };
    // Between escaped quotes the words become source, where numbers and marks have meanings.
    let is_plain = words.chars().all(|c| c.is_alphabetic() || " ,.!?'’".contains(c)) && !words.contains("  ");
    let (quote, advice) = if is_plain { (r#"\""#, r#"write `\"`"#) } else { (r#"""""#, r#"write `"""`"#) };
    context
        .report(&RULE, string.range(), format!("quotes only mark a string, {outcome}; {advice} for each"))
        .at_most(severity)
        .fix("Print the quotes", [Edit::replace(string.range(), format!("{quote}{words}{quote}"))]);
}

/// Quotes that protect nothing were meant to print. Those around a whole sentence may be, whatever is in it.
fn judge_quotes(words: &str) -> Option<Severity> {
    if !words.starts_with(|c: char| c.is_alphabetic() || "¿¡'.".contains(c)) || words.ends_with(char::is_whitespace) {
        return None;
    }
    let has_marks =
        words.contains(|c| "(){}[]<>\\@|\"+*/%`~^&#;:\n\t".contains(c)) || words.contains(" -") || words.contains("  ");
    let has_figures = words.contains(|c: char| c.is_ascii_digit());
    match has_marks || has_figures {
        false => words.contains(char::is_alphabetic).then_some(Severity::Warning),
        true => (words.contains(' ') && words.ends_with(['.', '!', '?', ',']) && !words.contains('"'))
            .then_some(Severity::Info),
    }
}

fn check_parentheses(context: &mut Context<'_>, group: ast::Group<'_>, spot: &Spot<'_>) {
    let file = context.file;
    let (Some(content), Some(closer)) = (group.content(), group.syntax().token(K::RParen)) else { return };
    let Some(severity) = judge_parentheses(file, content, spot) else { return };
    let outcome = match printed::printed(Element::Node(group.syntax()), file.dialect) {
        Some(words) if !words.is_empty() && words.len() <= 40 => format!("so this prints `{words}` without them"),
        _ => "and do not print".to_owned(),
    };
    let opener = TextRange::at(group.range().start(), 1.into());
    let edits = vec![escape::escape(file, opener), escape::escape(file, closer.range())];
    let is_safe = severity == Severity::Warning && content.syntax().node(K::Operation).is_none();
    context
        .report(&RULE, group.range(), format!(r"parentheses only group, {outcome}; write `\(` and `\)`"))
        .at_most(severity)
        .offer(Fix { title: "Print the parentheses".into(), file: None, edits, is_safe });
}

fn judge_parentheses(file: &File, content: ast::Sequence<'_>, spot: &Spot<'_>) -> Option<Severity> {
    let is_in_text = [spot.previous, spot.next()].into_iter().flatten().any(|item| item.kind() == K::Text);
    let has_words = match content.sole_item() {
        Some(Item::Operation(operation)) => is_operator_in_prose(file, operation),
        Some(Item::Token(number)) if matches!(number.kind(), K::Integer | K::Float) => is_in_text,
        Some(Item::Accessor(_)) => return is_in_text.then_some(Severity::Info),
        _ => content.syntax().token(K::Text).is_some(),
    };
    match spot.place {
        _ if !has_words => None,
        _ if is_in_text => Some(Severity::Warning),
        Place::Output => Some(Severity::Warning),
        Place::Value => Some(Severity::Info),
        Place::Code => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn the_fix_prints_the_source_as_it_stood() {
        for (marked, output, mended) in [
            ("She «(quietly)» left.", "She quietly left.", r"She \(quietly\) left."),
            ("a«(n)» apple", "an apple", r"a\(n\) apple"),
            ("«(sighs)» Fine", "sighsFine", r"\(sighs\) Fine"),
            ("born «(1984)»", "born 1984", r"born \(1984\)"),
            ("We wait «-» then go", "We wait  then go", r"We wait \- then go"),
            ("«-» milk", "milk", r"\- milk"),
            (r#"He said «"no"» twice"#, "He said no twice", r#"He said \"no\" twice"#),
            (r#"«"Run,"» he said"#, "Run, he said", r#"\"Run,\" he said"#),
        ] {
            let checked = check(&RULE, marked);
            checked.has_severity(Severity::Warning).prints(output).fixed("Print", mended).prints(&checked.file.text);
        }
    }

    #[test]
    fn speech_with_marks_in_it_stays_a_string() {
        let checked = check(&RULE, r#"«"Half - or 50%!"» she said"#);
        checked
            .has_severity(Severity::Info)
            .fixed("Print", r#""""Half - or 50%!""" she said"#)
            .prints(&checked.file.text);
    }

    #[test]
    fn speech_before_a_choice() {
        check(&RULE, r#"«"Run,"» {he|she} said"#).has_severity(Severity::Warning);
    }

    #[test]
    fn a_dash_beside_code() {
        check(&RULE, "{a|a}«-»{b|b}").offers(&["Print the dash (safe)"]).fixed("Print", r"{a|a}\-{b|b}").prints("a-b");
        check(&RULE, "a «-» [upper: b]").fixed("Print", r"a \-\s[upper: b]").prints("a - B");
        let negation = check(&RULE, "<$n = 2>{«-»<n>}");
        negation.offers(&["Negate with `@neg`", "Print the dash"]).fixed("Negate", "<$n = 2>{@neg <n>}").prints("-2");
    }

    #[test]
    fn marks_that_do_their_job() {
        for sound in [
            r#"Fish "&" chips at "10:05" in "a  b" or "x y " z"#,
            r#"(: "one"; "two")"#,
            r#"<$n = 1>"Name" <n>"#,
            "Score: (2 + 3) and ([upper: a])",
            "(ha) * 3",
            r#"Welcome to `"The Inn""#,
            "a well-known -- and -5",
            "(a; b)",
        ] {
            check(&RULE, sound);
        }
    }
}
