//! How likely each choice of each block is.
//!
//! Ranty replaces a choice that holds blocks by one choice for each way through them. So a choice counts for its own
//! weight times the total of each block in it, and nothing needs to be expanded to know that.

mod focus;
mod tally;
mod walk;
mod weight;

use rant_syntax::{Dialect, Parse, TextRange, TextSize, ast::Block};

use self::focus::Focus;

#[derive(Clone, Debug, PartialEq)]
pub struct BlockOdds {
    pub range: TextRange,
    /// Without the white space around them. An empty choice has an empty range.
    pub choices: Vec<TextRange>,
    /// Each choice's probability, given that the block is reached.
    pub odds: Result<Vec<f64>, Unknown>,
    /// How many choices the engine makes of it. Only in Ranty can that be more than are written. Saturates.
    pub expanded_count: u64,
    /// Whether Ranty multiplies it into the block around it, which `@{` would prevent.
    pub is_merged: bool,
}

/// Why a block's choices have no numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    /// A selector may be waiting when the block is reached.
    Selector,
    /// A weight, its own or one that Ranty lifts from an inner block, is no literal.
    ComputedWeight,
    /// No choice runs.
    AllZero,
    /// The weights add up to more than a float holds.
    Overflow,
}

/// The innermost block that holds the byte at `offset`.
pub fn block_at(text: &str, parse: &Parse, dialect: Dialect, offset: TextSize) -> Option<BlockOdds> {
    blocks_in(text, parse, dialect, TextRange::empty(offset)).into_iter().rfind(|block| block.range.contains(offset))
}

/// The blocks that touch `range`, ordered by their starts.
///
/// Only they and the code around selectors are read, unless a selector may pass into or out of a function.
pub fn blocks_in(text: &str, parse: &Parse, dialect: Dialect, range: TextRange) -> Vec<BlockOdds> {
    let focused = walk::focused(parse.root(), dialect, Focus::new(text, dialect, range));
    let mut found = focused.unwrap_or_else(|| blocks(parse, dialect));
    found.retain(|block| block.range.intersect(range).is_some());
    found
}

/// Every block of the file, ordered by its start.
pub fn blocks(parse: &Parse, dialect: Dialect) -> Vec<BlockOdds> {
    walk::whole(parse.root(), dialect)
}

/// How many choices Ranty makes of `block`, saturating. It visits only the blocks that are multiplied in.
pub fn expanded_count(block: Block<'_>) -> u64 {
    let factor = |inner: Block<'_>| if inner.is_protected() { 1 } else { expanded_count(inner) };
    let ways = block.elements().map(|element| element.inner_blocks().map(factor).fold(1, u64::saturating_mul));
    ways.fold(0, u64::saturating_add)
}

impl BlockOdds {
    /// Whether the choices have numbers, and all the same one.
    pub fn is_even(&self) -> bool {
        self.odds.as_ref().is_ok_and(|odds| odds.iter().all(|&chance| (chance - odds[0]).abs() <= 1e-9 * odds[0]))
    }
}

#[cfg(test)]
mod tests {
    use rant_syntax::{Dialect::*, ast::AstNode, parse};

    use super::*;

    /// The percentages of the blocks that have several choices.
    fn odds(source: &str, dialect: Dialect) -> String {
        let percent = |chance: &f64| format!("{:.0}", chance * 100.0);
        let describe = |block: &BlockOdds| match &block.odds {
            Ok(odds) => odds.iter().map(percent).collect::<Vec<_>>().join(" "),
            Err(reason) => format!("{reason:?}"),
        };
        let parsed = parse(source, dialect);
        let blocks = blocks(&parsed, dialect);
        for block in &blocks {
            assert_eq!(block_at(source, &parsed, dialect, block.range.start()).as_ref(), Some(block), "{source}");
        }
        blocks.iter().filter(|block| block.choices.len() > 1).map(describe).collect::<Vec<_>>().join(", ")
    }

    #[test]
    fn only_ranty_multiplies_out() {
        assert_eq!(odds("{a|{b|c|d}}", Rant), "50 50, 33 33 33");
        assert_eq!(odds("{a|{b|c|d}}", Ranty), "25 75, 33 33 33");
        assert_eq!(odds("{a|{b|c}{{d|e}}}", Ranty), "20 80, 50 50, 50 50");
        assert_eq!(odds("{a|@rep 3: {b|c|d}}", Ranty), "25 75, 33 33 33");
        for shielded in ["@{b|c}", "({b|c})", "[cat: {b|c}]", "@if 1: {b|c}", "{b|c} + 1"] {
            assert_eq!(odds(&format!("{{a|{shielded}}}"), Ranty), "50 50, 50 50");
        }
    }

    #[test]
    fn weights_are_lifted_and_copied() {
        assert_eq!(odds("{a|{b @weight 8|c}}", Ranty), "10 90, 89 11");
        assert_eq!(odds("{a|{b|c} @weight 2}", Ranty), "20 80, 50 50");
        assert_eq!(odds("{a|{b @weight 0|c @weight 0}}", Ranty), "100 0, AllZero");
        assert_eq!(odds("{a|{b @weight <n>|c}}", Ranty), "ComputedWeight, ComputedWeight");
        assert_eq!(odds("{a|{b @weight <n>|c}}", Rant), "50 50, ComputedWeight");
        assert_eq!(odds("{a|{b @weight 0}}", Ranty), "50 50");
    }

    #[test]
    fn odd_weights() {
        let source = "{a @weight -1|b @weight @false|c @weight|d @weight @true|e @weight 3.0}";
        assert_eq!(odds(source, Rant), "0 0 0 25 75");
        assert_eq!(odds(source, Alpha22), "0 0 20 20 60");
        assert_eq!(odds("{a @weight 3 @on x|b @weight word|c @weight \"\"}", Ranty), "75 25 0");
        assert_eq!(odds("{a @weight 3 @weight 9|b}", Rant), "75 25");
    }

    #[test]
    fn a_selector_goes_to_the_next_block() {
        for selector in ["[sel: deck]", "[match: 1]", "@sel deck:", "<@sel = deck>", "[mksel: deck |> sel] words"] {
            assert_eq!(odds(&format!("{selector}{{a|b}}{{c|d}}"), Ranty), "Selector, 50 50");
        }
        assert_eq!(odds("[sel: deck]@{a|b}{c|d}", Rant), "50 50, Selector");
        assert_eq!(odds("{[sel: deck]}{a|b}@{[sel: deck]}{c|d}", Rant), "Selector, 50 50");
        assert_eq!(odds("[sel: deck]@if <x>: {a|b}{c|d}", Rant), "Selector, Selector");
        assert_eq!(odds("[sel: deck]@if <x>: {a} @else: {b}{c|d}", Rant), "50 50");
        assert_eq!(odds("[sel]{a|b}[sel: deck][reset-attrs]{c|d}", Rant), "50 50, 50 50");
    }

    #[test]
    fn a_merged_block_shares_the_outer_selector_and_loses_its_own() {
        assert_eq!(odds("[sel: deck]{a|{b|c}}", Rant), "Selector, 50 50");
        assert_eq!(odds("[sel: deck]{a|{b|c}}", Ranty), "Selector, Selector");
        assert_eq!(odds("{[sel: deck]{b|c}}", Rant), "Selector");
        assert_eq!(odds("{[sel: deck]{b|c}}", Ranty), "50 50");
    }

    #[test]
    fn selectors_pass_into_and_out_of_functions() {
        assert_eq!(odds("[$deal]{[sel: deck]}{a|b}[deal]{c|d}", Rant), "50 50, Selector");
        assert_eq!(odds("<$deal = [?]{[sel: deck]}>[deal]{c|d}", Rant), "Selector");
        assert_eq!(odds("[$f]{{a|b}{c|d}}[$g]{[f]}[sel: deck][g]{e|f}", Rant), "Selector, 50 50, 50 50");
        assert_eq!(odds("[$f]{x}[sel: deck][f]{a|b}[f]{c|d}", Rant), "Selector, 50 50");
        assert_eq!(odds("[$sel: x]{}[sel: deck]{a|b}", Rant), "50 50");
    }

    #[test]
    fn counts_without_expanding() {
        let parsed = parse(&format!("{{x|@{{y|z}}{}}}", "{a|b|c}".repeat(30)), Ranty);
        let (outer, all) = (parsed.program().syntax().nodes().find_map(Block::cast).unwrap(), blocks(&parsed, Ranty));
        assert_eq!([expanded_count(outer), all[0].expanded_count], [1 + 3u64.pow(30); 2]);
        assert_eq!(all.iter().filter(|block| block.is_merged).count(), 30);
        assert_eq!([all[0].is_even(), all[1].is_even()], [false, true]);
    }

    #[test]
    fn huge_counts_saturate() {
        let parsed = parse(&format!("{{x|{}}}", "{a|b}".repeat(1100)), Ranty);
        let (outer, all) = (parsed.program().syntax().nodes().find_map(Block::cast).unwrap(), blocks(&parsed, Ranty));
        assert_eq!([expanded_count(outer), all[0].expanded_count], [u64::MAX; 2]);
        assert_eq!(all[0].odds, Err(Unknown::Overflow));
    }

    #[test]
    fn a_range_reads_only_what_bears_on_it() {
        let source = "{a|b}[$f]{{c|d}}[sel: deck][rep: 2]{e|f}{g|h} {i|j}";
        let (parsed, end) = (parse(source, Rant), TextRange::empty(TextSize::of(source)));
        let read = walk::focused(parsed.root(), Rant, Focus::new(source, Rant, end)).unwrap();
        assert_eq!(read.iter().map(|block| &source[block.range]).collect::<Vec<_>>(), ["{e|f}", "{i|j}"]);
        assert_eq!(blocks_in(source, &parsed, Rant, end), read[1..]);
        assert_eq!(block_at(source, &parsed, Rant, end.start()), None);
    }

    #[test]
    fn a_range_may_hold_a_name_without_its_function() {
        let source = "<$f = [?]{a|b}>";
        assert_eq!(blocks_in(source, &parse(source, Rant), Rant, TextRange::empty(2.into())), []);
    }

    #[test]
    fn ranges_of_half_typed_choices() {
        let source = "so { a b | | c @weight 2 ";
        let block = &blocks(&parse(source, Rant), Rant)[0];
        assert_eq!(block.choices.iter().map(|&range| &source[range]).collect::<Vec<_>>(), ["a b", "", "c @weight 2"]);
    }
}
