//! The items of the two old dialects, which have no operators and their own rules for white space.

use super::{Parser, cursor::next_solid, run::Run, sequence::Context};
use crate::{Dialect, Problem, SyntaxKind::*};

impl Parser<'_> {
    pub(super) fn old_item(&mut self, run: &mut Run, context: Context) {
        match self.peek() {
            kind @ (Escape | String | Integer | Float) => self.old_text(run, kind),
            Bang | Slash | Plus | Percent => self.old_text(run, Text),
            kind @ (TrueKw | FalseKw) if self.dialect == Dialect::Alpha10 => self.old_text(run, kind),
            TrueKw | FalseKw => {
                self.item(run, context);
                run.is_text = true;
            }
            PipeValue => {
                self.refuse_flag(run);
                self.item(run, context);
            }
            LParen => {
                self.old_list();
                self.refuse_flag(run);
                run.add_item();
            }
            At => self.old_map(run),
            LBrace | Defer => self.old_block(run),
            Star if self.dialect == Dialect::Alpha10 => self.old_block(run),
            LBracket => self.old_bracketed_item(run),
            LAngle => self.old_accessor_item(run),
            Bar if matches!(context, Context::Key | Context::Body) => {
                self.refuse_flag(run);
                self.stray(run, Problem::ChoiceOutsideBlock);
            }
            _ => self.item(run, context),
        }
    }

    /// Takes the rest of a word that is a sequence's only item.
    pub(super) fn finish_word(&mut self, run: &mut Run) {
        while matches!(self.peek(), Text | Escape) {
            self.text_item(run, self.peek());
        }
    }

    fn old_text(&mut self, run: &mut Run, kind: crate::SyntaxKind) {
        self.refuse_flag(run);
        self.text_item(run, kind);
    }

    fn old_list(&mut self) {
        let mark = self.mark();
        let opener = self.open();
        self.skip_space();
        if self.peek() != RParen {
            self.items();
        }
        self.close(opener, "R0011", "expected `)`");
        self.builder.wrap(mark, List);
    }

    fn old_map(&mut self, run: &mut Run) {
        if self.tokens[next_solid(self.tokens, self.position + 1)].kind != LParen {
            return self
                .stray(run, Problem::Expected("a map, as in `@(key = value)`; write `\\@` to print an at sign"));
        }
        let mark = self.mark();
        self.eat_padded(At);
        let opener = self.open();
        while self.map_entry() {}
        self.close(opener, "R0012", "expected a key or `)`");
        self.builder.wrap(mark, Map);
        self.refuse_flag(run);
        run.add_item();
    }

    fn old_block(&mut self, run: &mut Run) {
        let (mark, is_deferred) = (self.mark(), self.peek() != LBrace);
        if is_deferred {
            self.bump_as(Defer);
        }
        let is_text = self.required_block().is_text;
        if is_deferred {
            self.builder.wrap(mark, DeferredBlock);
        }
        let alpha22 = self.dialect == Dialect::Alpha22;
        if !run.is_flagged(Sink) && (alpha22 || is_text) {
            self.release_space(run, mark);
            run.is_text = true;
        } else if alpha22 {
            self.skip_space();
        }
        run.add_item();
    }

    fn old_bracketed_item(&mut self, run: &mut Run) {
        match self.tokens[next_solid(self.tokens, self.position + 1)].kind {
            Dollar | Percent => {
                self.function_definition();
                self.drop_space_around(run);
            }
            Question => self.lambda(),
            _ => {
                if !self.call().is_piped && self.dialect == Dialect::Alpha22 && !run.is_flagged(Hint) {
                    self.drop_space_around(run);
                }
            }
        }
        run.add_item();
    }

    fn old_accessor_item(&mut self, run: &mut Run) {
        self.refuse_flag(run);
        let mark = self.mark();
        if self.accessor().prints {
            self.release_space(run, mark);
            run.is_text = true;
        }
        run.add_item();
    }

    /// `!` and the value that a path starts at.
    pub(super) fn anonymous_root(&mut self, context: Context) {
        let mark = self.mark();
        self.eat_padded(Bang);
        self.pipes += usize::from(context == Context::Callee);
        self.scoped_sequence(context);
        self.pipes -= usize::from(context == Context::Callee);
        self.builder.wrap(mark, DynamicKey);
    }
}
