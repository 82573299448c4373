//! A block's choices, each with its chance.

use rant_syntax::{SyntaxKind as K, TextSize};

use super::Hover;
use crate::{
    analysis::{
        File,
        odds::{self, BlockOdds, Unknown},
    },
    ide::{markup::Markup, tokens::Placed, wording::percent},
};

const MAX_LISTED: usize = 20;

/// For a block's own marks, its words and its weights.
pub fn of_block(file: &File, placed: &Placed<'_>, offset: TextSize) -> Option<Hover> {
    let is_word = placed.kind() != K::Comment && placed.kind() <= K::Float && placed.kind() != K::Escape;
    let mut around = placed.ancestors.iter().rev().map(|node| node.kind());
    let is_own = around.find(|kind| !matches!(kind, K::Sequence | K::Metadata | K::BlockElement)) == Some(K::Block);
    if !is_own || !(is_word || matches!(placed.around(0), K::Block | K::Metadata)) {
        return None;
    }
    let block =
        odds::block_at(&file.text, &file.parse, file.dialect, offset).filter(|block| block.choices.len() > 1)?;
    Some(Hover { range: block.range, markup: describe(file, &block, offset) })
}

fn describe(file: &File, block: &BlockOdds, offset: TextSize) -> Markup {
    let mut markup = Markup::default();
    markup.prose(&format!("Picks one of {} choices.", block.choices.len()));
    match &block.odds {
        Ok(odds) => list(&mut markup, file, block, odds, offset),
        Err(unknown) => _ = markup.prose(" ").prose(reason(*unknown)),
    }
    if block.expanded_count > block.choices.len() as u64 {
        let least = if block.expanded_count == u64::MAX { "over " } else { "" };
        let count = format!("Ranty multiplies the inner blocks out, into {least}{} choices.", block.expanded_count);
        markup.paragraph().prose(&count).prose(" An inner block written `@{…}` counts as one.");
    }
    if block.is_merged {
        markup.paragraph().prose("Ranty multiplies this block into the one around it. `@{…}` would keep it apart.");
    }
    markup
}

/// Of a long block, those around the cursor.
fn list(markup: &mut Markup, file: &File, block: &BlockOdds, odds: &[f64], offset: TextSize) {
    let hovered = block.choices.partition_point(|choice| choice.end() < offset);
    let first = hovered.saturating_sub(MAX_LISTED / 2).min(odds.len().saturating_sub(MAX_LISTED));
    markup.paragraph();
    for (&choice, &chance) in block.choices.iter().zip(odds).skip(first).take(MAX_LISTED) {
        markup.item().text(&percent(chance)).prose(" ");
        if choice.is_empty() {
            markup.prose("(empty)")
        } else {
            markup.code(&file.text[choice])
        };
    }
    if odds.len() > MAX_LISTED {
        markup.item().prose(&format!("and {} more", odds.len() - MAX_LISTED));
    }
}

fn reason(unknown: Unknown) -> &'static str {
    match unknown {
        Unknown::Selector => "A selector may decide which, so there are no fixed odds.",
        Unknown::ComputedWeight => "A computed weight decides the odds, so they are known only at run time.",
        Unknown::AllZero => "Every weight is zero, so none of them runs.",
        Unknown::Overflow => "The weights are too large to add up.",
    }
}
