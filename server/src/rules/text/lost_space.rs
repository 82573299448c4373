use rant_syntax::{
    Element, Node, SyntaxKind as K, TextRange, TextSize, Token,
    ast::{self, AccessorPart, AstNode, Item, Reach},
};

use super::{
    edge::{self, Edge, Side},
    escape,
    walk::{Place, Seam, Spot},
};
use crate::{
    analysis::{File, library::Type},
    rules::{Context, Example, Fix, Rule, Severity},
    text::Edit,
};

pub(super) static RULE: Rule = Rule {
    code: "lost-space",
    severity: Severity::Warning,
    summary: "A space between printed words that does not print",
    explanation: r"Spaces count only after a sequence's first word, and never before a call, beside a block without
        words, or at either end of a choice. A backtick before a getter, call or block makes it count as a word, and
        `@text` on its definition does so for every use. `\s` always prints a space, and `~` says that none is wanted.

        Where the values may be lists, numbers to add up, or nothing at all, the finding is `info`.",
    examples: &[
        Example::new("<$who = Ida><who> nods", "<$who = Ida>`<who> nods")
            .faulty_prints("Idanods")
            .mended_prints("Ida nods"),
        Example::new("Go [upper: now]!", "Go `[upper: now]!").faulty_prints("GoNOW !").mended_prints("Go NOW!"),
        Example::new("3 coins", r"3\scoins").faulty_prints("3coins").mended_prints("3 coins"),
    ],
};

const SPELL_OUT: &str = r"Write the space as `\s`";

/// Returns whether the space was reported.
pub(super) fn check(context: &mut Context<'_>, seam: &Seam<'_>) -> bool {
    let file = context.file;
    if file.dialect.is_old() {
        return false;
    }
    let (left, right) = (edge::edge(file, seam.left, Side::End), edge::edge(file, seam.right, Side::Start));
    if edge::is_colon(seam.right) {
        check_colon(context, seam);
        return false;
    }
    let Some(severity) = judge(seam, left, right) else { return false };
    let hinted = items_to_hint(file, seam);
    let outcome = match (left, right) {
        (Edge::Value(Type::Number), Edge::Value(Type::Number)) => {
            "the numbers around it are added up or run together".into()
        }
        _ => format!("{} runs into {}", name(file, seam.left), name(file, seam.right)),
    };
    let advice = match hinted[..] {
        [] => r"write it as `\s`".into(),
        [item] => format!("put a backtick before {}", name(file, item)),
        _ => "put a backtick before both".into(),
    };
    let mut fixes = fixes(file, seam, &hinted);
    let is_in_prose = [left, right].iter().any(|it| matches!(it, Edge::Written(_)));
    // The space after a conditional may belong inside its branch.
    fixes[0].is_safe = severity == Severity::Warning && is_in_prose && seam.left.kind() != K::Conditional;
    let message = format!("this space does not print, so {outcome}; {advice}");
    context.report(&RULE, seam.blank.range(), message).at_most(severity).fixes = fixes;
    true
}

fn judge(seam: &Seam<'_>, left: Edge, right: Edge) -> Option<Severity> {
    use Edge::*;
    let both = |kind| seam.left.kind() == kind && seam.right.kind() == kind;
    let any = |kind| seam.left.kind() == kind || seam.right.kind() == kind;
    let is_certain = match (left, right) {
        (Apart | Silent, _) | (_, Apart | Silent) => return None,
        (Written('(' | '[' | '$' | '-' | '/'), _) | (_, Written(',' | '.' | '!' | '?' | ':' | ';' | ')' | ']')) => {
            return None;
        }
        (Written(letter), _) | (_, Written(letter)) if edge::is_unspaced(letter) => return None,
        // Such a call may well set the block's attributes, and blocks with calls between them may be branches.
        (Perhaps, _) if seam.right.kind() == K::Block => return None,
        _ if both(K::Block) && !seam.is_direct => return None,
        (Written(_), Perhaps) | (Perhaps, Written(_)) => false,
        (Written(_), _) | (_, Written(_)) => !any(K::String) && !any(K::Escape),
        _ if !seam.is_direct => return None,
        (Value(Type::List | Type::Bool), _) | (_, Value(Type::List | Type::Bool)) => return None,
        (Value(Type::Text), Perhaps) | (Perhaps, Value(Type::Text)) => false,
        (Value(Type::Text), _) | (_, Value(Type::Text)) => true,
        (Value(Type::Number), Value(Type::Number)) if seam.place == Place::Output || both(K::Integer) => false,
        (Value(Type::Unknown), Value(_)) | (Value(_), Value(Type::Unknown)) if both(K::Accessor) => false,
        _ => return None,
    };
    Some(if is_certain { Severity::Warning } else { Severity::Info })
}

/// A space before a colon or a semicolon moves behind it, which spoils smileys and French.
fn check_colon(context: &mut Context<'_>, seam: &Seam<'_>) {
    if seam.left.kind() != K::Text || !seam.is_text || !seam.is_direct || seam.blank.kind() != K::Whitespace {
        return;
    }
    let (file, range) = (context.file, seam.right.range());
    let is_moved = file.text[range.end().into()..].starts_with(|c: char| !c.is_whitespace());
    let mark = &file.text[range];
    let message = format!("a space before `{mark}` does not print there; write `\\{mark}` to keep it");
    context
        .report(&RULE, seam.blank.range(), message)
        .at_most(if is_moved { Severity::Warning } else { Severity::Info })
        .fix(format!("Escape the `{mark}`"), [escape::escape(file, range)]);
}

/// The spaces that are lost within an item.
#[inline]
pub(super) fn check_inside(context: &mut Context<'_>, node: Node<'_>, spot: &Spot<'_>) {
    match Item::from(Element::Node(node)) {
        _ if context.file.dialect.is_old() => {}
        Item::NegativeNumber(_) if spot.previous.is_some() => check_sign(context, node),
        Item::Call(_) if context.file.text[node.range()].ends_with(" , ]") => {
            let blank = TextRange::at(node.range().end() - TextSize::of(" ]"), 1.into());
            let message = r"a space at the end of an argument does not print; write it as `\s`";
            context.report(&RULE, blank, message).at_most(Severity::Info).fix(SPELL_OUT, [Edit::replace(blank, r"\s")]);
        }
        Item::Block(block) => {
            let touches = |word: Option<Element<'_>>| {
                word.is_some_and(|word| word.range().intersect(node.range()).is_some() && edge::is_word(word))
            };
            for (side, word) in [(Side::Start, spot.previous), (Side::End, spot.rest.clone().next())] {
                if touches(word) {
                    check_choices(context, block, side);
                }
            }
        }
        _ => {}
    }
}

fn check_sign(context: &mut Context<'_>, number: Node<'_>) {
    let (Some(sign), Some(blank)) = (number.token(K::Minus), number.token(K::Whitespace)) else { return };
    let message = r"this space does not print, as the dash becomes the number's minus sign; write `\-`";
    let edit = escape::escape(context.file, sign.range());
    context.report(&RULE, blank.range(), message).safe_fix("Escape the `-`", [edit]);
}

/// `{very |}good`: a space that is meant to come and go with its choice.
fn check_choices(context: &mut Context<'_>, block: ast::Block<'_>, side: Side) {
    let other_side = if side == Side::Start { Side::End } else { Side::Start };
    let contents = || block.elements().filter_map(ast::BlockElement::content);
    let outermost = if side == Side::Start { contents().next() } else { contents().next_back() };
    let is_layout = contents().any(|content| padding(content, other_side).is_some());
    let is_optional = contents().any(|content| content.range().is_empty());
    if is_layout || !is_optional && outermost.and_then(|content| padding(content, side)).is_none() {
        return;
    }
    for blank in contents().filter(|it| it.syntax().children().any(edge::is_word)).filter_map(|it| padding(it, side)) {
        let message = r"a space at the edge of a choice does not print, so the words run together; write it as `\s`";
        context.report(&RULE, blank.range(), message).safe_fix(SPELL_OUT, [Edit::replace(blank.range(), r"\s")]);
    }
}

fn padding(content: ast::Sequence<'_>, side: Side) -> Option<Token<'_>> {
    let mut children = content.syntax().children();
    if side == Side::Start { children.next() } else { children.next_back() }?
        .into_token()
        .filter(|it| it.kind() == K::Whitespace)
}

fn name(file: &File, item: Element<'_>) -> String {
    let source = &file.text[item.range()];
    match item.kind() {
        _ if source.len() <= 24 && super::printed::is_quotable(source) => format!("`{source}`"),
        K::Call => "the call".into(),
        K::Accessor => "the variable".into(),
        K::Block | K::AttributeBlock | K::Conditional => "the block".into(),
        _ => "the text".into(),
    }
}

/// Empty if backticks cannot bring the space back.
fn items_to_hint<'a>(file: &File, seam: &Seam<'a>) -> Vec<Element<'a>> {
    let is_after_text = escape::takes_space_after(file, seam.left) && (seam.is_text || seam.left.kind() == K::Block);
    let needs = [(seam.left, !is_after_text), (seam.right, !escape::takes_space_before(file, seam.right))];
    let items: Vec<_> = needs.into_iter().filter_map(|(item, needs_hint)| needs_hint.then_some(item)).collect();
    let takes_hint = |item: &Element<'_>| {
        matches!(item.kind(), K::Accessor | K::Call | K::Block | K::Group) && !escape::is_hinted(file, *item)
    };
    let is_possible = seam.is_direct && seam.blank.kind() == K::Whitespace && items.iter().all(takes_hint);
    if is_possible { items } else { Vec::new() }
}

fn fixes(file: &File, seam: &Seam<'_>, hinted: &[Element<'_>]) -> Vec<Fix> {
    // The opener is replaced so that two fixes which hint the same item overlap.
    let hint = |item: &Element<'_>| {
        let opener = TextRange::at(item.range().start(), 1.into());
        Edit::replace(opener, format!("`{}", &file.text[opener]))
    };
    let marked = if let [item] = hinted { mark_definition(file, *item) } else { None };
    let fixes = [
        (!hinted.is_empty()).then(|| ("Add a backtick".to_owned(), hinted.iter().map(hint).collect())),
        Some((SPELL_OUT.to_owned(), spell_out(file, seam))),
        marked.map(|(name, edit)| (format!("Mark `{name}` as `@text`"), vec![edit])),
    ];
    fixes.into_iter().flatten().map(|(title, edits)| Fix { title, file: None, edits, is_safe: false }).collect()
}

/// An earlier space between the two would print as well, so it goes.
fn spell_out(file: &File, seam: &Seam<'_>) -> Vec<Edit> {
    let after_left = &file.text[TextRange::new(seam.left.range().end(), seam.right.range().start())];
    let first = TextRange::at(seam.left.range().end(), (after_left.find(|c| c != ' ').unwrap_or(0) as u32).into());
    let is_earlier = !first.is_empty() && first.end() <= seam.blank.range().start() && !seam.is_direct;
    let deletion = is_earlier.then(|| Edit::delete(first));
    deletion.into_iter().chain([Edit::replace(seam.blank.range(), r"\s")]).collect()
}

fn mark_definition<'a>(file: &File, item: Element<'a>) -> Option<(&'a str, Edit)> {
    let path = match Item::from(item) {
        Item::Call(call) => call.steps().next_back()?.path()?,
        Item::Accessor(accessor) if let Some(AccessorPart::Getter(getter)) = accessor.parts().next() => {
            getter.path()?
        }
        _ => return None,
    };
    let name = path.sole_name().filter(|_| path.reach() == Reach::Local)?;
    let definition = file.own_def(file.reference_at(name.range().start())?.definition()?.in_this_file()?);
    if definition.reach != Reach::Local || definition.is_text || definition.range.start() > name.range().start() {
        return None;
    }
    let (_, ancestors) = file.parse.root().token_at(definition.range.start())?;
    let owner = ancestors.into_iter().rfind(|node| node.kind() != K::Path)?;
    let edit = match owner.kind() {
        K::Definition | K::Parameter => Edit::insert(owner.range().start(), "@text "),
        K::Function => Edit::insert(owner.node(K::Body)?.range().start(), "@text "),
        _ => return None,
    };
    Some((name.text(), edit))
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect;

    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn each_fix_brings_the_space_back() {
        let getter = check(&RULE, "<$n = Ada><n>« »waves");
        getter.says("`<n>` runs into `waves`").prints("Adawaves");
        getter.offers(&["Add a backtick (safe)", SPELL_OUT, "Mark `n` as `@text`"]);
        getter.fixed("backtick", "<$n = Ada>`<n> waves").prints("Ada waves");
        getter.fixed("Write", r"<$n = Ada><n>\swaves").prints("Ada waves");
        getter.fixed("Mark", "<@text $n = Ada><n> waves").prints("Ada waves");
        let call = check(&RULE, "[$who] {Ada}Hi« »[who]!");
        call.prints("HiAda !").fixed("Mark", "[$who] @text {Ada}Hi [who]!").prints("Hi Ada!");
        let parameter = check(&RULE, "[$f: n] {<n>« »waves}[f: Bo]");
        parameter.fixed("Mark", "[$f: @text n] {<n> waves}[f: Bo]").prints("Bo waves");
    }

    #[test]
    fn every_kind_of_neighbour() {
        for (marked, title, mended, output) in [
            ("[upper: a]« »[upper: b]", "backtick", "`[upper: a] `[upper: b]", "A B"),
            ("It is« »{1|1}« »now", "backtick", "It is `{1|1} now", "It is 1 now"),
            ("(2 + 3)« »men", "backtick", "`(2 + 3) men", "5 men"),
            ("<$a = A><a>« »<a> <a>", "backtick", "<$a = A>`<a> <a> <a>", "A A A"),
            ("10« »men", "Write", r"10\smen", "10 men"),
            ("10« »20 30", "Write", r"10\s20 30", "10 20 30"),
            ("a @if 1: {b}« »c", "Write", r"a @if 1: {b}\sc", "a b c"),
            ("a <$b = 1>« »[upper: c]", "Write", r"a<$b = 1>\s[upper: c]", "a C"),
            ("a ## note ##« »b", "Write", r"a ## note ##\sb", "a b"),
            ("fine« »:-D", "Escape", r"fine \:-D", "fine :-D"),
            ("pages 3 -« »5", "Escape", r"pages 3 \- 5", "pages 3 - 5"),
            ("{very« »}good", "Write", r"{very\s}good", "very good"),
            ("[rep: 2][sep: ,« »]{a}", "Write", r"[rep: 2][sep: ,\s]{a}", "a, a"),
            ("Hi{« »you}", "Write", r"Hi{\syou}", "Hi you"),
        ] {
            check(&RULE, marked).fixed(title, mended).prints(output);
        }
    }

    #[test]
    fn what_may_be_code_is_only_info() {
        check(&RULE, "<$a = A><$b = B><a>« »<b>").has_severity(Severity::Warning);
        check(&RULE, "[$f: a; b] {<a>« »<b>}[f: 1; 2]").has_severity(Severity::Info);
        check(&RULE, "Hi« »[host]").has_severity(Severity::Info);
    }

    #[test]
    fn spaces_that_nobody_misses() {
        for sound in [
            "<$n = Ada> Hello, <n>!",
            "It keeps [rep: 2] [sep: \\s] {going}",
            "Hi <$m = 1> there",
            "[$set] {<$/x = 1>}Hi [set] there",
            "<$n = Ada><n> , hi",
            "<$n = Ada><n> ~{s} ~[upper: x] y",
            "<$n = Ada\\s><n> waves",
            "[$line: x] {<x>\\n}[line: a] b",
            "[upper: a] \\n",
            "(: 1) (: 2)",
            "<$a = 1><$b = <a> <a>><b>",
            "<$a = A>[if: 1] {<a>} [else] {<a>}",
            "un{ happy | kind } un{happy | kind} {a | b}c",
            "<$n = 猫><n> です",
        ] {
            check(&RULE, sound);
        }
        Fixture::new("Hi [upper: a] there").dialect(Dialect::Alpha22).check(&RULE);
    }
}
