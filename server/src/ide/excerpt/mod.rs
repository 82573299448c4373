//! A program that prints only a part of a file: the part, after the definitions that come before it.

mod program;

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K, TextRange, TextSize,
    ast::{AccessorPart, AstNode, Call, Function, Item},
};

pub use self::program::Excerpt;
use super::callable::needs_no_arguments;
use crate::analysis::{
    File,
    library::{Library, Type},
};

/// Names a function that has none, or whose own is not yet defined.
const OWN_FUNCTION: &str = "previewed-part";

/// A range that cuts into a construct takes all of it. A range that is one function calls it, if it needs no arguments.
pub fn excerpt(file: &File, range: TextRange) -> Excerpt {
    let mut writer = Writer { file, range: without_outer_space(&file.text, range), excerpt: Excerpt::new(file) };
    writer.sequence(file.parse.program().syntax());
    writer.excerpt
}

struct Writer<'a> {
    file: &'a File,
    range: TextRange,
    excerpt: Excerpt,
}

impl Writer<'_> {
    fn sequence(&mut self, sequence: Node<'_>) {
        let items = items(sequence);
        let (before, rest) = items.split_at(items.partition_point(|item| item.range().end() <= self.range.start()));
        before.iter().for_each(|&item| self.definitions(item));
        match rest[..rest.partition_point(|item| item.range().start() < self.range.end())] {
            [] => {}
            [Element::Node(node)] => self.construct(node),
            [only] => self.span(only, only),
            [first, .., last] => self.span(first, last),
        }
    }

    fn construct(&mut self, node: Node<'_>) {
        let wanted = self.range.intersect(node.trimmed_range()).unwrap_or(self.range);
        match (inner_sequence(node, wanted), Function::cast(node).filter(|&function| needs_no_arguments(function))) {
            (Some((parent, sequence)), _) => self.scope(node, parent.kind(), sequence),
            (None, Some(function)) => self.call(function),
            (None, None) => self.excerpt.copy(node.range()),
        }
    }

    /// Opens a scope where the file does, so that shadowing and carets mean the same.
    fn scope(&mut self, construct: Node<'_>, parent: K, sequence: Node<'_>) {
        let (opener, closer) = match parent {
            K::Group | K::Branch | K::Jump | K::PrefixOperation => return self.sequence(sequence),
            K::Body => return self.body(construct, sequence),
            // Ranty would multiply out the blocks that stand directly in a block.
            _ if parent != K::BlockElement && self.file.dialect == Dialect::Ranty => ("{(\n", "\n)}"),
            _ => ("{", "\n}"),
        };
        self.excerpt.add(opener, construct.range().start());
        self.sequence(sequence);
        self.excerpt.add(closer, construct.range().start());
    }

    fn body(&mut self, function: Node<'_>, body: Node<'_>) {
        let start = function.range().start();
        self.excerpt.add(&format!("[${OWN_FUNCTION}"), start);
        let optional = Function::cast(function).filter(|&function| needs_no_arguments(function));
        let parameters = optional.into_iter().flat_map(Function::parameters).map(AstNode::range);
        if let Some(parameters) = parameters.reduce(TextRange::cover) {
            self.excerpt.add(":", start);
            self.excerpt.copy(parameters);
        }
        self.excerpt.add("]{", start);
        self.sequence(body);
        self.excerpt.add(&format!("\n}}[{OWN_FUNCTION}]"), start);
    }

    fn call(&mut self, function: Function<'_>) {
        let start = function.range().start();
        let (opener, closer) = match function.path() {
            Some(path) => (String::new(), format!("[{}]", &self.file.text[path.syntax().trimmed_range()])),
            None => (format!("<${OWN_FUNCTION} = "), format!(">[{OWN_FUNCTION}]")),
        };
        self.excerpt.add(&opener, start);
        self.excerpt.copy(function.range());
        self.excerpt.add(&closer, start);
    }

    /// Only plain text can be cut anywhere.
    fn span(&mut self, first: Element<'_>, last: Element<'_>) {
        let cut = |item: Element<'_>| item.range().intersect(self.range).filter(|_| item.kind() == K::Text);
        self.excerpt.copy(cut(first).unwrap_or(first.range()).cover(cut(last).unwrap_or(last.range())));
    }

    /// Keeps what an item does to names and their values, and drops what it prints.
    fn definitions(&mut self, item: Element<'_>) {
        match item.into() {
            Item::Accessor(accessor) => accessor.parts().for_each(|part| match part {
                AccessorPart::Definition(definition) => self.statement("<", definition.range(), ">"),
                AccessorPart::Setter(setter) => self.statement("<", setter.range(), ">"),
                AccessorPart::Getter(_) | AccessorPart::Attribute(_) => {}
            }),
            Item::Function(function) if function.path().is_some() => self.statement("", item.range(), ""),
            Item::Call(call) if self.only_defines(call) => self.statement("", item.range(), ""),
            Item::Require(_) => self.statement("", item.range(), ""),
            Item::Group(group) => {
                group.content().iter().flat_map(|content| items(content.syntax())).for_each(|it| self.definitions(it));
            }
            _ => {}
        }
    }

    fn only_defines(&self, call: Call<'_>) -> bool {
        let name = call.steps().next_back().and_then(|step| step.path()?.sole_name());
        let entry = name.and_then(|name| Library::of(self.file.dialect).get(name.text()));
        call.assignment_pipe().is_some()
            || entry.is_some_and(|it| it.name == "require" || (it.effects.mutates_first && it.returns == Type::Nothing))
    }

    fn statement(&mut self, opener: &str, range: TextRange, closer: &str) {
        self.excerpt.add(opener, range.start());
        self.excerpt.copy(range);
        self.excerpt.add(&format!("{closer}\n"), range.start());
    }
}

/// Operands are opened up: a stray `&` in prose makes one operation of a whole file.
fn items(sequence: Node<'_>) -> Vec<Element<'_>> {
    let mut found = Vec::new();
    for child in sequence.solid_children() {
        match child {
            Element::Node(node) if matches!(node.kind(), K::Operation | K::Sequence) => found.extend(items(node)),
            _ => found.push(child),
        }
    }
    found
}

/// The outermost sequence below `node` that holds all of `range`, with its parent.
fn inner_sequence(node: Node<'_>, range: TextRange) -> Option<(Node<'_>, Node<'_>)> {
    let child = node.nodes().find(|child| child.range().contains_range(range))?;
    if child.kind() == K::Sequence { Some((node, child)) } else { inner_sequence(child, range) }
}

fn without_outer_space(text: &str, range: TextRange) -> TextRange {
    let rest = text[range].trim_start();
    TextRange::at(range.end() - TextSize::of(rest), TextSize::of(rest.trim_end()))
}
