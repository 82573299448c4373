//! The parts of a file that bear on the odds in one range: the range itself, and whatever may set a selector.

use memchr::memmem;
use rant_syntax::{Dialect, TextRange};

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

    /// Whether neither this node nor any later one is needed.
    pub fn ends_before(&self, node: TextRange) -> bool {
        self.range.end() < node.start() && self.selector_offsets.last().is_none_or(|&last| last < node.start().into())
    }
}
