use rant_syntax::{
    Node, SyntaxKind as K, TextRange,
    ast::{self, AstNode},
};

use super::edge;
use crate::{
    analysis::{Call, Callee, File, odds},
    rules::{Context, Example, Rule, Severity},
    text::Edit,
};

const LIMIT: u64 = 10_000;

pub(super) static RULE: Rule = Rule {
    code: "block-explosion",
    severity: Severity::Warning,
    summary: "A Ranty block that multiplies out to over 10,000 elements",
    explanation:
        "Ranty's compiler replaces a choice that holds blocks by one choice for each way through them, and takes
        time and memory in proportion. A block written `@{…}` is left as it is. Protecting the inner blocks also gives
        each choice of the outer block the same odds, however many ways lead through it.",
    examples: &[Example::new(
        "{{a|b|c|d|e}{a|b|c|d|e}{a|b|c|d|e}{a|b|c|d|e}{a|b|c|d|e}{a|b|c|d|e}}",
        "{@{a|b|c|d|e}@{a|b|c|d|e}@{a|b|c|d|e}@{a|b|c|d|e}@{a|b|c|d|e}@{a|b|c|d|e}}",
    )],
};

/// `block` is not itself multiplied into another.
pub(super) fn check(context: &mut Context<'_>, block: ast::Block<'_>) {
    let Some(count) = explosion(block) else { return };
    let count = if count == u64::MAX { "more than 10^19".to_owned() } else { with_commas(count) };
    let message = format!(
        "Ranty multiplies this block out to {count} elements, which is slow to compile; write its inner blocks as `@{{…}}`"
    );
    let mut edits = Vec::new();
    protect_inner_blocks(context.file, block, &mut edits);
    let opener = block.syntax().token(K::LBrace).map_or(block.range(), |brace| brace.range());
    context.report(&RULE, opener, message).fix("Protect the inner blocks", edits);
}

/// A long list of words is large without any multiplying, and protection would not shrink it.
fn explosion(block: ast::Block<'_>) -> Option<u64> {
    // Each doubling takes three bytes at least.
    let count = Some(block).filter(|block| block.range().len() > 24.into()).map(odds::expanded_count)?;
    (count > LIMIT && count / 2 > written_count(block)).then_some(count)
}

fn written_count(block: ast::Block<'_>) -> u64 {
    let inner = |choice: ast::BlockElement<'_>| {
        choice.inner_blocks().filter(|it| !it.is_protected()).map(written_count).sum::<u64>()
    };
    block.elements().map(|choice| 1 + inner(choice)).sum()
}

/// A protected block ignores the attributes set before it, so those go inside the protection with it.
fn protect_inner_blocks(file: &File, block: ast::Block<'_>, edits: &mut Vec<Edit>) {
    for content in block.elements().filter_map(ast::BlockElement::content) {
        let mut attributes = None;
        for item in content.syntax().solid_children() {
            let inner =
                item.into_node().and_then(|it| ast::Block::cast(it).or_else(|| ast::AttributeBlock::cast(it)?.block()));
            let Some(inner) = inner else {
                let sets =
                    item.into_node().is_some_and(|node| sets_attribute(file, node)) && edge::is_silent(file, item);
                attributes = attributes.or(sets.then(|| item.range().start()));
                continue;
            };
            let start = attributes.take().unwrap_or(item.range().start());
            if inner.multiplies() {
                protect(TextRange::new(start, item.range().end()), inner, edits);
                if explosion(inner).is_some() {
                    protect_inner_blocks(file, inner, edits);
                }
            }
        }
    }
}

fn protect(range: TextRange, block: ast::Block<'_>, edits: &mut Vec<Edit>) {
    match range == block.range() {
        true => edits.push(Edit::insert(range.start(), "@")),
        false => edits.extend([Edit::insert(range.start(), "@{"), Edit::insert(range.end(), "}")]),
    }
}

fn sets_attribute(file: &File, node: Node<'_>) -> bool {
    let sets = |call: &Call| matches!(file.known(call.callee).callee(), Some(Callee::Library(entry)) if entry.effects.sets_attribute);
    node.node(K::AttributeAccess).is_some() || node.kind() == K::Call && file.calls_in(node.range()).iter().any(sets)
}

fn with_commas(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect;

    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn the_outermost_block_is_reported_with_its_count() {
        let (inner, protected) = ("{a|a|a}".repeat(9), "@{a|a|a}".repeat(9));
        let checked = check(&RULE, &format!("«{{»{inner}}}"));
        checked.says("19,683 elements").fixed("Protect", &format!("{{{protected}}}")).prints("aaaaaaaaa");
        check(&RULE, &format!("«{{»x|{{y|{inner}}}}}")).fixed("Protect", &format!("{{x|@{{y|{protected}}}}}"));
        check(&RULE, &format!("{{x|@«{{»{inner}}}}}"));
        check(&RULE, &format!("«{{»{}}}", inner.repeat(9))).says("more than 10^19");
    }

    #[test]
    fn attributes_still_reach_their_block() {
        let (inner, protected) = ("{a|a|a}".repeat(9), "@{a|a|a}".repeat(9));
        let checked = check(&RULE, &format!("«{{»[rep: 2]{{b|b}}@rep 2: {{c|c}}{inner}}}"));
        checked
            .fixed("Protect", &format!("{{@{{[rep: 2]{{b|b}}}}@{{@rep 2: {{c|c}}}}{protected}}}"))
            .prints("bbccaaaaaaaaa");
    }

    #[test]
    fn what_is_not_multiplied_is_left_alone() {
        let inner = "{a|b|c}".repeat(9);
        check(&RULE, &format!("{inner}[$f] {{{inner}}}[f]"));
        check(&RULE, &format!("{{{}}}", "{a|b|c|d|e|f|g|h|i|j}".repeat(4)));
        check(&RULE, &format!("{{{}{{b|c}}}}", "a|".repeat(10_001)));
        Fixture::new(&format!("{{{inner}}}")).dialect(Dialect::Rant).check(&RULE);
    }
}
