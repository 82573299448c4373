//! Ranty's `@rep`, `@step` and their kin, which are values unless a `: {` follows.
//!
//! The engine decides by parsing ahead, through closing brackets and to the end of the file if need be, which takes
//! exponential time. One pass from the right gives the same answers.

use super::{
    Parser, Repair,
    cursor::{next_solid, next_visible, range_of},
    run::Run,
    sequence::Context,
};
use crate::{Problem, SyntaxKind::*, lexer::Lexeme};

pub(super) struct Colons {
    /// For each token, the colon that would end an attribute's value which starts there.
    reach: Vec<Option<Reach>>,
    closers: Vec<Option<u32>>,
}

#[derive(Clone, Copy)]
struct Reach {
    colon: u32,
    leaves_bracket: bool,
}

/// The `{` of the block that starts at `index`.
pub(super) fn opening_brace(tokens: &[Lexeme], index: usize) -> Option<usize> {
    let brace = if tokens[index].kind == At { next_visible(tokens, index + 1) } else { index };
    (tokens[brace].kind == LBrace).then_some(brace)
}

impl Colons {
    fn new(tokens: &[Lexeme]) -> Self {
        let mut colons = Self { reach: vec![None; tokens.len()], closers: matching_closers(tokens) };
        for index in (0..tokens.len() - 1).rev() {
            colons.reach[index] = colons.reach_from(tokens, index);
        }
        colons
    }

    fn reach_from(&self, tokens: &[Lexeme], index: usize) -> Option<Reach> {
        let next = self.reach[index + 1];
        let past = |own: Reach| self.reach[own.colon as usize + 1].map(|far| far.leaving(own.leaves_bracket));
        match tokens[index].kind {
            Colon => Some(Reach { colon: index as u32, leaves_bracket: false }),
            IfKw => self.reach[self.after_conditional(tokens, index)?],
            RequireKw if tokens[next_solid(tokens, index + 1)].kind == Text => next.and_then(past),
            CounterKw if self.before_block(tokens, index).is_some() => None,
            AttributeKw if let Some((own, _)) = self.before_block(tokens, index) => past(own),
            kind if kind.closer().is_some() => self.reach[self.closers[index]? as usize + 1],
            kind => next.map(|far| far.leaving(kind.is_closer())),
        }
    }

    fn after_conditional(&self, tokens: &[Lexeme], mut keyword: usize) -> Option<usize> {
        loop {
            let next = next_solid(tokens, self.before_block(tokens, keyword)?.1 + 1);
            if tokens[keyword].kind == ElseKw || !matches!(tokens[next].kind, ElseIfKw | ElseKw) {
                return Some(next);
            }
            keyword = next;
        }
    }

    /// The keyword's colon and the end of the block after it, if there is one.
    fn before_block(&self, tokens: &[Lexeme], keyword: usize) -> Option<(Reach, usize)> {
        let reach = self.reach[keyword + 1]?;
        let brace = opening_brace(tokens, next_solid(tokens, reach.colon as usize + 1))?;
        Some((reach, self.closers[brace]? as usize))
    }
}

impl Reach {
    fn leaving(self, leaves_bracket: bool) -> Self {
        Self { leaves_bracket: self.leaves_bracket || leaves_bracket, ..self }
    }
}

fn matching_closers(tokens: &[Lexeme]) -> Vec<Option<u32>> {
    let mut closers = vec![None; tokens.len()];
    let mut open: Vec<usize> = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if token.kind.closer().is_some() {
            open.push(index);
        } else if let Some(opener) = open.pop_if(|opener| tokens[*opener].kind.closer() == Some(token.kind)) {
            closers[opener] = Some(index as u32);
        }
    }
    closers
}

impl Parser<'_> {
    pub(super) fn attribute_item(&mut self, run: &mut Run) {
        let colons = self.attribute_colons.get_or_insert_with(|| Colons::new(self.tokens));
        let is_counter = self.tokens[self.position].kind == CounterKw;
        match colons.before_block(self.tokens, self.position) {
            Some((reach, _)) if reach.leaves_bracket && !is_counter && matches!(self.repair, Repair::Untried) => {
                self.repair = Repair::Needed;
                self.awaited = Eof;
                return self.attribute_block(run);
            }
            Some((reach, _)) if is_counter || reach.leaves_bracket => {
                let (keyword, colon) = (self.token_text().to_owned(), range_of(self.tokens, reach.colon as usize));
                let code = if is_counter { "R0206" } else { "R0000" };
                self.report(Problem::AttributeTakenForBlock { code, keyword, colon }, self.range());
            }
            Some(_) => return self.attribute_block(run),
            None => {}
        }
        self.release_space_here(run);
        self.bump();
        run.add_item();
    }

    fn attribute_block(&mut self, run: &mut Run) {
        self.refuse_flag(run);
        self.drop_space(run);
        let (mark, keyword, range) = (self.mark(), self.token_text(), self.range());
        self.bump();
        if !self.scoped_sequence(Context::Header).has_items {
            self.report(Problem::MissingOperand(keyword.to_owned()), range);
        }
        self.eat(Colon);
        let block = self.required_block();
        self.builder.wrap(mark, AttributeBlock);
        self.add_block(run, mark, block);
    }

    /// `@rep` or `@rep = …` in an accessor. Returns whether it is a read.
    pub(super) fn attribute_access(&mut self) -> bool {
        let (mark, kind, keyword, range) = (self.mark(), self.peek(), self.token_text().to_owned(), self.range());
        self.bump();
        let operator = self.peek_solid();
        match operator {
            Equals if kind == CounterKw => self.report(Problem::ReadOnlyAttribute(keyword), range),
            Question | CompoundEquals | CaretEquals => self.report(Problem::AttributeAccessForm(keyword), range),
            _ => {}
        }
        let has_value = matches!(operator, Equals | Question | CompoundEquals | CaretEquals);
        if has_value {
            self.value_after(operator);
        }
        self.builder.wrap(mark, AttributeAccess);
        !has_value
    }
}
