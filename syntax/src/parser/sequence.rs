//! Sequences and the simple items in them.

use super::{Parser, run::Run};
use crate::{
    Dialect, MAX_DEPTH, Problem,
    SyntaxKind::{self, *},
    literal::{self, EscapeError},
};

/// Where a sequence stands, which decides what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Program,
    Choice,
    Argument,
    Body,
    Key,
    Value,
    Default,
    Item,
    /// Before the colon of `@if` or `@rep`.
    Header,
    /// In the old dialects, the function after `[!`.
    Callee,
    /// In the old dialects, one item: an anonymous value, or a lambda's body without braces.
    Single,
}

impl Context {
    #[inline]
    fn ends_at(self, kind: SyntaxKind, dialect: Dialect) -> bool {
        match kind {
            Bar => self == Self::Choice,
            Colon => matches!(self, Self::Header | Self::Callee),
            Pipe => matches!(self, Self::Argument | Self::Callee),
            RAngle => self == Self::Argument && !dialect.is_old(),
            Semicolon => matches!(self, Self::Argument | Self::Value | Self::Default | Self::Item),
            _ => kind == Eof,
        }
    }
}

impl Parser<'_> {
    /// A sequence in a scope of its own, as the compiler counts them.
    pub(super) fn scoped_sequence(&mut self, context: Context) -> Run {
        self.scoped(|parser| parser.sequence(context))
    }

    pub(super) fn sequence(&mut self, context: Context) -> Run {
        self.nested(context, 0)
    }

    /// As [`Self::operand`], one level deeper.
    pub(super) fn nested(&mut self, context: Context, precedence: u8) -> Run {
        if self.depth > MAX_DEPTH {
            return self.too_deep(context);
        }
        self.depth += 1;
        let run = self.operand(context, precedence);
        self.depth -= 1;
        run
    }

    fn too_deep(&mut self, context: Context) -> Run {
        if !self.findings.iter().any(|finding| finding.problem == Problem::TooDeep) {
            self.report(Problem::TooDeep, self.previous_range());
        }
        let mark = self.mark();
        let dialect = self.dialect;
        self.skip_until(|kind| context.ends_at(kind, dialect));
        self.builder.wrap(mark, Sequence);
        let mut run = Run::default();
        run.add_item();
        run
    }

    /// A sequence up to its end, or to an operator that binds no tighter than `precedence`.
    pub(super) fn operand(&mut self, context: Context, precedence: u8) -> Run {
        let start = self.builder.mark();
        let mut run = Run::default();
        loop {
            let kind = self.peek();
            if kind == self.awaited || context.ends_at(kind, self.dialect) {
                self.refuse_flag(&mut run);
                if context == Context::Single && kind != Eof {
                    self.unexpected("expected a value");
                }
                break;
            }
            if self.dialect.is_old() {
                self.old_item(&mut run, context);
                if context != Context::Single || !run.has_items {
                    continue;
                }
                if matches!(kind, Text | Escape) {
                    self.finish_word(&mut run);
                }
                break;
            }
            let is_dash = kind == Minus && (run.is_text || !run.has_items);
            if matches!(kind, NegKw | NotKw) || kind.precedence().is_some() && !is_dash {
                self.operations(&mut run, start, context, precedence);
                break;
            }
            self.item(&mut run, context);
        }
        self.drop_space(&mut run);
        self.mark();
        self.builder.wrap(start, Sequence);
        run
    }

    #[inline]
    pub(super) fn item(&mut self, run: &mut Run, context: Context) {
        match self.peek() {
            Text | Question | LazyEquals | Dollar | Equals | DoubleDot => {
                self.refuse_flag(run);
                self.text_item(run, Text);
            }
            Whitespace if run.flag.is_some() => self.refuse_flag(run),
            Whitespace => self.hold_space(run),
            Colon | Semicolon => self.plain_item(run, Text),
            Nothing => self.plain_item(run, Nothing),
            Hint | Sink => self.flag(run),
            Escape => self.escape(run),
            String => self.string(run),
            Integer | Float => self.number(run),
            Minus => self.dash(run),
            PipeValue => {
                self.pipe_value();
                run.add_item();
            }
            LBrace => self.block_item(run),
            At if self.tokens[super::cursor::next_solid(self.tokens, self.position + 1)].kind == LBrace => {
                self.block_item(run);
            }
            LParen => self.parenthesized_item(run),
            LBracket => self.bracketed_item(run),
            LAngle => self.accessor_item(run),
            kind if kind.is_keyword() => self.keyword_item(run, context),
            UnclosedQuote => self.stray(run, Problem::UnclosedString),
            kind => {
                if kind.is_closer() || kind == Pipe {
                    self.refuse_flag(run);
                }
                self.stray(run, Problem::StrayMark(self.token_text().to_owned()));
            }
        }
    }

    pub(super) fn stray(&mut self, run: &mut Run, problem: Problem) {
        self.stuck_here(problem);
        let mark = self.mark();
        self.bump();
        self.builder.wrap(mark, Error);
        run.add_item();
    }

    #[inline]
    pub(super) fn text_item(&mut self, run: &mut Run, kind: SyntaxKind) {
        self.release_space_here(run);
        run.is_text = true;
        self.bump_as(kind);
        run.add_item();
    }

    /// An item that neither makes the sequence text nor releases white space.
    pub(super) fn plain_item(&mut self, run: &mut Run, kind: SyntaxKind) {
        self.refuse_flag(run);
        self.bump_as(kind);
        run.add_item();
    }

    fn flag(&mut self, run: &mut Run) {
        self.refuse_flag(run);
        if self.peek() == Hint {
            self.release_space_here(run);
            run.is_text = true;
        } else {
            self.drop_space(run);
        }
        run.flag = Some((self.peek(), self.range()));
        self.bump();
    }

    fn escape(&mut self, run: &mut Run) {
        let escape = self.token_text();
        match literal::unescape(escape, self.dialect) {
            Ok(_) => {}
            Err(EscapeError::UnknownLetter) => self.report(Problem::UnknownEscape(escape.to_owned()), self.range()),
            Err(EscapeError::InvalidCodePoint) => {
                self.report(Problem::InvalidCodePoint(escape.to_owned()), self.range())
            }
        }
        self.text_item(run, Escape);
    }

    fn string(&mut self, run: &mut Run) {
        if !run.is_flagged(Sink) {
            return self.text_item(run, String);
        }
        self.bump();
        self.skip_space();
        run.add_item();
    }

    fn number(&mut self, run: &mut Run) {
        self.release_space_here(run);
        self.number_token(false);
        self.refuse_flag(run);
        run.add_item();
    }

    pub(super) fn number_token(&mut self, negative: bool) {
        let digits = self.token_text();
        let limit = i64::MAX.unsigned_abs() + u64::from(negative);
        match self.peek() {
            _ if self.dialect.is_old() => {}
            Integer if !digits.parse::<u64>().is_ok_and(|n| n <= limit) => {
                self.report(Problem::IntegerOutOfRange, self.range())
            }
            Float if digits.parse::<f64>().is_err() => self.report(Problem::MalformedFloat, self.range()),
            _ => {}
        }
        self.bump();
    }

    /// A minus in text or at the start: the sign of the number after it, or nothing at all.
    fn dash(&mut self, run: &mut Run) {
        self.release_space_here(run);
        let mark = self.mark();
        let visible = |index| super::cursor::next_visible(self.tokens, index);
        let next = visible(self.position + 1);
        let after_space = if self.tokens[next].kind == Whitespace { visible(next + 1) } else { next };
        if matches!(self.tokens[after_space].kind, Integer | Float) {
            self.bump();
            self.skip_space();
            self.number_token(true);
            self.builder.wrap(mark, NegativeNumber);
            return run.add_item();
        }
        self.bump_as(Dash);
        run.flag = None;
        if self.peek() == Whitespace && run.is_text {
            self.bump_as(Space);
            run.add_item();
        }
    }
}
