//! A program of which every part runs, and which does not fail, is never said to fail.

use std::fs;

use fastrand::Rng;
use rant_lsp::{
    analysis::{File, FileKey},
    rules::{Severity, diagnose},
    workspace::Workspace,
};
use rant_syntax::Dialect;

use super::{hold, judge, nests::nest};
use crate::support::Project;

const FAILURES: &str = "constant-write undefined-name early-capture argument-count not-callable invalid-mode \
    immutable-write lazy-cycle no-repeater unknown-member missing-module module-cycle";

/// A capital stands for one of the choices of that letter, and `#` for a name that is used nowhere else.
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "<$N = V>", "<$N = V>", "<$N = V>", "<%N = V>", "<$/N = V>", "{<$^N = V>}", "<$N>", "<$N ?= V>[tap: <N>]",
    "<P = V>", "<P = V>", "<N/K = V>", "<N/(K) = V>", "<N/0 = V>", "<P += 1>", "[cat: V > P]", "[cat: V > $N]",
    "[$P A]{}", "[$N/K A]{}", "[tap: <P>]", "[tap: <P>]", "[tap: <P ? x>]", "[tap: [P]]", "[tap: [P: V]]",
    "[tap: [P: V; V]]", "[tap: [cat: V |> P]]", "[tap: [P: *(1; 2)]]", "[push: <P>; V]", "[insert: <P>; V; K]",
    "[set-proto: <P>; <P>]", "[augment-self: <P>; V]", "[clear: <P>]", "[rep: <P>]{}", "[sel: <P>]{}",
    "{S}", "{S S}", "[rep: 2]{S S}", "[$#]{S}[#]", "[$#]{S S}S[#]", "[$#: own]{<own/K = V>}[#: <P>]",
    "[$#]{<P>}<([#])/K = V>", "[$N/#]{S}[N/#]", "[tap: {S}]", "[rep: 2]{S @break}", "[$#]{[rep: 2]S{@continue}}[#]",
    "[$#]{[rep: 2]}[#]{@break}",
];
#[rustfmt::skip]
const VALUES: &[&str] = &[
    "1", "all", "deck", "(1; 2)", "(: 1; 2)", "(::)", "(:: K = V)", "(:: k = V; j = V)", "[? A]{}", "[?]{(:: K = 1)}",
    "<P>", "<P>", "<upper>", "{V}", "[either: @true; V; V]", "[P]", "<P ? 1>", "(: V)",
];
const PATHS: &[&str] = &["N", "N", "N", "N/K", "N/K", "N/K/K", "/N", "^N", "kit", "kit/K", "kit/K", "kit/K/K"];

#[test]
fn nests_that_run_are_not_said_to_fail() {
    hold("names in nests", 600, |rng, dialect| {
        let source = nest(rng, dialect).source;
        judge::run(&source, dialect, 1).ok()?;
        let (workspace, key) = (Workspace::default(), FileKey::Unsaved("nest".to_owned()));
        workspace.open(key.clone(), source, Some(dialect));
        Some(
            is_sound(&workspace, &workspace.file(&key).unwrap())
                .map_err(|fault| format!("{fault} in {}", workspace.open_text(&key).unwrap())),
        )
    });
}

#[test]
fn maps_calls_and_modules_that_run_are_not_said_to_fail() {
    hold("names in modules", 30, |rng, dialect| {
        let project = Project::new(&[]);
        let paths = ["main", "kit"].map(|name| project.path(&format!("{name}.{dialect}")));
        let texts = grow(
            rng,
            |texts| {
                paths.iter().zip(texts).for_each(|(path, text)| fs::write(path, text).unwrap());
                judge::run_file(&paths[0], dialect, 1).is_ok()
            },
            dialect,
        );
        paths.iter().zip(&texts).for_each(|(path, text)| fs::write(path, text).unwrap());
        let workspace = Workspace::default();
        let files = paths.map(|path| workspace.file(&FileKey::Path(path)).unwrap());
        Some(
            files
                .iter()
                .try_for_each(|file| is_sound(&workspace, file))
                .map_err(|fault| format!("{fault} in {texts:?}")),
        )
    });
}

fn is_sound(workspace: &Workspace, file: &File) -> Result<(), String> {
    let says_it_fails = |found: &rant_lsp::rules::Diagnostic| match found.code {
        "ineffective-descope" => found.message.ends_with("fails"),
        code => FAILURES.split(' ').any(|failure| failure == code) && found.severity <= Severity::Warning,
    };
    let found = diagnose(workspace, file).into_iter().find(says_it_fails);
    found.map_or(Ok(()), |found| Err(format!("{} at {:?} of {}", found.message, found.range, file.key)))
}

/// A program and its module, built from those statements that leave it running.
fn grow(rng: &mut Rng, runs: impl Fn(&[String; 2]) -> bool, dialect: Dialect) -> [String; 2] {
    let joined = |[before, after, module]: &[String; 3]| {
        [format!("{before}@require \"kit\"{after}"), format!("<$a = (::)>{module}<a>")]
    };
    let mut parts = <[String; 3]>::default();
    for step in 0..30 {
        let mut longer = parts.clone();
        let statement = expand(rng, "S", 3, &mut (step * 100));
        longer[[0, 1, 1, 1, 2, 2][rng.usize(..6)]].push_str(&statement);
        if (dialect == Dialect::Ranty || !statement.contains("?=")) && runs(&joined(&longer)) {
            parts = longer;
        }
    }
    joined(&parts)
}

/// Each `N` of one pattern is the same name.
fn expand(rng: &mut Rng, pattern: &str, depth: usize, helpers: &mut usize) -> String {
    *helpers += 1;
    let (name, helper) = (["a", "b", "len"][rng.usize(..3)], format!("own-{helpers}"));
    let expand_mark = |mark: char| {
        let choices: &[&str] = match mark {
            'N' => return name.to_owned(),
            '#' => return helper.clone(),
            'S' if depth > 0 => STATEMENTS,
            'V' if depth > 0 => VALUES,
            'S' => &["[tap: <N>]"],
            'V' => &["1"],
            'P' => PATHS,
            'K' => &["k", "j"],
            'A' => &["", ": one", ": one; two?", ": all*"],
            other => return other.to_string(),
        };
        let chosen = choices[rng.usize(..choices.len())];
        expand(rng, chosen, depth.saturating_sub(1), helpers)
    };
    pattern.chars().map(expand_mark).collect()
}
