//! Operators. An operand is a whole sequence, and a chain of one precedence is one flat node, however long.

use super::{Parser, builder::Mark, run::Run, sequence::Context};
use crate::{Problem, SyntaxKind::*};

const PREFIX_PRECEDENCE: u8 = 9;

impl Parser<'_> {
    /// Parses from an operator to the end of the sequence that began at `start`.
    pub(super) fn operations(&mut self, run: &mut Run, start: Mark, context: Context, floor: u8) {
        run.at_operator = self.peek().precedence().is_some() || self.prefix_operation(run, context);
        self.drop_space(run);
        if !run.has_items {
            self.report(Problem::MissingLeftOperand(self.token_text().to_owned()), self.range());
            run.has_items = true;
        }
        while let Some(precedence) = self.peek().precedence().filter(|&next| run.at_operator && next > floor) {
            self.mark();
            self.builder.wrap(start, Sequence);
            while run.at_operator && self.peek().precedence() == Some(precedence) {
                self.right_operand(run, context, precedence);
            }
            self.builder.wrap(start, Operation);
            // The blocks so far are now an operand's, not the choice's.
            run.choice = Default::default();
        }
    }

    fn right_operand(&mut self, run: &mut Run, context: Context, precedence: u8) {
        let (operator, range) = (self.token_text(), self.range());
        self.bump();
        let right = self.operand(context, precedence);
        if !right.has_items {
            self.report(Problem::MissingRightOperand(operator.to_owned()), range);
        }
        run.is_text |= right.is_text;
        run.at_operator = right.at_operator;
    }

    /// Returns whether an infix operator follows.
    fn prefix_operation(&mut self, run: &mut Run, context: Context) -> bool {
        if self.peek() == NegKw {
            self.release_space_here(run);
        }
        let (mark, operator, range) = (self.mark(), self.token_text(), self.range());
        self.bump();
        let operand = self.nested(context, PREFIX_PRECEDENCE);
        if !operand.has_items {
            self.report(Problem::MissingOperand(operator.to_owned()), range);
        }
        self.builder.wrap(mark, PrefixOperation);
        run.is_text |= operand.is_text;
        run.add_item();
        operand.at_operator
    }
}
