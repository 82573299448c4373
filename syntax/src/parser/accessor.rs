//! `<…>`: definitions, getters and setters.

use super::{Parser, bindings::Role, path::Root, run::Run, sequence::Context};
use crate::{
    Dialect, Problem,
    SyntaxKind::{self, *},
};

#[derive(Default)]
pub(super) struct AccessorSummary {
    parts: usize,
    pub prints: bool,
    is_text: bool,
    reads_variable: bool,
}

impl AccessorSummary {
    /// Whether it can stand for a map's key and value.
    pub fn is_shorthand(&self) -> bool {
        self.parts == 1 && self.reads_variable
    }
}

impl Parser<'_> {
    pub(super) fn accessor_item(&mut self, run: &mut Run) {
        let mark = self.mark();
        let accessor = self.accessor();
        run.is_text |= accessor.is_text && run.flag.is_none();
        if accessor.prints {
            self.release_space(run, mark);
        }
        run.add_item();
    }

    pub(super) fn accessor(&mut self) -> AccessorSummary {
        let mark = self.mark();
        let opener = self.open();
        let mut summary = AccessorSummary::default();
        loop {
            self.accessor_part(&mut summary);
            if !self.eat_padded(Semicolon) {
                break;
            }
        }
        self.close(opener, "R0009", "expected `>`, or `=`, `?` or `;` to go on");
        self.builder.wrap(mark, Accessor);
        summary
    }

    fn accessor_part(&mut self, summary: &mut AccessorSummary) {
        self.skip_space();
        let (mark, first) = (self.mark(), self.range());
        let is_text = self.eat_padded(TextKw);
        if summary.parts > 0 && self.peek() == RAngle {
            return;
        }
        summary.parts += 1;
        if matches!(self.peek(), Dollar | Percent) {
            self.definition(is_text);
            return self.builder.wrap(mark, Definition);
        }
        if is_text {
            self.misplaced_text_keyword(first);
        }
        if matches!(self.peek(), AttributeKw | CounterKw) {
            summary.prints |= self.attribute_access();
        } else {
            self.getter_or_setter(summary);
        }
    }

    pub(super) fn misplaced_text_keyword(&mut self, range: rowan::TextRange) {
        self.report(Problem::Unexpected { found: "@text".to_owned(), advice: "only a definition takes it" }, range);
    }

    fn definition(&mut self, is_text: bool) {
        let is_constant = self.peek() == Percent;
        self.bump();
        let target = self.defined_path();
        if let operator @ (Equals | LazyEquals) = self.peek_solid() {
            self.value_after(operator);
        }
        // The compiler stops at anything else before it has noted the name.
        let is_complete = matches!(self.peek_solid(), RAngle | Semicolon | Eof);
        if let Some(target) = target.filter(|_| is_complete) {
            self.define(target, Role::Variable, is_constant, is_text);
        }
    }

    fn getter_or_setter(&mut self, summary: &mut AccessorSummary) {
        let mark = self.mark();
        let path = self.path(Some(Context::Single));
        // alpha22's `<name&>` prints how many scopes away the variable is.
        let is_depth = self.dialect == Dialect::Alpha22
            && path.target.is_some()
            && !path.has_segments
            && self.eat_padded(Ampersand);
        let operator = match self.peek_solid() {
            Question if self.dialect == Dialect::Alpha10 => Text,
            Equals if is_depth => Text,
            next => next,
        };
        if matches!(operator, Equals | CompoundEquals | Question) {
            self.value_after(operator);
        }
        if !matches!(operator, Equals | CompoundEquals) {
            if matches!(operator, RAngle | Semicolon | Question) {
                summary.is_text |= self.read(path.target, operator == Question);
            }
            summary.prints = true;
            summary.reads_variable = path.root != Root::Computed && !path.has_segments;
            return self.builder.wrap(mark, Getter);
        }
        match path.target {
            Some(target) if self.dialect.is_old() => self.write(target, path.has_segments),
            _ if path.has_segments => _ = self.read(path.target, false),
            Some(target) => self.write(target, false),
            None if path.root != Root::Variable => self.report(Problem::AnonymousAssignment, path.range),
            None => {}
        }
        self.builder.wrap(mark, Setter);
    }

    pub(super) fn value_after(&mut self, operator: SyntaxKind) {
        self.eat_padded(operator);
        self.scoped_sequence(Context::Value);
    }
}
