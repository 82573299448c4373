//! The computed odds against sampled runs.

use fastrand::Rng;
use rant_lsp::analysis::odds::{self, BlockOdds};
use rant_syntax::{Dialect, TextRange, parse};

use super::{hold, judge, programs};

const RUNS: usize = 400;

/// A count may be this many standard deviations, and 2 more, from what the odds expect.
const TOLERANCE: f64 = 4.5;

const WEIGHTS: [&str; 12] = ["0", "2", "3", "7", "0.25", "-1", "@true", "@false", "", "<>", "word", "<two>"];

/// What a block stands in, at the `§`.
const PLACES: [&str; 15] = [
    "§",
    "§",
    "§",
    "§",
    "§",
    "@§",
    "{§}",
    "(§)",
    "[cat: §]",
    "@if 1: §",
    "[sel: forward]§",
    "[sel: forward]@{}§",
    "[sel: forward]{}§",
    "[deal]§",
    "[?]{§}[sel: forward][reset-attrs]",
];

/// Each choice starts with a letter of its own, and so counts its runs.
fn block(rng: &mut Rng, dialect: Dialect, depth: u32, letters: &mut impl Iterator<Item = char>) -> String {
    let mut choices = Vec::new();
    for _ in 0..rng.usize(1..4) {
        let mut choice = format!("\"{}\"", letters.next().unwrap());
        for _ in 0..rng.u32(..=depth) {
            let place = match dialect == Dialect::Ranty && rng.u8(..10) == 0 {
                true => rng.choice(["@sep x: §", "@sel forward: §", "<@sel = forward>§"]),
                false => rng.choice(PLACES),
            };
            choice += &place.unwrap().replace('§', &block(rng, dialect, depth - 1, letters));
        }
        if rng.u8(..5) == 0 {
            choice += &format!(" @weight {}", rng.choice(WEIGHTS).unwrap());
        }
        choices.push(choice);
    }
    format!("{{{}}}", choices.join("|"))
}

fn compare(block: &BlockOdds, source: &str, output: &str) -> Result<(), String> {
    let letters = block.choices.iter().filter_map(|&range| source[range].strip_prefix('"')?.chars().next());
    let counts: Vec<_> = letters.map(|letter| output.matches(letter).count() as f64).collect();
    let reached: f64 = counts.iter().sum();
    let fits = |(&count, &chance): (&f64, &f64)| match chance {
        0.0 => count == 0.0,
        _ => (count - reached * chance).abs() <= TOLERANCE * (reached * chance * (1.0 - chance)).sqrt() + 2.0,
    };
    let agrees = match &block.odds {
        Ok(odds) => counts.iter().zip(odds).all(fits),
        Err(reason) => *reason != odds::Unknown::AllZero || reached == 0.0,
    };
    if agrees {
        Ok(())
    } else {
        Err(format!("{source}: {} ran {counts:?}, not {:?}", &source[block.range], block.odds))
    }
}

#[test]
fn the_odds_are_those_of_sampled_runs() {
    hold("odds", 200, |rng, dialect| {
        let body = block(rng, dialect, 2, &mut ('一'..));
        let source = format!("<$two = 2>[$deal]{{[sel: forward]}}[rep: {RUNS}]{{({body})}}");
        let blocks = odds::blocks(&parse(&source, dialect), dialect);
        if blocks.iter().any(|block| block.expanded_count > 300) {
            return None;
        }
        let output = judge::run(&source, dialect, rng.u64(..)).ok()?;
        Some(blocks.iter().try_for_each(|block| compare(block, &source, &output)))
    });
}

#[test]
fn a_range_gets_the_answers_of_the_whole_file() {
    hold("odds in a range", 600, |rng, dialect| {
        let mut part = || match rng.u8(..4) {
            0 => programs::maybe_damaged(rng, dialect),
            1 => rng.choice(["[sel: deck]", "[$f]{{a|b}}", "[f]", "[$deal]{[sel: deck]}"]).unwrap().to_owned(),
            _ => block(rng, dialect, 1, &mut ('一'..)),
        };
        let source = [part(), part(), part(), part()].concat();
        let (parsed, start) = (parse(&source, dialect), rng.u32(..source.len() as u32));
        let range = TextRange::at(start.into(), rng.u32(..20).into());
        let mut expected = odds::blocks(&parsed, dialect);
        expected.retain(|block| block.range.intersect(range).is_some());
        let agrees = odds::blocks_in(&source, &parsed, dialect, range) == expected;
        Some(if agrees { Ok(()) } else { Err(format!("{range:?} of {source:?}")) })
    });
}
