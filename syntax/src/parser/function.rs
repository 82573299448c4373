//! Function definitions and lambdas.

use rustc_hash::FxHashMap;

use super::{
    Parser,
    bindings::{Named, Role},
    cursor::Opener,
    sequence::Context,
};
use crate::{Dialect, Problem, SyntaxKind::*, ast::Varity};

#[derive(Default)]
struct Signature<'a> {
    /// Each with whether it is marked `@text`.
    parameters: Vec<(Named<'a>, Role, bool)>,
    seen: FxHashMap<&'a str, rowan::TextRange>,
    last: Varity,
    is_variadic: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn function_definition(&mut self) {
        let (mark, start) = (self.mark(), self.range().start());
        let opener = self.open();
        self.skip_space();
        let (is_constant, sigil) = (self.peek() == Percent, self.range());
        self.bump();
        let path = self.path(None);
        if is_constant && path.has_segments {
            self.report(Problem::ConstantMember, sigil);
        }
        let is_text = self.capturing(start, |parser| {
            let signature = parser.signature(opener);
            let is_text = parser.eat_padded(TextKw);
            parser.body(signature, false);
            is_text
        });
        if let Some(target) = path.target.filter(|_| !path.has_segments) {
            self.define(target, Role::Function, is_constant, is_text);
        }
        self.builder.wrap(mark, Function);
    }

    pub(super) fn lambda(&mut self) {
        let (mark, start) = (self.mark(), self.range().start());
        let opener = self.open();
        self.eat_padded(Question);
        let signature = self.signature(opener);
        self.capturing(start, |parser| parser.body(signature, parser.dialect == Dialect::Alpha22));
        self.builder.wrap(mark, Function);
    }

    fn signature(&mut self, opener: Opener) -> Signature<'a> {
        let mut signature = Signature::default();
        let mut separator = Colon;
        while self.eat_padded(separator) {
            self.parameter(&mut signature);
            separator = Semicolon;
        }
        let advice =
            if separator == Colon { "expected `:` before the parameters, or `]`" } else { "expected `;` or `]`" };
        self.close(opener, "R0008", advice);
        signature
    }

    fn parameter(&mut self, signature: &mut Signature<'a>) {
        let mark = self.mark();
        let mut is_text = self.eat_padded(TextKw);
        let is_lazy = self.eat_padded(LazyKw);
        is_text = is_text || self.eat_padded(TextKw);
        match self.peek() {
            Eof => {}
            RBracket => self.stuck_here(Problem::MissingName),
            _ => {
                if let Some(name) = self.name() {
                    let role = self.varity(name, is_lazy, signature);
                    signature.parameters.push((name, role, is_text));
                }
            }
        }
        self.builder.wrap(mark, Parameter);
    }

    fn varity(&mut self, name: Named<'a>, is_lazy: bool, signature: &mut Signature<'a>) -> Role {
        if let Some(first) = signature.seen.insert(name.text, name.range) {
            self.report(Problem::DuplicateParameter { name: name.text.to_owned(), first }, name.range);
        }
        let varity = Varity::of(self.peek_solid());
        if varity != Varity::Required {
            self.skip_space();
            self.bump();
        }
        if is_lazy && varity.is_variadic() {
            self.report(Problem::LazyVariadic, name.range);
        }
        match (signature.last, varity) {
            _ if signature.is_variadic && varity.is_variadic() => self.report(Problem::SecondVariadic, name.range),
            (Varity::Required, _) | (Varity::Optional, Varity::Optional | Varity::Star) => {}
            _ => self.report(Problem::ParameterOrder, name.range),
        }
        signature.last = varity;
        signature.is_variadic |= varity.is_variadic();
        let may_be_absent = varity == Varity::Optional
            && self.dialect != Dialect::Alpha10
            && !self.scoped_sequence(Context::Default).has_items;
        if may_be_absent { Role::AbsentParameter } else { Role::Parameter }
    }

    fn body(&mut self, signature: Signature<'a>, may_be_bare: bool) {
        let next = self.peek_solid();
        if next != LBrace && (!may_be_bare || next == Eof) {
            return self.expected("the function's body in `{…}` after this");
        }
        for (name, role, is_text) in signature.parameters {
            self.bindings.bind(name, role, is_text);
        }
        self.skip_space();
        let mark = self.mark();
        if next == LBrace {
            let opener = self.open();
            self.sequence(Context::Body);
            self.close(opener, "R0023", "expected `}`");
        } else if !self.sequence(Context::Single).has_items {
            self.expected("the function's body after this");
        }
        self.builder.wrap(mark, Body);
    }
}
