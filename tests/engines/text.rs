//! What the rules about text claim and mend, held against the engines on generated prose.

use rant_lsp::{
    analysis::FileKey,
    rules::{Diagnostic, diagnose},
    text::apply,
    workspace::{Options, Workspace, config::Configs},
};
use rant_syntax::Dialect;

use super::{hold, judge};

const WORDS: &[&str] = &["ash", "Elm", "né", "it's", "oak,", "far-off", "x", "yes.", "7", "12", "0.5"];
const OPERATORS: &[&str] = &["&", "/", "%", "+", "*", "**", "^", "|"];
const SLIPS: &[&str] = &[
    "(so)",
    "a(n)",
    "(so to say)",
    "\"no\"",
    "\"Go on!\"",
    "-",
    "- 3",
    "007",
    "1.50",
    "9:05",
    "1,000",
    "$2.00",
    "-01",
    "1e3",
    "v1.10",
    "#1",
    ":D",
    "3 men",
];
/// Each with what it is meant to print.
const CODE: &[(&str, &str)] =
    &[("<n>", "Ada"), ("[upper: bo]", "BO"), ("[f]", "Cy"), ("{do|do}", "do"), ("{<n>|<n>}", "Ada"), ("{4|4}", "4")];
const DEFINITIONS: &str = "<$n = Ada>[$f] {Cy}";

#[test]
fn an_operator_prints_what_its_message_says() {
    hold("operator messages", 600, |rng, dialect| {
        let mut source = phrase(rng);
        for _ in 0..rng.usize(1..4) {
            let pad = pick(rng, &["", " "]);
            source = [&source, pad, pick(rng, OPERATORS), pad, &phrase(rng)].concat();
        }
        let output = judge::run(&source, dialect, 1).ok()?;
        let found = diagnostics(&source, dialect);
        let claim = found.iter().filter(|it| it.code == "operator-in-text").find_map(claim);
        let claim = claim?;
        Some(if claim == output { Ok(()) } else { Err(format!("{source:?} prints {output:?}, not {claim:?}")) })
    });
}

#[test]
fn other_messages_quote_a_part_of_the_output() {
    hold("text messages", 400, |rng, dialect| {
        let source = [&phrase(rng), pick(rng, &[" ", "\n"]), pick(rng, SLIPS), " ", &phrase(rng)].concat();
        let output = judge::run(&source, dialect, 1).ok()?;
        let found = diagnostics(&source, dialect);
        if found.iter().any(|it| it.code == "operator-in-text") || !source.starts_with(char::is_alphabetic) {
            return None;
        }
        let claims: Vec<_> = found.iter().filter_map(claim).collect();
        let wrong = claims.iter().find(|claim| !output.contains(**claim));
        claims.first()?;
        Some(wrong.map_or(Ok(()), |claim| Err(format!("{source:?} prints {output:?}, without {claim:?}"))))
    });
}

/// This shows both that nothing is missed and that the fixes are right.
#[test]
fn a_sentence_prints_as_written_once_every_finding_is_fixed() {
    hold("mended sentences", 300, |rng, dialect| {
        let (sentence, meant) = sentence(rng);
        let mut source = format!("{DEFINITIONS}{sentence}");
        judge::compile(&source, dialect).filter(|messages| messages.errors.is_empty())?;
        for _ in 0..20 {
            let found = diagnostics(&source, dialect);
            let mut fixes = found.iter().filter(|it| !it.code.starts_with('R')).flat_map(|it| &it.fixes);
            let Some(fix) = fixes.find(|fix| !fix.title.contains("choices")) else { break };
            source = apply(&source, &fix.edits);
        }
        let output = judge::run(&source, dialect, 1);
        Some(if output.as_ref() == Ok(&meant) {
            Ok(())
        } else {
            Err(format!("{sentence:?} as {source:?}: {output:?}"))
        })
    });
}

/// The source of a sentence that has a word on each side of each operator, and what it is meant to print.
fn sentence(rng: &mut fastrand::Rng) -> (String, String) {
    let mut parts: Vec<(String, String)> = Vec::new();
    let plain = |text: String| (text.clone(), text);
    for _ in 0..rng.usize(1..4) {
        parts.push(match rng.u8(..4) {
            0 => plain(format!("well then {} some more", pick(rng, OPERATORS))),
            1 => plain(format!("and {} too", pick(rng, SLIPS))),
            _ => rng.choice(CODE).map(|&(source, meant)| (source.into(), meant.into())).unwrap(),
        });
    }
    parts.insert(rng.usize(..=parts.len().min(1)), plain("Look".into()));
    let (sources, meanings): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    (sources.join(" "), meanings.join(" "))
}

fn phrase(rng: &mut fastrand::Rng) -> String {
    (0..rng.usize(1..4)).map(|_| pick(rng, WORDS)).collect::<Vec<_>>().join(" ")
}

fn pick(rng: &mut fastrand::Rng, all: &[&'static str]) -> &'static str {
    all[rng.usize(..all.len())]
}

/// A message about an inner operation says "gives".
fn claim(diagnostic: &Diagnostic) -> Option<&str> {
    match diagnostic.message.split_once("this prints nothing") {
        Some(_) => Some(""),
        None => diagnostic.message.split_once(" prints `")?.1.split('`').next(),
    }
}

fn diagnostics(source: &str, dialect: Dialect) -> Vec<Diagnostic> {
    let workspace = Workspace::new(Configs::default(), Options::default());
    let key = FileKey::Unsaved("prose".into());
    workspace.open(key.clone(), source.into(), Some(dialect));
    diagnose(&workspace, &workspace.file(&key).unwrap())
}
