//! Calls, with their arguments, spreads and pipes.

use super::{Parser, cursor::next_solid, path::Root, run::Run, sequence::Context};
use crate::{Dialect, Problem, SyntaxKind::*};

pub(super) struct CallSummary {
    /// The last function called is marked `@text`.
    pub is_text: bool,
    pub is_piped: bool,
}

impl Parser<'_> {
    /// A call, a function definition or a lambda.
    pub(super) fn bracketed_item(&mut self, run: &mut Run) {
        let mark = self.mark();
        let is_text = match self.tokens[next_solid(self.tokens, self.position + 1)].kind {
            Dollar | Percent => {
                self.function_definition();
                self.refuse_flag(run);
                self.drop_space_around(run);
                return run.add_item();
            }
            Question => {
                self.lambda();
                false
            }
            _ => self.call().is_text,
        };
        if run.is_flagged(Sink) {
            self.skip_space();
        } else if is_text || run.is_flagged(Hint) {
            self.release_space(run, mark);
            run.is_text = true;
        }
        run.add_item();
    }

    pub(super) fn call(&mut self) -> CallSummary {
        let mark = self.mark();
        let opener = self.open();
        let outer_pipes = self.pipes;
        let mut is_text = self.call_step();
        while self.eat_padded(Pipe) {
            self.pipes = outer_pipes + 1;
            is_text = self.call_step();
        }
        let is_piped = std::mem::replace(&mut self.pipes, outer_pipes) > outer_pipes;
        self.close(opener, "R0007", "expected `:` before the arguments, or `]`");
        self.builder.wrap(mark, Call);
        CallSummary { is_text, is_piped }
    }

    fn call_step(&mut self) -> bool {
        self.skip_space();
        let mark = self.mark();
        let path = self.path(Some(Context::Callee));
        let has_arguments = self.eat_padded(Colon);
        let mut repeats = false;
        if has_arguments {
            repeats = self.argument();
            while self.eat(Semicolon) {
                repeats |= self.argument();
            }
        }
        self.builder.wrap(mark, CallStep);
        if has_arguments && self.peek() == RAngle {
            self.assignment_pipe(repeats);
        }
        matches!(self.peek_solid(), RBracket | Pipe) && self.read(path.target, false)
    }

    /// Returns whether the argument repeats the call.
    fn argument(&mut self) -> bool {
        self.skip_space();
        let mark = self.mark();
        let repeats = self.eat_padded(DoubleStar) || self.eat_padded(SpreadLabel);
        let may_spread = match self.dialect {
            Dialect::Alpha10 => false,
            Dialect::Alpha22 => !repeats,
            Dialect::Rant | Dialect::Ranty => true,
        };
        if may_spread {
            self.eat_padded(Star);
        }
        self.scoped_sequence(Context::Argument);
        self.builder.wrap(mark, Argument);
        repeats
    }

    fn assignment_pipe(&mut self, repeats: bool) {
        let mark = self.mark();
        self.eat_padded(RAngle);
        let first = self.range();
        let is_text = self.eat_padded(TextKw);
        if matches!(self.peek(), Dollar | Percent) {
            self.piped_definition(repeats);
        } else {
            if is_text {
                self.misplaced_text_keyword(first);
            }
            self.piped_assignment();
        }
        self.builder.wrap(mark, AssignmentPipe);
        if self.peek_solid() != RBracket {
            self.skip_space();
            self.expected("`]` after the target of `>`; write `\\>` to print the mark");
        }
    }

    /// The compiler takes no note of the name.
    fn piped_definition(&mut self, repeats: bool) {
        let problem = match self.peek() {
            Percent => Problem::RepeatedConstantDefinition,
            _ => Problem::RepeatedVariableDefinition,
        };
        self.bump();
        if let Some(target) = self.defined_path().filter(|_| repeats) {
            self.report(problem(target.name.text.to_owned()), target.name.range);
        }
    }

    fn piped_assignment(&mut self) {
        let path = self.path(Some(Context::Single));
        match (path.target, path.root) {
            (Some(target), _) => self.write(target, path.has_segments),
            (None, Root::Variable) => {}
            _ if !path.has_segments => self.report(Problem::AnonymousAssignment, path.range),
            (None, Root::Piped) if self.pipes > 0 => {
                self.report(Problem::WrittenIntoConstant { name: "[]".to_owned(), definition: path.range }, path.range);
            }
            _ => {}
        }
    }
}
