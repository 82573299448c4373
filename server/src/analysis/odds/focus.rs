//! The parts of a file that bear on the odds in one range: the range itself, and whatever may set a selector.

use memchr::memmem;
use rant_syntax::{Dialect, TextRange, TextSize};

use crate::analysis::library::Library;

pub(super) struct Focus {
    range: TextRange,
    /// Sorted. A search of the text finds too many, which is harmless, and costs far less than a walk of the tree.
    selector_offsets: Vec<usize>,
}

impl Focus {
    pub fn new(text: &str, dialect: Dialect, range: TextRange) -> Self {
        let functions =
            Library::of(dialect).entries().iter().filter(|entry| entry.effects.selects).map(|entry| entry.name);
        let words = functions.chain(["@sel"]);
        let mut selector_offsets: Vec<_> = words.flat_map(|word| memmem::find_iter(text.as_bytes(), word)).collect();
        selector_offsets.sort_unstable();
        Self { range, selector_offsets }
    }

    pub fn needs(&self, node: TextRange) -> bool {
        let before = self.selector_offsets.partition_point(|&offset| offset < node.start().into());
        node.intersect(self.range).is_some()
            || self.selector_offsets.get(before).is_some_and(|&offset| offset < node.end().into())
    }

    /// For a node that is not needed, an offset that the next needed one reaches. `None` if there is no such node.
    pub fn next_after(&self, node: TextRange) -> Option<TextSize> {
        let passed = self.selector_offsets.partition_point(|&offset| offset < node.end().into());
        let selector = self.selector_offsets.get(passed).map(|&offset| TextSize::new(offset as u32 + 1));
        selector.into_iter().chain(Some(self.range.start()).filter(|&start| start > node.end())).min()
    }
}
