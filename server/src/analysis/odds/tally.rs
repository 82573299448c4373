//! A block's totals, and the probabilities that follow from them.

use rant_syntax::TextRange;

use super::{BlockOdds, Unknown};

#[derive(Default)]
pub(super) struct Tally {
    pub range: TextRange,
    pub choices: Vec<TextRange>,
    /// The weight of all that each choice is multiplied out to; `None` if it is computed.
    pub weights: Vec<Option<f64>>,
    pub count: u64,
    pub is_protected: bool,
    pub merged_into: Option<usize>,
    pub has_selector: bool,
}

pub(super) fn into_odds(mut blocks: Vec<Tally>) -> Vec<BlockOdds> {
    // The outer block picks for a merged one, whose own selector finds a single choice left.
    for number in 0..blocks.len() {
        if let Some(outer) = blocks[number].merged_into {
            blocks[number].has_selector = blocks[outer].has_selector;
        }
    }
    blocks.into_iter().map(Tally::into_odds).collect()
}

impl Tally {
    pub fn total(&self) -> Option<f64> {
        self.weights.iter().copied().sum()
    }

    fn into_odds(self) -> BlockOdds {
        let odds = match self.total() {
            Some(0.0) => Err(Unknown::AllZero),
            _ if self.has_selector => Err(Unknown::Selector),
            None => Err(Unknown::ComputedWeight),
            Some(total) if !total.is_finite() => Err(Unknown::Overflow),
            Some(total) => Ok(self.weights.iter().flatten().map(|weight| weight / total).collect()),
        };
        let Self { range, choices, count, merged_into, .. } = self;
        BlockOdds { range, choices, odds, expanded_count: count, is_merged: merged_into.is_some() }
    }
}
