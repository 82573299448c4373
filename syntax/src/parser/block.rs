//! Blocks, and the clashes that come of Ranty multiplying nested ones out.

use rowan::{TextRange, TextSize};

use super::{Parser, bindings::Role, builder::Mark, run::Run, sequence::Context};
use crate::{Dialect, Problem, SyntaxKind::*};

/// What a block's element passes on when it is multiplied out.
#[derive(Default)]
pub(super) struct Choice {
    /// The element holds a block of several choices.
    multiplies: bool,
    pub metadata: Vec<MetadataUse>,
}

#[derive(Clone, Copy)]
pub(super) struct MetadataUse {
    pub keyword: &'static str,
    pub range: TextRange,
    /// The start of the inner block that it was lifted from.
    pub lifted_from: Option<TextSize>,
}

#[derive(Default)]
pub(super) struct BlockSummary {
    pub is_text: bool,
    /// Empty unless the block is multiplied into the element around it.
    lifted: Choice,
}

impl Parser<'_> {
    pub(super) fn block_item(&mut self, run: &mut Run) {
        let mark = self.mark();
        let block = self.block();
        self.add_block(run, mark, block);
    }

    pub(super) fn add_block(&mut self, run: &mut Run, mark: Mark, block: BlockSummary) {
        if run.is_flagged(Hint) || block.is_text && !run.is_flagged(Sink) {
            self.release_space(run, mark);
            run.is_text = true;
        } else {
            self.drop_space_around(run);
        }
        run.choice.multiplies |= block.lifted.multiplies;
        run.choice.metadata.extend(block.lifted.metadata);
        run.add_item();
    }

    /// The block after a colon.
    pub(super) fn required_block(&mut self) -> BlockSummary {
        self.skip_space();
        if self.peek() == LBrace
            || !self.dialect.is_old() && super::attribute::opening_brace(self.tokens, self.position).is_some()
        {
            return self.block();
        }
        self.expected("a block in `{…}` after this");
        BlockSummary::default()
    }

    fn block(&mut self) -> BlockSummary {
        let (mark, start) = (self.mark(), self.range().start());
        let protected = self.eat_padded(At);
        let opener = self.open();
        let mut summary = BlockSummary::default();
        let mut metadata = Vec::new();
        loop {
            let element = self.scoped(Self::block_element);
            summary.is_text |= element.is_text;
            summary.lifted.multiplies |= element.choice.multiplies;
            metadata.extend(Some(element.choice.metadata).filter(|uses| !uses.is_empty()));
            if !self.eat(Bar) {
                break;
            }
            summary.lifted.multiplies = true;
        }
        self.close(opener, "R0006", "expected `|` or `}`");
        self.builder.wrap(mark, Block);
        for uses in metadata {
            self.lift(&uses, start, &mut summary.lifted);
        }
        if protected || !summary.lifted.multiplies {
            summary.lifted = Choice::default();
        }
        summary
    }

    fn block_element(&mut self) -> Run {
        let mark = self.builder.mark();
        if self.peek_solid() == EditKw {
            self.edit_clause();
        }
        let run = self.sequence(Context::Choice);
        self.builder.wrap(mark, BlockElement);
        run
    }

    fn edit_clause(&mut self) {
        self.skip_space();
        let mark = self.mark();
        self.bump();
        self.skip_space();
        if self.peek() != Colon {
            if let Some(name) = self.defined_name() {
                self.bindings.bind(name, Role::Variable, false);
            }
            self.skip_space();
        }
        if !self.eat(Colon) {
            self.expected("`:` after `@edit` and its name");
        }
        self.builder.wrap(mark, EditClause);
    }

    pub(super) fn duplicate_metadata(&mut self, offender: MetadataUse, other: TextRange) {
        if self.dialect == Dialect::Ranty {
            let MetadataUse { keyword, range, lifted_from } = offender;
            self.report(Problem::DuplicateMetadata { keyword, other, inner_block: lifted_from }, range);
        }
    }

    /// Notes one element's own and inherited metadata for the element around `block`.
    fn lift(&mut self, metadata: &[MetadataUse], block: TextSize, lifted: &mut Choice) {
        for keyword in ["@weight", "@on"] {
            let mut uses = metadata.iter().filter(|used| used.keyword == keyword);
            let Some(first) = uses.next() else { continue };
            if let Some(second) = uses.next() {
                self.duplicate_metadata(*first, second.range);
            } else if lifted.metadata.iter().all(|used| used.keyword != keyword) {
                lifted.metadata.push(MetadataUse { lifted_from: Some(block), ..*first });
            }
        }
    }
}
