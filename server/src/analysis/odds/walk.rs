//! One pass in the order of execution, which totals the weights and follows selectors to the blocks that take them.

use std::{mem, ops::BitOr};

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K,
    ast::{self, AstNode, Block, BlockElement, Segment},
};
use rustc_hash::FxHashMap;

use super::{
    BlockOdds,
    focus::Focus,
    tally::{self, Tally},
    weight,
};
use crate::analysis::library::Library;

pub(super) fn whole(root: Node<'_>, dialect: Dialect) -> Vec<BlockOdds> {
    tally::into_odds(Walk::run(root, dialect, None).blocks)
}

/// The blocks in focus, and some others. `None` if the code that was passed over may matter.
pub(super) fn focused(root: Node<'_>, dialect: Dialect, focus: Focus) -> Option<Vec<BlockOdds>> {
    let walk = Walk::run(root, dialect, Some(focus));
    (!walk.selector_meets_function).then(|| tally::into_odds(walk.blocks))
}

/// Which selector may be waiting for the next block.
#[derive(Clone, Copy)]
struct Waiting {
    own: bool,
    /// The one that was waiting when the enclosing function was called.
    callers: bool,
}

impl Waiting {
    const NONE: Self = Self { own: false, callers: false };
    const OWN: Self = Self { own: true, callers: false };
    const CALLERS: Self = Self { own: false, callers: true };
}

impl BitOr for Waiting {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { own: self.own || other.own, callers: self.callers || other.callers }
    }
}

/// What a waiting selector is handed to.
#[derive(Clone, Copy)]
enum Taker {
    Block(usize),
    Function(usize),
}

struct Function {
    leaves: Waiting,
    /// What takes the caller's selector.
    heirs: Vec<Taker>,
}

struct Walk<'a> {
    dialect: Dialect,
    blocks: Vec<Tally>,
    functions: Vec<Function>,
    /// The latest function of each name or key.
    by_name: FxHashMap<&'a str, usize>,
    waiting: Waiting,
    /// Those of the function being walked.
    heirs: Vec<Taker>,
    focus: Option<Focus>,
    selector_meets_function: bool,
}

impl<'a> Walk<'a> {
    fn run(root: Node<'a>, dialect: Dialect, focus: Option<Focus>) -> Self {
        let mut walk = Self {
            dialect,
            blocks: Vec::new(),
            functions: Vec::new(),
            by_name: FxHashMap::default(),
            waiting: Waiting::NONE,
            heirs: Vec::new(),
            focus,
            selector_meets_function: false,
        };
        walk.children(root);
        walk
    }

    /// Returns the number of the block that `node` is.
    fn node(&mut self, node: Node<'a>) -> Option<usize> {
        let before = self.waiting;
        match node.kind() {
            K::Block => return Block::cast(node).map(|block| self.block(block)),
            K::AttributeBlock => return self.attribute_block(ast::AttributeBlock::cast(node)?),
            K::AttributeAccess => self.attribute_access(ast::AttributeAccess::cast(node)?),
            K::Conditional => self.conditional(ast::Conditional::cast(node)?),
            K::Call => self.call(ast::Call::cast(node)?),
            K::Function => self.function(node),
            K::Definition | K::Setter => self.assignment(node),
            K::DeferredBlock => _ = self.aside(Waiting::NONE, node),
            // A fallback or a right operand may not run, and then takes nothing.
            K::Getter | K::Operation => self.waiting = self.aside(before, node) | before,
            _ => self.children(node),
        }
        None
    }

    fn children(&mut self, node: Node<'a>) {
        let mut children = node.children();
        while let Some(child) = children.find_map(Element::into_node) {
            match self.focus.as_ref().filter(|focus| !self.waiting.own && !focus.needs(child.range())) {
                None => _ = self.node(child),
                Some(focus) => match focus.next_after(child.range()) {
                    Some(offset) => children = node.children_from(offset),
                    None => break,
                },
            }
        }
    }

    /// Walks code that does not run at this point. Returns what it leaves waiting.
    fn aside(&mut self, waiting: Waiting, node: Node<'a>) -> Waiting {
        let outer = mem::replace(&mut self.waiting, waiting);
        self.children(node);
        mem::replace(&mut self.waiting, outer)
    }

    fn block(&mut self, block: Block<'a>) -> usize {
        let (number, before, is_protected) = (self.blocks.len(), self.waiting, block.is_protected());
        self.blocks.push(Tally { range: block.range(), is_protected, ..Tally::default() });
        if !is_protected {
            self.offer(Taker::Block(number));
        }
        let left = block.elements().fold(Waiting::NONE, |left, element| left | self.choice(number, element, before));
        self.waiting = if is_protected { before } else { left };
        number
    }

    /// Returns what the choice leaves waiting.
    fn choice(&mut self, block: usize, element: BlockElement<'a>, before_block: Waiting) -> Waiting {
        let (mut weight, mut count) = (weight::of(element, self.dialect), 1_u64);
        self.waiting = Waiting::NONE;
        for item in element.content().into_iter().flat_map(|content| content.syntax().nodes()) {
            if item.kind() == K::Metadata {
                // Weights are computed before their block starts.
                self.aside(before_block, item);
            } else if let Some(inner) = self.node(item).and_then(|inner| self.merge(inner, block)) {
                weight = weight.zip(inner.total()).map(|(own, lifted)| own * lifted);
                count = count.saturating_mul(inner.count);
            }
        }
        let tally = &mut self.blocks[block];
        tally.choices.push(element.syntax().trimmed_range());
        tally.weights.push(weight);
        tally.count = tally.count.saturating_add(count);
        self.waiting
    }

    /// Returns the inner block if the dialect multiplies it into the outer one.
    fn merge(&mut self, inner: usize, outer: usize) -> Option<&Tally> {
        let inner = &mut self.blocks[inner];
        let multiplies = self.dialect == Dialect::Ranty && !inner.is_protected && inner.count > 1;
        inner.merged_into = multiplies.then_some(outer);
        multiplies.then_some(inner)
    }

    fn attribute_block(&mut self, attribute: ast::AttributeBlock<'a>) -> Option<usize> {
        self.set_attribute(attribute.keyword()?.text(), attribute.value()?);
        Some(self.block(attribute.block()?))
    }

    fn attribute_access(&mut self, access: ast::AttributeAccess<'a>) {
        if let Some((keyword, value)) = access.keyword().zip(access.value()) {
            self.set_attribute(keyword.text(), value);
        }
    }

    fn set_attribute(&mut self, keyword: &str, value: ast::Sequence<'a>) {
        self.children(value.syntax());
        if keyword == "@sel" {
            self.waiting = Waiting::OWN;
        }
    }

    fn conditional(&mut self, conditional: ast::Conditional<'a>) {
        let (mut left, mut has_else) = (Waiting::NONE, false);
        for branch in conditional.branches() {
            match branch.condition() {
                Some(condition) => self.children(condition.syntax()),
                None => has_else = true,
            }
            let untaken = self.waiting;
            branch.block().map(|block| self.block(block));
            left = left | mem::replace(&mut self.waiting, untaken);
        }
        self.waiting = if has_else { left } else { left | self.waiting };
    }

    fn function(&mut self, function: Node<'a>) {
        let outer_heirs = mem::take(&mut self.heirs);
        let leaves = self.aside(Waiting::CALLERS, function);
        self.selector_meets_function |= leaves.own;
        self.functions.push(Function { leaves, heirs: mem::replace(&mut self.heirs, outer_heirs) });
        self.name_latest_function(function);
    }

    fn assignment(&mut self, assignment: Node<'a>) {
        let earlier_functions = self.functions.len();
        match assignment.token(K::LazyEquals) {
            Some(_) => _ = self.aside(Waiting::NONE, assignment),
            None => self.children(assignment),
        }
        let value = assignment.nodes().find_map(ast::Sequence::cast).and_then(ast::Sequence::sole_item);
        if matches!(value, Some(ast::Item::Function(_))) && self.functions.len() > earlier_functions {
            self.name_latest_function(assignment);
        }
    }

    fn name_latest_function(&mut self, definition: Node<'a>) {
        if let Some(name) = definition.nodes().find_map(ast::Path::cast).and_then(last_name) {
            self.by_name.insert(name, self.functions.len() - 1);
        }
    }

    fn call(&mut self, call: ast::Call<'a>) {
        for (position, step) in call.steps().enumerate() {
            self.children(step.syntax());
            let Some(path) = step.path() else { continue };
            self.selector_meets_function |= self.waiting.own && !self.sets_attribute(path);
            if let Some(&function) = last_name(path).and_then(|name| self.by_name.get(name)) {
                self.call_function(function);
            } else if let Some(name) = path.sole_name() {
                self.call_library(name.text(), position > 0 || step.arguments().next().is_some());
            }
        }
        call.assignment_pipe().inspect(|pipe| self.children(pipe.syntax()));
    }

    fn sets_attribute(&self, callee: ast::Path<'a>) -> bool {
        let entry = callee.sole_name().and_then(|name| Library::of(self.dialect).get(name.text()));
        entry.is_some_and(|entry| entry.effects.sets_attribute)
    }

    fn call_function(&mut self, function: usize) {
        self.offer(Taker::Function(function));
        let leaves = self.functions[function].leaves;
        let passed_on = if leaves.callers { self.waiting } else { Waiting::NONE };
        self.waiting = Waiting { callers: false, ..leaves } | passed_on;
    }

    fn call_library(&mut self, name: &str, has_arguments: bool) {
        let Some(entry) = Library::of(self.dialect).get(name) else { return };
        // Without its argument, `[sel]` sets no selector.
        if entry.effects.selects && (has_arguments || !entry.effects.sets_attribute) {
            self.waiting = Waiting::OWN;
        } else if matches!(name, "reset-attrs" | "push-attrs") {
            self.waiting = Waiting::NONE;
        }
    }

    fn offer(&mut self, taker: Taker) {
        if self.waiting.own {
            self.give_selector(taker);
        } else if self.waiting.callers {
            self.heirs.push(taker);
        }
    }

    fn give_selector(&mut self, first: Taker) {
        let mut takers = vec![first];
        while let Some(taker) = takers.pop() {
            match taker {
                Taker::Block(block) => self.blocks[block].has_selector = true,
                Taker::Function(function) => takers.append(&mut self.functions[function].heirs),
            }
        }
    }
}

fn last_name(path: ast::Path<'_>) -> Option<&str> {
    match path.segments().next_back()? {
        Segment::Name(name) => Some(name.text()),
        _ => None,
    }
}
