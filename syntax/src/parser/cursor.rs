//! Moving tokens into the tree, and what to do when the next one does not fit.

use rowan::{TextRange, TextSize};

use super::{Parser, Repair, builder::Mark, repair};
use crate::{
    Finding, Problem,
    SyntaxKind::{self, *},
    lexer::Lexeme,
};

/// An open bracket.
pub(super) struct Opener {
    index: usize,
    outer: SyntaxKind,
}

#[inline]
pub(super) fn next_visible(tokens: &[Lexeme], mut index: usize) -> usize {
    while matches!(tokens[index].kind, Gap | Comment) {
        index += 1;
    }
    index
}

/// The first token from `index` on that is neither white space nor a comment.
#[inline]
pub(super) fn next_solid(tokens: &[Lexeme], mut index: usize) -> usize {
    while tokens[index].kind.is_trivia() {
        index += 1;
    }
    index
}

#[inline]
pub(super) fn range_of(tokens: &[Lexeme], index: usize) -> TextRange {
    let start = tokens[index].start;
    TextRange::new(start.into(), tokens.get(index + 1).map_or(start, |next| next.start).into())
}

impl<'a> Parser<'a> {
    #[inline]
    pub(super) fn peek(&self) -> SyntaxKind {
        self.tokens[self.position].kind
    }

    #[inline]
    pub(super) fn peek_solid(&self) -> SyntaxKind {
        self.tokens[next_solid(self.tokens, self.position)].kind
    }

    #[inline]
    pub(super) fn range(&self) -> TextRange {
        range_of(self.tokens, self.position)
    }

    #[inline]
    pub(super) fn token_text(&self) -> &'a str {
        &self.text[self.range()]
    }

    /// The last token before the current one that is neither white space nor a comment.
    pub(super) fn previous_range(&self) -> TextRange {
        let index = self.tokens[..self.position].iter().rposition(|token| !token.kind.is_trivia());
        index.map_or_else(TextRange::default, |index| range_of(self.tokens, index))
    }

    /// The place in the tree where the current token will go.
    #[inline]
    pub(super) fn mark(&mut self) -> Mark {
        if self.built < self.position {
            self.build_unseen();
        }
        self.builder.mark()
    }

    #[inline(never)]
    fn build_unseen(&mut self) {
        while self.built < self.position {
            self.builder.push(self.tokens[self.built].kind, range_of(self.tokens, self.built));
            self.built += 1;
        }
    }

    #[inline]
    pub(super) fn bump(&mut self) {
        self.bump_as(self.peek());
    }

    #[inline]
    pub(super) fn bump_as(&mut self, kind: SyntaxKind) {
        self.mark();
        // Only the end of the file has no token after it.
        let Some(&[token, next]) = self.tokens[self.position..].first_chunk() else { return };
        // A closer that was made up has no text, and stays out of the tree.
        if token.start < next.start {
            self.builder.push(kind, TextRange::new(token.start.into(), next.start.into()));
        }
        self.built = self.position + 1;
        self.position = next_visible(self.tokens, self.built);
    }

    #[inline]
    pub(super) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.bump();
        }
        found
    }

    /// Takes `kind` with the white space around it, or nothing at all.
    #[inline]
    pub(super) fn eat_padded(&mut self, kind: SyntaxKind) -> bool {
        let found = self.peek_solid() == kind;
        if found {
            self.skip_space();
            self.bump();
            self.skip_space();
        }
        found
    }

    #[inline]
    pub(super) fn skip_space(&mut self) {
        while self.eat(Whitespace) {}
    }

    pub(super) fn open(&mut self) -> Opener {
        let opener = Opener { index: self.position, outer: self.awaited };
        self.awaited = self.peek().closer().unwrap_or(Eof);
        self.bump();
        opener
    }

    /// Ends a bracket. `code` is the engine's for finding the end of the file instead.
    #[inline]
    pub(super) fn close(&mut self, opener: Opener, code: &'static str, advice: &'static str) {
        self.skip_space();
        if self.peek() != self.awaited && self.peek() != Eof {
            self.unexpected(advice);
            self.skip_until(|_| false);
        } else if self.range().is_empty() {
            self.unclosed(&opener, code);
        }
        self.eat(self.awaited);
        self.awaited = opener.outer;
    }

    fn unclosed(&mut self, opener: &Opener, code: &'static str) {
        let range = range_of(self.tokens, opener.index);
        let (opener, closer) = match self.awaited {
            RBrace => ('{', '}'),
            RBracket => ('[', ']'),
            RParen => ('(', ')'),
            _ => ('<', '>'),
        };
        let insert_at: TextSize = self.previous_range().end();
        self.stuck(Problem::Unclosed { code, opener, closer, insert_at }, range);
    }

    /// Puts tokens in an error node, up to one that `stops` or that closes a bracket opened before them.
    pub(super) fn skip_until(&mut self, stops: impl Fn(SyntaxKind) -> bool) {
        let (mark, start) = (self.mark(), self.position);
        let mut open = Vec::new();
        loop {
            match self.peek() {
                Eof => break,
                kind if open.last() == Some(&kind) => drop(open.pop()),
                kind if open.is_empty() && (kind == self.awaited || stops(kind)) => break,
                kind => open.extend(kind.closer()),
            }
            self.bump();
        }
        if self.position > start {
            self.builder.wrap(mark, Error);
        }
        self.stuck_at = Some(self.position);
    }

    pub(super) fn unexpected(&mut self, advice: &'static str) {
        let before = self.previous_range();
        let joined = before.cover(self.range());
        let follows_letter =
            self.text[before].chars().count() == 1 && self.text[before].starts_with(char::is_alphabetic);
        if follows_letter && before.end() == self.range().start() && self.token_text().starts_with(char::is_numeric) {
            self.stuck(Problem::SplitName(self.text[joined].to_owned()), joined);
        } else {
            self.stuck_here(Problem::Unexpected { found: self.token_text().to_owned(), advice });
        }
    }

    /// Reports that something is missing after the previous token.
    pub(super) fn expected(&mut self, what: &'static str) {
        self.stuck(Problem::Expected(what), self.previous_range());
    }

    pub(super) fn stuck_here(&mut self, problem: Problem) {
        self.stuck(problem, if self.range().is_empty() { self.previous_range() } else { self.range() });
    }

    /// Reports a problem that keeps the parser from taking the current token.
    pub(super) fn stuck(&mut self, problem: Problem, range: TextRange) {
        if self.stuck_at.replace(self.position) != Some(self.position) {
            self.report(problem, range);
        }
    }

    pub(super) fn report(&mut self, problem: Problem, range: TextRange) {
        if problem.is_malformed() && matches!(self.repair, Repair::Untried | Repair::Needed) {
            self.start_over_if_repairable();
        }
        self.findings.push(Finding { problem, range });
    }

    fn start_over_if_repairable(&mut self) {
        let repaired = repair::with_missing_closers(self.text, self.tokens, self.dialect);
        let tokens = repaired.or_else(|| matches!(self.repair, Repair::Needed).then(|| self.tokens.to_vec()));
        if tokens.is_some() {
            self.position = self.tokens.len() - 1;
            self.built = self.position;
        }
        self.repair = tokens.map_or(Repair::Tried, Repair::Found);
    }
}
