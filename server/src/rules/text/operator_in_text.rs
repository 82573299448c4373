use rant_syntax::{
    Element, Node, SyntaxKind as K, Token,
    ast::{self, AstNode, Item},
};
use rustc_hash::FxHashSet;

use super::{
    edge::{self, Edge, Side},
    escape, printed,
    walk::{Place, ends_line},
};
use crate::{
    analysis::{File, library::Type},
    rules::{Context, Example, Rule, Severity},
    text::Edit,
};

pub(super) static RULE: Rule = Rule {
    code: "operator-in-text",
    severity: Severity::Warning,
    summary: "A mark in prose that acts as an operator",
    explanation: r#"`+ - * / % ** & | ^` are operators wherever they stand, and each takes all the text on either side as
        its operands. Put a backslash before the mark to print it; `&` has no escape and goes in quotes. To compute
        inside a sentence, put the sum in parentheses.

        `<name> | stranger`, `<ready> & yes | no` and `ha * 3` are left alone. What may be meant as code is `info`."#,
    examples: &[
        Example::new("Salt & pepper", r#"Salt "&" pepper"#).faulty_prints("pepper").mended_prints("Salt & pepper"),
        Example::new("Open 24/7", r"Open 24\/7").faulty_prints("NaN").mended_prints("Open 24/7"),
        Example::new("Total: 2 + 3", "Total: (2 + 3)").faulty_prints("Total: 23").mended_prints("Total: 5"),
    ],
};

/// The most telling kind of item in an operand, the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Operand {
    Empty,
    /// Anything that code would compute with.
    Code,
    /// A variable that may hold text.
    Variable,
    Integer,
    /// A variable or a call that is certain to give text.
    TextValue,
    /// Strings and escapes.
    Quoted,
    /// Only `\s`, as in the separator `\s+\s`.
    Space,
    /// One bare word or mark.
    Word,
    /// Bare text among other items.
    Phrase,
}

/// Whether the operators of `operation` stand in prose, where the writer surely meant them to print.
pub fn is_operator_in_prose(file: &File, operation: ast::Operation<'_>) -> bool {
    offender(file, operation, Place::Code).is_some_and(|(_, severity)| severity == Severity::Warning)
}

/// Returns whether it was reported, together with the operations that are its operands.
pub(super) fn check(context: &mut Context<'_>, operation: ast::Operation<'_>, place: Place) -> bool {
    let file = context.file;
    let Some((operator, severity)) = offender(file, operation, place) else { return false };
    let mut parts = Vec::new();
    flatten(operation.syntax(), &mut parts);
    let (sum, choice) = (compute(file, &parts), choose(operation));
    let is_plain = severity == Severity::Warning && sum.is_none() && !parts.iter().any(|part| part.kind() == K::Bar);

    let diagnostic = context.report(&RULE, operator.range(), message(file, operator, outcome(file, operation, place)));
    diagnostic.at_most(severity);
    if let Some(edits) = choice {
        diagnostic.fix("Make it a block of choices", edits);
    }
    let (title, edits) = (format!("Print the `{}`", operator.text()), print_marks(file, &parts));
    if is_plain {
        diagnostic.safe_fix(title, edits)
    } else {
        diagnostic.fix(title, edits)
    };
    if let Some(edits) = sum {
        diagnostic.fix("Compute it in parentheses", edits);
    }
    report_other_lines(context, operation, operator, &parts);
    true
}

/// An operation runs on across line ends, so one may hold the marks of a whole story.
fn report_other_lines(
    context: &mut Context<'_>,
    operation: ast::Operation<'_>,
    first: Token<'_>,
    parts: &[Element<'_>],
) {
    let (file, mut certain, mut unvisited) = (context.file, FxHashSet::default(), vec![operation]);
    while let Some(operation) = unvisited.pop() {
        let warnings = verdicts(file, operation, Place::Code).filter(|&(_, severity)| severity == Severity::Warning);
        certain.extend(warnings.map(|(operator, _)| operator.range()));
        let inner =
            operation.operands().filter_map(|operand| ast::Operation::cast(operand.syntax().node(K::Operation)?));
        unvisited.extend(inner.filter(|&inner| has_marks(inner)));
    }
    let lines = parts.split(|&part| ends_line(part));
    for line in lines.filter(|line| line.iter().all(|part| part.range() != first.range())) {
        let Some(operator) = line.iter().find(|part| certain.contains(&part.range())).and_then(|it| it.into_token())
        else {
            continue;
        };
        let (title, edits) = (format!("Print the `{}`", operator.text()), print_marks(file, line));
        context.report(&RULE, operator.range(), message(file, operator, None)).fix(title, edits);
    }
}

/// Comparisons are keywords, which nobody writes by accident.
pub(super) fn has_marks(operation: ast::Operation<'_>) -> bool {
    operation.operators().next().is_some_and(|operator| !operator.kind().is_keyword())
}

fn offender<'a>(file: &File, operation: ast::Operation<'a>, place: Place) -> Option<(Token<'a>, Severity)> {
    verdicts(file, operation, place).min_by_key(|&(_, severity)| severity).or_else(|| figure(file, operation, place))
}

fn verdicts<'a>(
    file: &File,
    operation: ast::Operation<'a>,
    place: Place,
) -> impl Iterator<Item = (Token<'a>, Severity)> {
    let mut operands = operation.operands().map(|operand| classify(file, operand));
    let mut left = operands.next().unwrap_or(Operand::Empty);
    operation.operators().zip(operands).filter_map(move |(operator, right)| {
        Some((operator, judge(std::mem::replace(&mut left, right), operator.kind(), right, place)?))
    })
}

fn judge(left: Operand, operator: K, right: Operand, place: Place) -> Option<Severity> {
    use Operand::*;
    let (least, most) = (left.min(right), left.max(right));
    let is_certain = match operator {
        _ if least == Space && most == Space && !operator.is_keyword() => true,
        K::Slash | K::Percent | K::Minus | K::DoubleStar => most >= TextValue,
        K::Star => right >= TextValue || left == Phrase,
        K::Caret => most >= Word,
        K::Bar => left >= Word,
        K::Ampersand => left >= Word || right >= Word && matches!(left, Integer | TextValue),
        K::Plus => most == Phrase || least == Word && place == Place::Output,
        _ => return None,
    };
    let is_likely = match operator {
        K::Ampersand => place == Place::Output && (left == Variable && right >= Word || least == TextValue),
        K::Plus => least == Word || most == Word && place == Place::Output,
        _ => false,
    };
    if is_certain { Some(Severity::Warning) } else { is_likely.then_some(Severity::Info) }
}

/// `24/7` and `12/25/2020`: whole numbers and slashes with no space between.
fn figure<'a>(file: &File, operation: ast::Operation<'a>, place: Place) -> Option<(Token<'a>, Severity)> {
    let slash = operation.operators().next().filter(|operator| operator.kind() == K::Slash)?;
    let source = &file.text[operation.syntax().trimmed_range()];
    let mut numbers = source.split('/').map(|number| number.parse::<u32>().ok());
    let (dividend, divisor) = (numbers.next()??, numbers.next()??);
    let is_date = numbers.try_fold(false, |_, number| number.map(|_| true))?;
    let is_exact = dividend.checked_rem(divisor) == Some(0) && dividend != divisor;
    match place {
        _ if is_date => Some((slash, Severity::Warning)),
        Place::Output => Some((slash, if is_exact { Severity::Info } else { Severity::Warning })),
        Place::Value if !is_exact => Some((slash, Severity::Info)),
        _ => None,
    }
}

fn classify(file: &File, operand: ast::Sequence<'_>) -> Operand {
    let kinds = operand.syntax().solid_children().filter(|item| !matches!(item.kind(), K::Hint | K::Sink));
    let (count, most) =
        kinds.fold((0, Operand::Empty), |(count, most), item| (count + 1, most.max(kind_of(file, item))));
    match most {
        Operand::Word if count > 1 => Operand::Phrase,
        Operand::Space if count > 1 => Operand::Quoted,
        _ => most,
    }
}

fn kind_of(file: &File, item: Element<'_>) -> Operand {
    match (item.kind(), Item::from(item)) {
        (K::Text, _) => Operand::Word,
        (K::Escape, Item::Token(escape)) if escape.text() == r"\s" => Operand::Space,
        (K::String | K::Escape, _) => Operand::Quoted,
        (K::Integer, _) => Operand::Integer,
        (_, Item::Operation(inner)) if is_operator_in_prose(file, inner) => Operand::Phrase,
        (K::Accessor | K::Call | K::Block, _) => match edge::edge(file, item, Side::Start) {
            Edge::Written(_) if is_always_worded(item) => Operand::Word,
            Edge::Value(Type::Text) => Operand::TextValue,
            Edge::Value(Type::Unknown) if item.kind() == K::Accessor => Operand::Variable,
            _ => Operand::Code,
        },
        _ => Operand::Code,
    }
}

/// A block with an empty choice is a fair condition, as in `{yes|} | no`.
fn is_always_worded(block: Element<'_>) -> bool {
    let is_worded =
        |choice: ast::BlockElement<'_>| choice.content().is_some_and(|it| it.syntax().token(K::Text).is_some());
    block.into_node().and_then(ast::Block::cast).is_some_and(|block| block.elements().all(is_worded))
}

fn outcome(file: &File, operation: ast::Operation<'_>, place: Place) -> Option<String> {
    let verb = if place == Place::Output { "prints" } else { "gives" };
    let text = printed::printed(Element::Node(operation.syntax()), file.dialect)?;
    Some(if text.is_empty() { format!("this {verb} nothing") } else { format!("this {verb} `{text}`") })
}

fn message(file: &File, operator: Token<'_>, outcome: Option<String>) -> String {
    let (action, in_general) = match operator.kind() {
        K::Ampersand => ("means \"and\"", "only one side is kept"),
        K::Bar => ("means \"or\" outside a block", "only one side is kept"),
        K::Caret => ("means \"exclusive or\"", "both sides turn into `@true` or `@false`"),
        K::Plus => ("adds", "it vanishes with the spaces around it"),
        K::Minus => ("subtracts", "the text around it is lost"),
        K::Star => ("multiplies", "the text around it is lost or repeated"),
        K::Slash => ("divides", "the text around it is lost"),
        K::Percent => ("takes a remainder", "the text around it is lost"),
        _ => ("raises to a power", "the text around it is lost"),
    };
    let outcome = outcome.as_deref().unwrap_or(in_general);
    let mark = operator.text();
    format!("`{mark}` {action}, so {outcome}; write `{}` to print it", escape::escaped(mark, file.dialect))
}

/// The operators and their operands' children, in source order.
fn flatten<'a>(node: Node<'a>, parts: &mut Vec<Element<'a>>) {
    for child in node.children() {
        match child.into_node() {
            Some(inner) if inner.kind() == K::Sequence || ast::Operation::cast(inner).is_some_and(has_marks) => {
                flatten(inner, parts);
            }
            _ => parts.push(child),
        }
    }
}

fn is_operator(part: Element<'_>) -> bool {
    part.kind().precedence().is_some()
}

fn print_marks(file: &File, parts: &[Element<'_>]) -> Vec<Edit> {
    let (mut edits, mut is_text) = (Vec::new(), false);
    for (index, &part) in parts.iter().enumerate() {
        if is_operator(part) {
            if let [.., item, blank] = parts[..index]
                && blank.kind() == K::Whitespace
                && !edge::is_silent(file, item)
                && !(escape::takes_space_after(file, item) && (is_text || item.kind() == K::Block))
            {
                edits.push(Edit::replace(blank.range(), r"\s"));
            }
            edits.push(escape::escape(file, part.range()));
            edits.extend(escape::keep_space_after(file, parts[index + 1..].iter().copied()));
        }
        is_text |= is_operator(part) || part.kind() == K::Hint || edge::starts_text(part);
    }
    edits
}

/// Parentheses around arithmetic that stands in a sentence, as in `Total: <a> + <b>`.
fn compute(file: &File, parts: &[Element<'_>]) -> Option<[Edit; 2]> {
    let solid: Vec<_> = parts.iter().copied().filter(|part| !part.kind().is_trivia()).collect();
    let first = solid.iter().position(|&part| is_operator(part))?.checked_sub(1)?;
    let last = solid.iter().rposition(|&part| is_operator(part))? + 1;
    let sum = solid.get(first..=last)?;
    let fits = |(index, &part): (usize, &Element<'_>)| match index % 2 {
        0 => matches!(edge::edge(file, part, Side::Start), Edge::Value(Type::Number | Type::Unknown) | Edge::Perhaps),
        _ => matches!(part.kind(), K::Plus | K::Minus | K::Star | K::Slash | K::Percent | K::DoubleStar),
    };
    let range = sum[0].range().cover(sum[sum.len() - 1].range());
    let is_figure = file.text[range].bytes().all(|byte| byte.is_ascii_digit() || byte == b'/');
    if sum.len() == solid.len() || is_figure || !sum.iter().enumerate().all(fits) {
        return None;
    }
    let is_spaced = file.text[range.end().into()..].starts_with(' ');
    let needs_hint = is_spaced && !solid[..first].iter().any(|&part| part.kind() == K::Hint || edge::starts_text(part));
    Some([Edit::insert(range.start(), if needs_hint { "`(" } else { "(" }), Edit::insert(range.end(), ")")])
}

fn choose(operation: ast::Operation<'_>) -> Option<[Edit; 2]> {
    let is_plain = |operand: ast::Sequence<'_>| operand.syntax().node(K::Operation).is_none();
    let is_choice = operation.operators().next()?.kind() == K::Bar && operation.operands().all(is_plain);
    let range = operation.syntax().trimmed_range();
    is_choice.then(|| [Edit::insert(range.start(), "{"), Edit::insert(range.end(), "}")])
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect;

    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn each_line_of_a_story_gets_its_own_finding() {
        let story = check(&RULE, "Save 10«%» now\\n\nSwords «+» shields\\n\nhe«/»she/it");
        assert!(story.diagnostics[0].message.contains("takes a remainder"));
        let fixed =
            crate::text::apply("Save 10% now\\n\nSwords + shields\\n\nhe/she/it", &story.diagnostics[2].fixes[0].edits);
        assert!(fixed.ends_with(r"he\/she\/it") && fixed.contains("10% now"), "{fixed}");
    }

    #[test]
    fn every_operator_says_what_it_prints_and_can_be_printed() {
        for (marked, output, mended) in [
            ("Fish «&» chips", "chips", r#"Fish "&" chips"#),
            ("R«&»D", "D", r#"R"&"D"#),
            ("he«/»she/they", "NaN", r"he\/she\/they"),
            ("50«%» off", "NaN", r"50\% off"),
            ("Tom «+» Jerry", "TomJerry", r"Tom \+ Jerry"),
            ("x«^»2", "@false", r"x\^2"),
            ("he *sighs deeply«*» again", "NaN", r"he *sighs deeply\* again"),
            ("10 «-» many", "NaN", r"10\s\- many"),
            ("24«/»7", "3", r"24\/7"),
            ("12«/»25/2020", "0", r"12\/25\/2020"),
            ("he/she «&» I", "NaN", r#"he\/she "&" I"#),
        ] {
            let checked = check(&RULE, marked);
            checked.says(&format!("prints `{output}`")).prints(output).has_severity(Severity::Warning);
            checked.fixed("Print", mended).prints(&checked.file.text);
            assert!(checked.diagnostics[0].fixes[0].is_safe, "{marked}");
        }
        check(&RULE, "so «**»very** bold").says("prints nothing").prints("");
    }

    #[test]
    fn text_is_found_wherever_it_stands() {
        for marked in
            ["{a «&» b|c}", "[upper: he«/»she]", "<$a = 5«%» off><a>", "(: R«&»D)", "{a|b}«/»{c|d}", r"[sep: \s«+»\s]"]
        {
            check(&RULE, marked).has_severity(Severity::Warning);
        }
        check(&RULE, "<$a = he><$b = she><a>«/»<b>").says("the text around it is lost");
        check(&RULE, "<$hours = 24«/»7><hours>").says("gives `3`").has_severity(Severity::Info);
        check(&RULE, "see http:«/»/a.example/b").fixed("Print", r"see http:\/\/a.example\/b");
    }

    #[test]
    fn a_fix_keeps_the_spaces_around_the_mark() {
        let checked = check(&RULE, "<$n = Ada><n> «&» co [upper: x] & [upper: bo]");
        checked.fixed("Print", r#"<$n = Ada><n>\s"&" co [upper: x] "&"\s[upper: bo]"#);
        check(&RULE, r#"a"("«&»")""#).fixed("Print", r#"a"("<>"&"<>")""#).prints("a(&)");
    }

    #[test]
    fn other_readings_are_offered_and_never_applied_unasked() {
        let body = check(&RULE, "[$drink] {tea«|»tea}[drink]");
        body.offers(&["Make it a block of choices", "Print the `|`"]).fixed("block", "[$drink] {{tea|tea}}[drink]");
        let sum = check(&RULE, "Total: 2 «+» 3 coins");
        sum.offers(&["Print the `+`", "Compute it in parentheses"]);
        sum.fixed("Compute", "Total: (2 + 3) coins").prints("Total: 5 coins");
        check(&RULE, "6 «/» 2 each").fixed("Compute", "`(6 / 2) each").prints("3 each");
        check(&RULE, r"6 «/» 2\n").fixed("Compute", r"(6 / 2)\n").prints("3\n");
    }

    #[test]
    fn code_is_left_alone() {
        for sound in [
            "Score: (10/4) and (2 + 3)",
            "10 / 4",
            "<$half = 10/2><half>",
            "ha * 3",
            r#""-" * 20"#,
            r#""a" + "b""#,
            "[$f: name] {<name> | stranger}[f: <>]",
            "<$ready = @true><ready> & yes | no",
            "[$f: a; b] {<a> @eq yes & <b> @eq no}[f: 1; 2]",
            "{yes|} | no",
            "2*3 is well-known",
        ] {
            check(&RULE, sound);
        }
        Fixture::new("Fish & chips 24/7").dialect(Dialect::Alpha22).check(&RULE);
    }
}
