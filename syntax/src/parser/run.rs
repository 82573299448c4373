//! Which white space in a sequence prints.
//!
//! A sequence becomes text at its first word. From then on white space is held back until an item either releases
//! or drops it; items that do neither, such as unhinted calls, print ahead of it.

use rowan::TextRange;

use super::{Parser, block::Choice, builder::Mark};
use crate::{Problem, SyntaxKind};

/// The state of the sequence being parsed.
#[derive(Default)]
pub(super) struct Run {
    pub is_text: bool,
    pub has_items: bool,
    /// The hint or sink before the current item.
    pub flag: Option<(SyntaxKind, TextRange)>,
    held: Option<Held>,
    pub choice: Choice,
    /// The sequence ended at an operator that binds more loosely than the one it is an operand of.
    pub at_operator: bool,
}

struct Held {
    mark: Mark,
    range: TextRange,
    overtaken: bool,
}

impl Run {
    #[inline]
    pub fn add_item(&mut self) {
        self.has_items = true;
        self.flag = None;
        if let Some(held) = &mut self.held {
            held.overtaken = true;
        }
    }

    pub fn is_flagged(&self, kind: SyntaxKind) -> bool {
        self.flag.is_some_and(|(flag, _)| flag == kind)
    }
}

impl Parser<'_> {
    /// Takes a white space token.
    #[inline]
    pub(super) fn hold_space(&mut self, run: &mut Run) {
        if !run.is_text {
            return self.bump();
        }
        self.drop_space(run);
        run.held = Some(Held { mark: self.mark(), range: self.range(), overtaken: false });
        // Most held space prints, so it goes in as such.
        self.bump_as(SyntaxKind::Space);
    }

    /// Prints the held space before the item at `item`.
    #[inline]
    pub(super) fn release_space(&mut self, run: &mut Run, item: Mark) {
        match &run.held {
            Some(held) if held.overtaken => {
                self.drop_space(run);
                self.builder.insert(item, SyntaxKind::MovedSpace);
            }
            _ => run.held = None,
        }
    }

    /// Prints the held space before the current token.
    #[inline]
    pub(super) fn release_space_here(&mut self, run: &mut Run) {
        let item = self.mark();
        self.release_space(run, item);
    }

    #[inline]
    pub(super) fn drop_space(&mut self, run: &mut Run) {
        if let Some(held) = run.held.take() {
            self.builder.retag(held.mark, SyntaxKind::Whitespace, held.range);
        }
    }

    /// Drops the held space and the space that follows.
    pub(super) fn drop_space_around(&mut self, run: &mut Run) {
        self.drop_space(run);
        self.skip_space();
    }

    /// Reports a hint or sink before an item that takes none.
    #[inline]
    pub(super) fn refuse_flag(&mut self, run: &mut Run) {
        if let Some((flag, range)) = run.flag.take() {
            self.report(if flag == SyntaxKind::Hint { Problem::MisplacedHint } else { Problem::MisplacedSink }, range);
        }
    }
}
