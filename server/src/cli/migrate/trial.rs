//! Runs a file before and after its migration.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use rant_syntax::{Dialect, TextRange};

use super::File;
use crate::{
    preview::{self, Cancel, ErrorKind, Outcome, Request, Sample, Source, seed},
    rewrite::migrate::Loss,
};

const SAMPLES: usize = 8;

/// How many characters of two outputs are shown.
const EXCERPT: usize = 24;

/// The first seed on which the output changes. `migrated` holds the new text of the modules.
pub fn difference(file: &File<'_>, migrated: &BTreeMap<PathBuf, String>) -> Option<Loss> {
    let needs_others = file.old.text.contains("require") || file.config.host.prelude.is_some();
    let before = samples(file, &file.old.text, file.from, BTreeMap::new())?;
    let after =
        samples(file, &file.new.text, file.new.dialect, if needs_others { migrated.clone() } else { BTreeMap::new() })?;
    before.iter().zip(&after).find_map(|(before, after)| {
        let reason = format!("on seed {}, {}", seed::format(before.seed), change(&before.outcome, &after.outcome)?);
        Some(Loss { range: TextRange::default(), reason })
    })
}

fn samples(file: &File<'_>, text: &str, dialect: Dialect, overlays: BTreeMap<PathBuf, String>) -> Option<Vec<Sample>> {
    let source = Source::file(file.path, text.to_owned());
    let request = Request::new(source, dialect, &file.config, Some(Path::new(".")), overlays).ok()?;
    Some(preview::run(&Request { seed: 1, samples: SAMPLES, ..request }, &Cancel::default()).samples)
}

/// Limits and failures on both sides prove nothing, and a function prints as its address.
fn change(before: &Outcome, after: &Outcome) -> Option<String> {
    let is_own_fault = |kind| matches!(kind, ErrorKind::Compile | ErrorKind::Runtime);
    match (before, after) {
        (Outcome::Output(old), Outcome::Output(new)) if old != new && !old.contains("[function(") => {
            let shared = old.chars().zip(new.chars()).take_while(|(old, new)| old == new).count();
            let excerpt =
                |text: &str| text.chars().skip(shared.saturating_sub(EXCERPT / 3)).take(EXCERPT).collect::<String>();
            Some(format!("the output had {:?} and now has {:?}", excerpt(old), excerpt(new)))
        }
        (Outcome::Output(_), Outcome::Error(failure)) if is_own_fault(failure.kind) => {
            let place = failure.place.as_ref().map_or(String::new(), |at| format!(" at {}:{}", at.path, at.line));
            Some(format!("the program now fails{place}: {}", failure.message))
        }
        (Outcome::Error(failure), Outcome::Output(_)) if is_own_fault(failure.kind) => {
            Some(format!("the program no longer fails with: {}", failure.message))
        }
        _ => None,
    }
}
