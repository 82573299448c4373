use std::time::Duration;

use rant_syntax::{TextRange, TextSize};
use similar::{DiffTag, TextDiff};

use super::Edit;

/// After this the edits are still right, but coarser.
const PATIENCE: Duration = Duration::from_millis(200);

/// Edits of whole lines that turn `old` into `new`, so that an editor keeps its cursor and marks on the others.
pub fn edits_between(old: &str, new: &str) -> Vec<Edit> {
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let (mut edits, mut offset) = (Vec::new(), TextSize::new(0));
    for step in TextDiff::configure().timeout(PATIENCE).diff_slices(&old, &new).ops() {
        let range = TextRange::at(offset, old[step.old_range()].iter().map(|&line| TextSize::of(line)).sum());
        edits.extend((step.tag() != DiffTag::Equal).then(|| Edit::replace(range, new[step.new_range()].concat())));
        offset = range.end();
    }
    edits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::apply;

    #[test]
    fn unchanged_lines_are_left_alone() {
        let (old, new) = ("a\r\nkept\r\nb\r\nalso\r\n", "é\r\nkept\r\nalso\r\nc");
        let edits = edits_between(old, new);
        assert_eq!(Vec::from_iter(edits.iter().map(|edit| &old[edit.range])), ["a\r\n", "b\r\n", ""]);
        assert_eq!(apply(old, &edits), new);
    }
}
