//! Names and access paths: `^list/0/key/1..(n)`.

use rowan::TextRange;

use super::{
    Parser,
    bindings::{Named, Target},
    cursor::next_solid,
    sequence::Context,
};
use crate::{
    Dialect, Problem,
    SyntaxKind::{self, *},
    ast::Reach,
    literal,
};

pub(super) struct ParsedPath<'a> {
    /// The variable that the path starts at.
    pub target: Option<Target<'a>>,
    pub root: Root,
    pub has_segments: bool,
    pub range: TextRange,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Root {
    Variable,
    Piped,
    Computed,
}

impl<'a> Parser<'a> {
    /// `anonymous` is `None` where a path must start at a name, and else says what follows an old dialect's `!`.
    pub(super) fn path(&mut self, anonymous: Option<Context>) -> ParsedPath<'a> {
        self.skip_space();
        let (mark, start) = (self.mark(), self.range().start());
        let reach = self.reach();
        let (mut root, mut target) = (Root::Variable, None);
        match self.peek() {
            Bang if let Some(context) = anonymous.filter(|_| reach == Reach::Local) => {
                root = Root::Computed;
                self.anonymous_root(context);
            }
            LBrace if self.dialect.is_old() => self.dynamic_key(),
            PipeValue if !self.dialect.is_old() => {
                root = Root::Piped;
                self.pipe_value();
            }
            LParen if anonymous.is_some() && !self.dialect.is_old() => {
                root = Root::Computed;
                self.dynamic_key();
            }
            Integer | Minus | DoubleDot => self.rootless_segment(),
            _ => target = self.name().map(|name| Target { name, reach }),
        }
        let mut has_segments = false;
        while self.eat_padded(Slash) {
            has_segments = true;
            self.segment();
        }
        self.builder.wrap(mark, Path);
        let range = TextRange::new(start, start.max(self.tokens[self.built].start.into()));
        ParsedPath { target, root, has_segments, range }
    }

    /// The path of a definition, which is a name alone.
    pub(super) fn defined_path(&mut self) -> Option<Target<'a>> {
        self.skip_space();
        let mark = self.mark();
        let reach = self.reach();
        let name = self.defined_name();
        self.builder.wrap(mark, Path);
        name.map(|name| Target { name, reach })
    }

    fn reach(&mut self) -> Reach {
        let mut carets = 0;
        while self.eat(Caret) {
            carets += 1;
        }
        let reach = match carets {
            0 if self.eat(Slash) => Reach::Global,
            0 => Reach::Local,
            _ => Reach::Descope(carets),
        };
        self.skip_space();
        reach
    }

    pub(super) fn defined_name(&mut self) -> Option<Named<'a>> {
        if matches!(self.peek(), Text | Eof) {
            return self.name();
        }
        self.unexpected("expected a name");
        None
    }

    pub(super) fn name(&mut self) -> Option<Named<'a>> {
        let name = Named { text: self.token_text(), range: self.range() };
        match self.peek() {
            Text if literal::has_name_characters(name.text) => {
                self.bump_as(Name);
                return Some(name);
            }
            Eof => self.stuck_here(Problem::MissingName),
            _ => self.stuck_here(Problem::InvalidName(name.text.to_owned())),
        }
        None
    }

    pub(super) fn pipe_value(&mut self) {
        if self.pipes == 0 {
            self.report(Problem::NothingPiped, self.range());
        }
        self.bump();
    }

    pub(super) fn key_opener(&self) -> SyntaxKind {
        if self.dialect.is_old() { LBrace } else { LParen }
    }

    fn slice_mark(&self) -> SyntaxKind {
        if self.dialect == Dialect::Alpha22 { Colon } else { DoubleDot }
    }

    pub(super) fn dynamic_key(&mut self) {
        let mark = self.mark();
        let opener = self.open();
        self.scoped_sequence(Context::Key);
        self.close(opener, "R0014", "expected `)`");
        self.builder.wrap(mark, DynamicKey);
    }

    fn rootless_segment(&mut self) {
        let (mark, range, findings) = (self.mark(), self.range(), self.findings.len());
        if self.peek() != DoubleDot {
            self.index();
        }
        let is_slice = self.eat_padded(DoubleDot);
        self.builder.wrap(mark, Error);
        if self.findings.len() == findings {
            self.stuck(if is_slice { Problem::PathStartsWithSlice } else { Problem::PathStartsWithIndex }, range);
        }
    }

    fn segment(&mut self) {
        let mark = self.mark();
        match self.peek() {
            Integer | Minus => self.index(),
            kind if kind == self.key_opener() => self.dynamic_key(),
            kind if kind == self.slice_mark() => {}
            PipeValue if !self.dialect.is_old() => return self.pipe_value(),
            _ => {
                self.name();
                return;
            }
        }
        if self.eat_padded(self.slice_mark()) {
            self.slice_end();
            self.builder.wrap(mark, Slice);
        }
    }

    fn slice_end(&mut self) {
        match self.peek() {
            Integer | Minus => self.index(),
            kind if kind == self.key_opener() => self.dynamic_key(),
            Slash | RAngle | Equals | Question | Semicolon => {}
            Eof if self.awaited == RAngle => {}
            Eof => self.stuck_here(Problem::Unclosed {
                code: "R0009",
                opener: '[',
                closer: ']',
                insert_at: self.range().start(),
            }),
            _ => self.stuck_here(Problem::InvalidSliceBound(self.token_text().to_owned())),
        }
    }

    fn index(&mut self) {
        let mark = self.mark();
        let negative = self.peek() == Minus;
        if negative && self.tokens[next_solid(self.tokens, self.position + 1)].kind != Integer {
            self.bump();
            self.expected("a whole number after `-`");
        } else {
            self.eat_padded(Minus);
            self.number_token(negative);
        }
        self.builder.wrap(mark, Index);
    }
}
