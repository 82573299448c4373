//! Sequences, blocks, operators and collections.

use rant_syntax::{
    Element, Node, SyntaxKind as K, TextRange,
    ast::{self, AstNode, Item},
};

use super::{Fork, Resolver};
use crate::analysis::{
    flow::{Expr, Use},
    library::Type,
    tables::*,
};

impl<'a> Resolver<'a> {
    /// Walks a sequence that has a scope of its own.
    pub(super) fn nested(&mut self, sequence: Option<ast::Sequence<'a>>) -> Expr {
        let Some(sequence) = sequence else { return Expr::NOTHING };
        match sequence.syntax().nodes().next() {
            Some(_) => self.scoped(sequence.range(), |resolver| resolver.sequence(sequence)),
            None => self.sequence(sequence),
        }
    }

    /// As [`Self::nested`], for a value that is not followed further.
    pub(super) fn discard(&mut self, sequence: Option<ast::Sequence<'a>>) {
        let value = self.nested(sequence);
        self.draft.flow.record(Use::Escape, value);
    }

    pub(super) fn sequence(&mut self, sequence: ast::Sequence<'a>) -> Expr {
        let first_part = self.parts.len();
        let (mut text, mut is_sunk) = (None::<TextRange>, false);
        for child in sequence.syntax().children() {
            let range = child.range();
            let part = match (child.kind(), child) {
                (K::Gap | K::Comment | K::Whitespace | K::Hint | K::Dash, _) => continue,
                (K::Sink, _) => {
                    is_sunk = self.file.dialect.is_old();
                    continue;
                }
                (K::Text | K::String | K::Escape | K::Space | K::MovedSpace, _) => {
                    text = Some(text.map_or(range, |text| text.cover(range)));
                    continue;
                }
                (kind, Element::Token(_)) => token_value(kind, range),
                (_, node) => self.item(node.into()),
            };
            if !std::mem::take(&mut is_sunk) && part != Expr::NOTHING {
                self.parts.push(part);
            }
        }
        let value = self.join(first_part, text);
        self.parts.truncate(first_part);
        value
    }

    fn join(&mut self, first_part: usize, text: Option<TextRange>) -> Expr {
        let flow = &mut self.draft.flow;
        match (&self.parts[first_part..], text) {
            ([], None) => Expr::NOTHING,
            ([], Some(range)) => Expr::literal(Type::Text, range),
            (&[part], None) => part,
            (parts, Some(_)) => {
                parts.iter().for_each(|&part| flow.record(Use::Observe, part));
                Expr::of(Type::Text)
            }
            (parts, None) => {
                let start = flow.parts.len() as u32;
                flow.parts.extend(parts);
                flow.joins.push(start as usize..flow.parts.len());
                Expr::Joined { start, end: flow.parts.len() as u32 }
            }
        }
    }

    fn item(&mut self, item: Item<'a>) -> Expr {
        match item {
            Item::Accessor(accessor) => self.accessor(accessor),
            Item::Call(call) => self.call(call),
            Item::Function(function) => self.function_item(function),
            Item::Block(block) => self.block(block, false),
            Item::Require(require) => self.require_item(require),
            Item::Map(map) => self.map(map),
            Item::List(list) => self.collection(list.syntax(), Type::List),
            Item::Tuple(tuple) => self.collection(tuple.syntax(), Type::Tuple),
            Item::Group(group) => group.content().map_or(Expr::NOTHING, |content| self.sequence(content)),
            Item::Operation(operation) => {
                self.operation(operation.operands(), operation.operators().next().map(|token| token.kind()))
            }
            Item::PrefixOperation(prefix) => {
                self.operation(prefix.operand().into_iter(), prefix.operator().map(|token| token.kind()))
            }
            Item::NegativeNumber(node) => {
                node.tokens().next_back().map_or(Expr::UNKNOWN, |number| token_value(number.kind(), node.range()))
            }
            Item::Jump(jump) => self.jump(jump),
            Item::Conditional(conditional) => self.conditional(conditional),
            Item::AttributeBlock(attributed) => {
                self.discard(attributed.value());
                self.has_attributes = true;
                attributed.block().map_or(Expr::UNKNOWN, |block| self.block(block, false))
            }
            Item::DeferredBlock(deferred) => {
                self.lazily(deferred.range(), |resolver| deferred.block().map(|block| resolver.block(block, true)));
                Expr::UNKNOWN
            }
            // Its block has walked it.
            Item::Metadata(_) => Expr::NOTHING,
            Item::Error(node) => {
                for inner in node.nodes() {
                    self.item(Element::Node(inner).into());
                }
                Expr::UNKNOWN
            }
            Item::Token(_) => Expr::UNKNOWN,
        }
    }

    fn block(&mut self, block: ast::Block<'a>, is_branch: bool) -> Expr {
        let has_attributes = !block.is_protected() && std::mem::take(&mut self.has_attributes);
        if block.is_words() {
            return if has_attributes { Expr::UNKNOWN } else { Expr::of(Type::Text) };
        }
        block.elements().flat_map(ast::BlockElement::metadata).for_each(|metadata| self.discard(metadata.value()));
        let is_fork = is_branch || has_attributes || block.elements().nth(1).is_some();
        if is_fork {
            let loop_start = has_attributes.then(|| self.draft.references.next_id());
            self.forks.push(Fork { height: self.stack.height() + 1, loop_start });
        }
        let mut value = None;
        for element in block.elements() {
            let printed = self.scoped(element.range(), |resolver| resolver.element(element));
            value = Some(self.either(value, printed));
        }
        if is_fork {
            self.forks.pop();
        }
        match has_attributes {
            true => self.either(value, Expr::UNKNOWN),
            false => value.unwrap_or(Expr::NOTHING),
        }
    }

    fn element(&mut self, element: ast::BlockElement<'a>) -> Expr {
        if let (Some(name), Some(clause)) = (element.edit_name(), element.edit_clause()) {
            let definition = Definition::new(DefKind::Edit, name.text(), name.range(), clause.range());
            self.define(name.text(), Definition { is_constant: true, ..definition }, Expr::UNKNOWN);
        }
        let printed = element.content().map_or(Expr::NOTHING, |content| self.sequence(content));
        match element.edit_clause() {
            Some(_) => self.either(Some(printed), Expr::UNKNOWN),
            None => printed,
        }
    }

    fn conditional(&mut self, conditional: ast::Conditional<'a>) -> Expr {
        let mut value = conditional.branches().all(|branch| branch.condition().is_some()).then_some(Expr::NOTHING);
        let has_attributes = std::mem::take(&mut self.has_attributes);
        for branch in conditional.branches() {
            if let Some(condition) = branch.condition() {
                self.sequence(condition);
            }
            self.has_attributes = has_attributes;
            let printed = branch.block().map_or(Expr::UNKNOWN, |block| self.block(block, true));
            value = Some(self.either(value, printed));
        }
        value.unwrap_or(Expr::UNKNOWN)
    }

    /// The value of one or the other.
    pub(super) fn either(&mut self, first: Option<Expr>, second: Expr) -> Expr {
        let Some(first) = first else { return second };
        self.draft.flow.record(Use::Escape, first);
        self.draft.flow.record(Use::Escape, second);
        first.evident_type().filter(|&kind| second.evident_type() == Some(kind)).map_or(Expr::UNKNOWN, Expr::of)
    }

    fn operation(&mut self, operands: impl Iterator<Item = ast::Sequence<'a>>, operator: Option<K>) -> Expr {
        let mut are_numbers = true;
        for operand in operands {
            let value = self.sequence(operand);
            are_numbers &= matches!(value.evident_type(), Some(Type::Int | Type::Float | Type::Number));
            self.draft.flow.record(Use::Escape, value);
        }
        match operator {
            Some(K::EqualityKw | K::OrderKw | K::NotKw | K::Caret) => Expr::of(Type::Bool),
            _ if are_numbers => Expr::of(Type::Number),
            _ => Expr::UNKNOWN,
        }
    }

    fn collection(&mut self, node: Node<'a>, kind: Type) -> Expr {
        for item in node.nodes().filter(|item| item.sole_token().is_none()) {
            self.discard(ast::Sequence::cast(item));
        }
        Expr::literal(kind, node.range())
    }

    fn map(&mut self, map: ast::Map<'a>) -> Expr {
        let id = self.draft.analysis.maps.push(Map::default());
        let owner = Expr::Known(Shape::Map(id));
        for entry in map.entries() {
            let extent = entry.syntax().trimmed_range();
            if let Some(shorthand) = entry.shorthand() {
                let value = self.scoped(shorthand.range(), |resolver| resolver.accessor(shorthand));
                let key = shorthand
                    .syntax()
                    .descendants()
                    .filter_map(Element::into_token)
                    .find(|token| token.kind() == K::Name);
                if let Some(key) = key {
                    self.write_member(owner, key.range(), key.text().into(), extent, value);
                }
                continue;
            }
            let value = self.nested(entry.value());
            match entry.static_key() {
                Some((key, name)) => self.write_member(owner, key.range(), name, extent, value),
                None => {
                    self.discard(entry.dynamic_key().and_then(ast::DynamicKey::content));
                    self.draft.flow.record(Use::ComputedWrite, owner);
                    self.draft.flow.record(Use::Escape, value);
                }
            }
        }
        owner
    }
}

fn token_value(kind: K, range: TextRange) -> Expr {
    match kind {
        K::Integer => Expr::literal(Type::Int, range),
        K::Float => Expr::literal(Type::Float, range),
        K::TrueKw | K::FalseKw => Expr::literal(Type::Bool, range),
        K::Nothing => Expr::NOTHING,
        _ => Expr::UNKNOWN,
    }
}
