//! Blocks, deferred blocks, and the jumps out of them.

use rant_syntax::{
    TextRange,
    ast::{self, AstNode},
};

use super::{Emitter, Surroundings, function::Names};

impl<'a> Emitter<'a> {
    pub(super) fn block(&mut self, block: ast::Block<'a>) {
        self.place(block.range());
        self.push("{");
        self.separated(block.elements(), "|", |emitter, element| {
            emitter.piece(element.content());
            if let Some(weight) = element.metadata().next() {
                emitter.push("@weight ");
                emitter.weight(weight);
            }
        });
        self.push("}");
    }

    fn weight(&mut self, weight: ast::Metadata<'a>) {
        self.sequence(weight.value());
        if weight.value().and_then(ast::Sequence::literal_number).is_none() {
            self.place(weight.range());
            self.support("weight", "");
        }
    }

    /// A tuple, which slices and reverses as a block does. Each item holds an element and its weight as functions.
    pub(super) fn deferred_block(&mut self, deferred: ast::DeferredBlock<'a>) {
        self.capture(Names::in_node(deferred.syntax()).free());
        self.push("(");
        for element in deferred.block().into_iter().flat_map(ast::Block::elements) {
            self.push("(");
            self.deferred(element, |emitter| emitter.piece(element.content()));
            if let Some(weight) = element.metadata().next() {
                self.deferred(element, |emitter| emitter.weight(weight));
            }
            self.push(");");
        }
        self.push(")");
    }

    /// A lambda that captures nothing.
    fn deferred(&mut self, element: ast::BlockElement<'a>, body: impl FnOnce(&mut Self)) {
        self.within(Surroundings { deferred_depth: Some(0), ..Surroundings::default() }, |emitter| {
            emitter.push("[?]{");
            emitter.declare(Names::in_node(element.syntax()).read);
            body(emitter);
            emitter.push("};");
        });
    }

    pub(super) fn jump(&mut self, jump: ast::Jump<'a>) {
        let name = jump.keyword().map_or("return", |keyword| &keyword.text()[1..]);
        self.check_jump(name, jump.range());
        self.place(jump.range());
        let has_value = |value: &ast::Sequence<'_>| value.items().any(|item| !matches!(item, ast::Item::Metadata(_)));
        match jump.value().filter(has_value) {
            None => self.support(name, ""),
            value if name == "return" => self.enclosed("(@return ", ")", |emitter| emitter.sequence(value)),
            value => self.enclosed(&format!("(@{name} "), ")", |emitter| emitter.piece(value)),
        }
    }

    pub(super) fn check_jump(&mut self, name: &str, range: TextRange) {
        if self.surroundings.deferred_depth.is_some() && (name == "return" || !self.surroundings.may_repeat) {
            self.refuse(&format!("a `{name}` that leaves a deferred block"), range);
        }
    }
}
