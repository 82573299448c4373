//! Items that start with a keyword.

use super::{Parser, block::MetadataUse, run::Run, sequence::Context};
use crate::{Problem, SyntaxKind::*};

impl Parser<'_> {
    pub(super) fn keyword_item(&mut self, run: &mut Run, context: Context) {
        let keyword = self.token_text().to_owned();
        let advice = match self.peek() {
            TrueKw | FalseKw => {
                self.plain_item(run, self.peek());
                return self.drop_space_around(run);
            }
            IfKw => return self.conditional(run),
            RequireKw => return self.require(run),
            ReturnKw | BreakKw | ContinueKw | WeightKw | OnKw => return self.trailing_clause(run, context),
            AttributeKw | CounterKw => return self.attribute_item(run),
            UnknownKw => return self.stray(run, Problem::UnknownKeyword(keyword)),
            ElseIfKw | ElseKw => "it must directly follow the block of an `@if`",
            EditKw => "it must come first in a block's choice",
            LazyKw => "it goes before a parameter",
            _ => "it goes before a definition or a parameter, or between a function's `]` and `{`",
        };
        self.stray(run, Problem::Unexpected { found: keyword, advice });
    }

    /// A keyword that takes the rest of the sequence as its value.
    fn trailing_clause(&mut self, run: &mut Run, context: Context) {
        self.drop_space(run);
        let (mark, kind, range) = (self.mark(), self.peek(), self.range());
        self.bump();
        let value = self.scoped_sequence(context);
        run.is_text |= value.is_text;
        match kind {
            WeightKw if context != Context::Choice => self.report(Problem::WeightOutsideBlock, range),
            OnKw if context != Context::Choice => self.report(Problem::TriggerOutsideBlock, range),
            OnKw if !value.has_items => self.report(Problem::MissingOperand("@on".to_owned()), range),
            WeightKw => run.choice.metadata.push(MetadataUse { keyword: "@weight", range, lifted_from: None }),
            OnKw => run.choice.metadata.push(MetadataUse { keyword: "@on", range, lifted_from: None }),
            _ => run.has_items = true,
        }
        for later in value.choice.metadata.into_iter().filter(|used| used.lifted_from.is_none()) {
            match later.keyword == &self.text[range] {
                true => self.duplicate_metadata(later, range),
                false => run.choice.metadata.push(later),
            }
        }
        self.builder.wrap(mark, if matches!(kind, WeightKw | OnKw) { Metadata } else { Jump });
    }

    fn conditional(&mut self, run: &mut Run) {
        self.release_space_here(run);
        let mark = self.mark();
        let has_else = loop {
            let is_else = self.peek() == ElseKw;
            run.is_text |= self.branch();
            if is_else || !matches!(self.peek_solid(), ElseIfKw | ElseKw) {
                break is_else;
            }
            self.skip_space();
        };
        self.builder.wrap(mark, Conditional);
        if !has_else {
            self.skip_space();
        }
        run.add_item();
    }

    /// Returns whether the branch's block is text.
    fn branch(&mut self) -> bool {
        let (mark, kind, range) = (self.mark(), self.peek(), self.range());
        self.bump();
        if kind != ElseKw {
            self.sequence(Context::Header);
        }
        let mut is_text = false;
        if self.eat_padded(Colon) {
            is_text = self.required_block().is_text;
        } else if kind == ElseKw {
            self.expected("`:` after `@else`");
        } else {
            self.stuck(Problem::UnclosedCondition { code: if self.peek() == Eof { "R0015" } else { "R0000" } }, range);
        }
        self.builder.wrap(mark, Branch);
        is_text
    }

    fn require(&mut self, run: &mut Run) {
        self.refuse_flag(run);
        self.drop_space(run);
        let mark = self.mark();
        self.bump();
        self.skip_space();
        let has_alias = self.peek() == Text;
        if has_alias && self.name().is_some() && !self.eat_padded(Colon) {
            self.expected("`:` and the module's path in quotes after this name");
        } else if self.peek() == Eof {
            self.stuck_here(Problem::MissingModulePath);
        } else if self.eat(String) {
        } else if has_alias {
            self.stuck_here(Problem::ModulePathNotString);
        } else {
            self.unexpected("`@require` takes the module's path, in quotes");
        }
        self.builder.wrap(mark, Require);
        self.skip_space();
        run.add_item();
    }
}
