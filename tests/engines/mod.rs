//! Seeded property tests with the embedded engines as the judge.
//!
//! `RANT_LSP_CASES=100000 cargo test --release engines` runs each on that many programs.

mod assists;
mod fixes;
mod format;
pub mod judge;
mod names;
pub mod nests;
mod odds;
pub mod programs;
mod rename;
mod scopes;
mod tangles;
mod text;
mod verdicts;

use rant_syntax::Dialect;

/// Runs `property` on seeded cases in both dialects. It returns what is wrong, or `None` for a case with no verdict.
pub fn hold(
    name: &str,
    quick_count: u64,
    property: impl Fn(&mut fastrand::Rng, Dialect) -> Option<Result<(), String>>,
) {
    let count = std::env::var("RANT_LSP_CASES").map_or(quick_count, |count| count.parse().unwrap());
    let dialect = |seed: u64| if seed.is_multiple_of(2) { Dialect::Ranty } else { Dialect::Rant };
    let verdicts: Vec<_> = (0..count)
        .filter_map(|seed| {
            let verdict = property(&mut fastrand::Rng::with_seed(seed), dialect(seed))?;
            Some(verdict.map_err(|fault| format!("case {seed} ({}): {fault}", dialect(seed))))
        })
        .collect();
    let mut faults: Vec<_> = verdicts.iter().filter_map(|verdict| verdict.clone().err()).collect();
    println!("{name}: {} of {} agree ({count} generated)", verdicts.len() - faults.len(), verdicts.len());
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults, the shortest:\n{}", faults.len(), faults[..faults.len().min(15)].join("\n"));
    assert!(verdicts.len() as u64 > count / 4, "too few cases had a verdict");
}
