//! Finds where closers are missing, from the count of each kind, the shape of names, and indentation.

use super::cursor::next_solid;
use crate::{
    Dialect,
    SyntaxKind::{self, *},
    lexer::Lexeme,
};

/// The tokens with an empty closer wherever one is missing, or `None` if none is.
pub(super) fn with_missing_closers(text: &str, tokens: &[Lexeme], dialect: Dialect) -> Option<Vec<Lexeme>> {
    let shortfall = shortfall(tokens);
    if shortfall.iter().all(|&missing| missing <= 0) {
        return None;
    }
    let mut matcher =
        Matcher { tokens, dialect, lines: lines(text, tokens), shortfall, open: Vec::new(), missing: Vec::new() };
    (0..tokens.len()).filter(|&index| !tokens[index].kind.is_trivia()).for_each(|index| matcher.take(index));
    // Of two closers at one place, the inner comes first.
    matcher.missing.sort_by_key(|&(before, opener)| (before, std::cmp::Reverse(opener)));
    let mut missing = matcher.missing.into_iter().peekable();
    missing.peek()?;
    let mut repaired = Vec::with_capacity(tokens.len() + missing.len());
    for (index, token) in tokens.iter().enumerate() {
        while let Some((_, opener)) = missing.next_if(|&(before, _)| before == index) {
            repaired.extend(tokens[opener].kind.closer().map(|kind| Lexeme { kind, start: token.start }));
        }
        repaired.push(*token);
    }
    Some(repaired)
}

/// Which of the four pairs a token belongs to.
fn pair(kind: SyntaxKind) -> usize {
    (kind as usize - LBrace as usize) / 2
}

/// How many more openers than closers each pair has.
fn shortfall(tokens: &[Lexeme]) -> [isize; 4] {
    let mut counts = [0; 4];
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if let Some(closer) = token.kind.closer() {
            counts[pair(closer)] += 1;
            open.push(closer);
        } else if token.kind.is_closer() && !(open.last() == Some(&RBracket) && is_assignment_pipe(tokens, index)) {
            counts[pair(token.kind)] -= 1;
            open.pop_if(|closer| *closer == token.kind);
        }
    }
    counts
}

/// Whether a `>` in a call is followed by a target and the call's end.
fn is_assignment_pipe(tokens: &[Lexeme], index: usize) -> bool {
    if tokens[index].kind != RAngle {
        return false;
    }
    let mut head = Head::Start;
    for token in tokens[index + 1..].iter().filter(|token| !token.kind.is_trivia()) {
        match head.after(token.kind, LAngle) {
            Some(Head::Named) if token.kind == LParen => return true,
            Some(next @ (Head::Start | Head::Named)) => head = next,
            _ => return head == Head::Named && token.kind == RBracket,
        }
    }
    false
}

/// How far the part of an accessor or call that holds only names has come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    Start,
    Named,
    /// After the `$`, `%` or `?` of a function, up to its `]`.
    Signature,
    /// Free text.
    Over,
}

impl Head {
    /// `None` if `kind` cannot come next.
    fn after(self, kind: SyntaxKind, opener: SyntaxKind) -> Option<Self> {
        Some(match (self, kind, opener) {
            (Self::Start, Dollar | Percent | Question, LBracket) => Self::Signature,
            (Self::Signature, Question, _) => Self::Over,
            (Self::Signature, LBrace, _) => return None,
            (Self::Signature, ..) => self,
            (_, Semicolon, LAngle) | (_, Pipe, LBracket) => Self::Start,
            (Self::Over, ..) | (_, Colon, LBracket) => Self::Over,
            (_, Equals | LazyEquals | CompoundEquals | Question, LAngle) => Self::Over,
            (Self::Start, TextKw | Dollar | Percent | Caret | Minus, _) | (_, Slash | DoubleDot, _) => Self::Start,
            (Self::Start, Text | Integer | PipeValue | LParen | AttributeKw | CounterKw, _) => Self::Named,
            _ => return None,
        })
    }
}

#[derive(Clone, Copy)]
struct Line {
    number: u32,
    indent: u32,
    /// The token is the first on its line.
    leads: bool,
}

fn lines(text: &str, tokens: &[Lexeme]) -> Vec<Line> {
    let mut line = Line { number: 0, indent: 0, leads: true };
    let ends = tokens.iter().skip(1).map(|token| token.start as usize).chain([text.len()]);
    let describe = |(token, end): (&Lexeme, usize)| {
        let described = line;
        if !token.kind.is_trivia() {
            line.leads = false;
        } else if let Some((_, indent)) = text[token.start as usize..end].rsplit_once('\n') {
            line = Line { number: line.number + 1, indent: indent.len() as u32, leads: true };
        } else if line.leads && token.kind != Comment {
            line.indent += end as u32 - token.start;
        }
        described
    };
    tokens.iter().zip(ends).map(describe).collect()
}

struct Open {
    index: usize,
    head: Head,
    /// The first token inside that looks as if it were meant to be outside.
    overrun: Option<usize>,
    /// An opener inside that seems to have taken this one's closer, and its overrun.
    thief: Option<(usize, usize)>,
}

struct Matcher<'a> {
    tokens: &'a [Lexeme],
    dialect: Dialect,
    lines: Vec<Line>,
    shortfall: [isize; 4],
    open: Vec<Open>,
    /// The token before which a closer goes, and its opener.
    missing: Vec<(usize, usize)>,
}

impl Matcher<'_> {
    fn take(&mut self, index: usize) {
        let kind = self.tokens[index].kind;
        while let Some(top) = self.open.last() {
            let opener = self.tokens[top.index].kind;
            let is_short = self.shortfall[pair(opener)] > 0;
            if opener.closer() == Some(kind) {
                return self.close(index);
            } else if opener == LBracket && is_assignment_pipe(self.tokens, index) {
                return;
            } else if kind == Eof || kind.is_closer() && is_short && self.shortfall[pair(kind)] >= 0 {
                self.abandon(index, false);
            } else if is_short && top.head.after(kind, opener).is_none() && !self.is_old_path_mark(kind) {
                self.abandon(index, true);
            } else {
                self.advance(index);
                break;
            }
        }
        if kind.closer().is_some() {
            let head = if matches!(kind, LAngle | LBracket) { Head::Start } else { Head::Over };
            self.open.push(Open { index, head, overrun: None, thief: None });
        }
    }

    fn is_old_path_mark(&self, kind: SyntaxKind) -> bool {
        self.dialect.is_old() && matches!(kind, Bang | LBrace | Ampersand | Colon)
    }

    fn advance(&mut self, index: usize) {
        let outer = self.open.iter().nth_back(1).map(|outer| self.tokens[outer.index].kind);
        let Some(top) = self.open.last_mut() else { return };
        let (kind, opener) = (self.tokens[index].kind, self.tokens[top.index].kind);
        top.head = top.head.after(kind, opener).unwrap_or(Head::Over);
        let (line, opener_line) = (self.lines[index], self.lines[top.index]);
        let is_outdented = line.leads && line.indent <= opener_line.indent && !matches!(kind, Bar | Semicolon | Pipe);
        let defines = kind == LAngle && matches!(self.tokens[index + 1].kind, Dollar | Percent);
        let separates_outer = kind == Semicolon && matches!(outer, Some(LBracket | LParen));
        if is_outdented || opener == LAngle && (defines && line.number == opener_line.number || separates_outer) {
            top.overrun.get_or_insert(index);
        }
    }

    fn close(&mut self, index: usize) {
        let Some(closed) = self.open.pop() else { return };
        let (line, opener_line) = (self.lines[index], self.lines[closed.index]);
        let opener_ends_line = self.lines[next_solid(self.tokens, closed.index + 1)].leads;
        let is_misaligned = line.number > opener_line.number
            && (line.indent < opener_line.indent || line.leads && !opener_ends_line && closed.overrun.is_some());
        let thief = closed.thief.or(is_misaligned.then(|| (closed.index, closed.overrun.unwrap_or(index))));
        if let Some(outer) =
            self.open.last_mut().filter(|outer| self.tokens[outer.index].kind == self.tokens[closed.index].kind)
        {
            outer.thief = outer.thief.or(thief);
        }
    }

    /// Gives up on the innermost opener, which must end before `limit`; if `exact`, directly before.
    fn abandon(&mut self, limit: usize, exact: bool) {
        let Some(open) = self.open.pop() else { return };
        self.shortfall[pair(self.tokens[open.index].kind)] -= 1;
        let own = (open.index, open.overrun.filter(|_| !exact).unwrap_or(limit));
        let (opener, before) = open.thief.filter(|_| !exact).unwrap_or(own);
        let last_inside = self.tokens[..before].iter().rposition(|token| !token.kind.is_trivia()).unwrap_or(opener);
        self.missing.push((last_inside + 1, opener));
    }
}
