//! From `rant` to `ranty`, which multiplies nested blocks out and so changes their odds.

use rant_syntax::{
    Dialect, Element, Node, Parse, SyntaxKind as K, TextRange, Token,
    ast::{self, AstNode},
    parse,
};

use super::{Loss, Migration};
use crate::{
    analysis::library::Library,
    text::{Edit, apply},
};

pub fn migrate(text: &str, source: &Parse) -> Migration {
    let mut plan = Plan { attributes_travel: attributes_travel(source.root()), ..Plan::default() };
    plan.visit(source.root());
    let Plan { mut edits, hints, mut losses, .. } = plan;
    let mut migrated = apply(text, &edits);
    if changed_space(source, &migrated).is_some() {
        edits.splice(..0, hints);
        migrated = apply(text, &edits);
        losses
            .extend(changed_space(source, &migrated).map(|range| Loss::new(range, "this prints differently in ranty")));
    }
    Migration { text: migrated, dialect: Dialect::Ranty, losses }
}

#[derive(Default)]
struct Plan {
    /// Some attribute is set for a block in another sequence, so any block may have one waiting.
    attributes_travel: bool,
    edits: Vec<Edit>,
    /// A group hides its text from the block around it. These restore that, if it makes a difference.
    hints: Vec<Edit>,
    losses: Vec<Loss>,
}

impl Plan {
    fn visit(&mut self, node: Node<'_>) {
        if let Some(element) = ast::BlockElement::cast(node) {
            self.keep_odds(element);
        }
        if let Some(path) = ast::Path::cast(node) {
            path.root_name().inspect(|&name| self.library_name(name));
        }
        let mut previous = None;
        for child in node.children() {
            self.adjacent(node, previous, child);
            child.into_node().inspect(|&child| self.visit(child));
            previous = Some(child);
        }
    }

    fn keep_odds(&mut self, element: ast::BlockElement<'_>) {
        let has_choices = |block: &ast::Block<'_>| !block.is_protected() && block.elements().nth(1).is_some();
        let (Some(content), blocks) = (element.content(), element.inner_blocks().filter(has_choices)) else { return };
        let blocks: Vec<_> = blocks.collect();
        if blocks.is_empty() {
            return;
        }
        // A protected block ignores the attributes that wait for it, and a `@return` from it leaves them protected.
        let returns = |block: &ast::Block<'_>| block.syntax().descendants().any(|inner| inner.kind() == K::ReturnKw);
        if self.attributes_travel || content.syntax().nodes().any(sets_attribute) || blocks.iter().any(returns) {
            return self.group(content);
        }
        self.edits.extend(blocks.iter().map(|block| Edit::insert(block.range().start(), "@")));
    }

    /// Ranty does not look into a group, which opens no scope and gives the value that the element would.
    fn group(&mut self, content: ast::Sequence<'_>) {
        let items = || content.syntax().solid_children().filter(|item| !matches!(item.kind(), K::Metadata | K::Jump));
        let (Some(first), Some(last)) = (items().next(), items().next_back()) else { return };
        self.edits.push(Edit::insert(first.range().start(), "("));
        let is_punctuation =
            |mark: &Token<'_>| mark.text() == ";" || mark.text() == ":" && mark.range() == first.range();
        let marks = content.syntax().tokens().filter(is_punctuation);
        self.edits.extend(marks.map(|mark| Edit::replace(mark.range(), format!("[cat: \"{}\"]", mark.text()))));
        self.edits.push(Edit::insert(last.range().end(), ")"));
        if is_text(content) {
            self.hints.push(Edit::insert(first.range().start(), "`"));
        }
    }

    fn adjacent(&mut self, parent: Node<'_>, previous: Option<Element<'_>>, next: Element<'_>) {
        let (Some(previous), Some(node)) = (previous, next.into_node()) else { return };
        let starts_with_equals = || {
            node.tokens()
                .next()
                .is_some_and(|first| first.text() == "=" && first.range().start() == previous.range().end())
        };
        if previous.kind() == K::Question && parent.kind() != K::Sequence && starts_with_equals() {
            self.edits.push(Edit::insert(previous.range().end(), " "));
        }
        let edits_output = |block: ast::Block<'_>| block.elements().any(|element| element.edit_name().is_some());
        if matches!(previous.kind(), K::Space | K::MovedSpace) && ast::Block::cast(node).is_some_and(edits_output) {
            self.losses.push(Loss::new(node.range(), "in ranty, `@edit` does not receive the space before its block"));
        }
    }

    fn library_name(&mut self, name: Token<'_>) {
        let reason = match name.text() {
            "RANT_VERSION" => {
                self.edits.push(Edit::replace(name.range(), "RANTY_VERSION"));
                "ranty has another version number"
            }
            "BUILD_VERSION" => "ranty has another version number",
            "set-proto" => "in ranty, a map inherits the keys of its prototype",
            "sel-frozen" => "in ranty, `sel-frozen` takes no second argument",
            _ => return,
        };
        self.losses.push(Loss::new(name.range(), reason));
    }
}

fn sets_attribute(node: Node<'_>) -> bool {
    let callee = || Some(ast::Call::cast(node)?.steps().next_back()?.path()?.sole_name()?.text());
    callee().and_then(|name| Library::of(Dialect::Rant).get(name)).is_some_and(|entry| entry.effects.sets_attribute)
}

fn attributes_travel(root: Node<'_>) -> bool {
    let takes_attributes = |node: Node<'_>| ast::Block::cast(node).is_some_and(|block| !block.is_protected());
    let leaves_attribute =
        |sequence: Node<'_>| sequence.nodes().rev().take_while(|&item| !takes_attributes(item)).any(sets_attribute);
    root.descendants().filter_map(Element::into_node).filter(|node| node.kind() == K::Sequence).any(leaves_attribute)
}

fn is_text(sequence: ast::Sequence<'_>) -> bool {
    let has_text = |block: ast::Block<'_>| block.elements().filter_map(ast::BlockElement::content).any(is_text);
    let mut is_sunk = false;
    sequence.syntax().children().any(|item| {
        let was_sunk = std::mem::replace(&mut is_sunk, item.kind() == K::Sink);
        match (item.kind(), ast::Item::from(item)) {
            (K::Text, ast::Item::Token(word)) => !matches!(word.text(), ":" | ";"),
            (K::Escape | K::Hint | K::Space | K::MovedSpace, _) => true,
            (K::String, _) => !was_sunk,
            (_, ast::Item::Block(block)) => !was_sunk && has_text(block),
            (_, ast::Item::Conditional(conditional)) => {
                conditional.branches().filter_map(ast::Branch::block).any(has_text)
            }
            _ => false,
        }
    })
}

/// The first space or dash that the migrated text reads differently.
fn changed_space(source: &Parse, migrated: &str) -> Option<TextRange> {
    fn printing(parse: &Parse) -> impl Iterator<Item = Element<'_>> {
        parse.root().descendants().filter(|token| matches!(token.kind(), K::Space | K::MovedSpace | K::Dash | K::Minus))
    }
    let result = parse(migrated, Dialect::Ranty);
    let mut after = printing(&result);
    let changed = printing(source).find(|token| after.next().is_none_or(|other| other.kind() != token.kind()));
    changed.map(Element::range).or_else(|| after.next().map(|_| TextRange::default()))
}
