//! The declared standard library, held against the two embedded engines.

use rant_lsp::analysis::library::{DECLARATIONS, Entry, Library, Modes, Type};
use rant_syntax::Dialect;
use std::collections::BTreeSet;

const EMBEDDED: [Dialect; 2] = [Dialect::Ranty, Dialect::Rant];

/// A value of every type.
const SAMPLES: [&str; 12] =
    ["2", "1.5", "deck", "\"\"", "@true", "<>", "(:)", "(: 2; 1)", "(1; 2)", "(:: a = 1)", "<is-some>", "[mksel: one]"];

fn run(dialect: Dialect, source: &str) -> Result<String, String> {
    macro_rules! run_on {
        ($engine:ty) => {{
            let mut engine = <$engine>::with_seed(1);
            let program = engine.compile_quiet(source).unwrap_or_else(|_| panic!("`{source}` does not compile"));
            engine.run(&program).map(|value| value.to_string()).map_err(|error| error.to_string())
        }};
    }
    if dialect == Dialect::Ranty { run_on!(ranty::Ranty) } else { run_on!(rant::Rant) }
}

fn call(entry: &Entry, arguments: &[&str]) -> String {
    let colon = if arguments.is_empty() { "" } else { ": " };
    format!("[{}{colon}{}]", entry.name, arguments.join("; "))
}

fn embedded_entries() -> impl Iterator<Item = (Dialect, &'static Entry)> {
    EMBEDDED.into_iter().flat_map(|dialect| Library::of(dialect).entries().iter().map(move |entry| (dialect, entry)))
}

#[test]
fn names_are_the_engines_globals() {
    fn assert_names<'a>(dialect: Dialect, globals: impl Iterator<Item = &'a str>) {
        let declared: BTreeSet<_> = Library::of(dialect).entries().iter().map(|entry| entry.name).collect();
        assert_eq!(declared, globals.collect(), "{dialect}");
    }
    assert_names(Dialect::Ranty, ranty::Ranty::new().global_names());
    assert_names(Dialect::Rant, rant::Rant::new().global_names());
}

#[test]
fn every_name_is_declared_once_and_described() {
    assert_eq!(Dialect::ALL.map(|dialect| Library::of(dialect).entries().len()), [180, 179, 151, 106]);
    for library in Dialect::ALL.map(Library::of) {
        for entry in library.entries() {
            assert!(std::ptr::eq(library.get(entry.name).unwrap(), entry), "{} is declared twice", entry.name);
            assert!(entry.doc.ends_with('.'), "{} lacks a description", entry.name);
        }
    }
}

#[test]
fn declaration_files_are_valid_ranty() {
    for source in DECLARATIONS {
        let mut messages = Vec::new();
        let compiles = ranty::Ranty::new().compile(source, &mut messages).is_ok();
        assert!(compiles, "{:?}: {messages:?}", source.lines().next());
    }
}

#[test]
fn argument_counts_are_the_engines() {
    for (dialect, entry) in embedded_entries() {
        let is_function = run(dialect, &format!("[type: <{}>]", entry.name)).unwrap() == "function";
        assert_eq!(entry.parameters.is_some(), is_function, "{dialect}: {}", entry.name);
        let Some((least, most)) = entry.argument_range() else { continue };
        for count in 0..=6 {
            let source = call(entry, &vec!["1"; count]);
            let refused = run(dialect, &source).is_err_and(|error| error.contains("ARG_MISMATCH"));
            assert_eq!(refused, count < least || most.is_some_and(|most| count > most), "{dialect}: {source}");
        }
    }
}

fn first_modes(entry: &Entry) -> Option<&Modes> {
    entry.parameters.as_ref()?.first()?.modes.as_ref()
}

/// Every word is tried on every function, so that a word missing from one list is noticed too.
#[test]
fn mode_words_are_the_engines() {
    let known = embedded_entries().filter_map(|(_, entry)| first_modes(entry)).flat_map(|modes| &modes.words);
    let words: BTreeSet<_> = known.flat_map(|word| [word.to_string(), word.to_uppercase()]).collect();
    assert!(words.contains("deck"));
    for (dialect, entry) in embedded_entries() {
        let Some(modes) = first_modes(entry) else { continue };
        for word in &words {
            let accepted =
                [&[word.as_str()][..], &[word, "0"]].iter().any(|list| run(dialect, &call(entry, list)).is_ok());
            let spelling = if modes.ignore_case { word.to_lowercase() } else { word.clone() };
            let declared = !modes.closed || modes.words.contains(&spelling.as_str());
            assert_eq!(accepted, declared, "{dialect}: [{}: {word}]", entry.name);
        }
    }
}

#[test]
fn suggested_type_names_are_the_engines() {
    for dialect in EMBEDDED {
        let parameters = Library::of(dialect).get("is").unwrap().parameters.as_ref().unwrap();
        let suggested = parameters[1].modes.iter().flat_map(|modes| &modes.words).map(|word| word.to_string());
        let values = SAMPLES.iter().chain(&["[range: 2]"]);
        let printed: BTreeSet<_> = values.map(|value| run(dialect, &format!("[type: {value}]")).unwrap()).collect();
        assert_eq!(printed, suggested.collect(), "{dialect}");
    }
}

/// The constant's value, or calls with each sample first and, after it, either the same sample or a common one.
fn uses(entry: &Entry) -> BTreeSet<String> {
    let Some((least, most)) = entry.argument_range() else { return [format!("<{}>", entry.name)].into() };
    let mut calls = BTreeSet::new();
    for first in SAMPLES {
        for later in [first, "2", "(:: a = 1)", "<is-some>"] {
            let arguments = [first, later, later, later];
            calls.extend([least, most.unwrap_or(3)].map(|count| call(entry, &arguments[..count])));
        }
    }
    calls
}

fn is_of(declared: Type, printed: &str) -> bool {
    match declared {
        Type::Text => printed == "string",
        Type::Number => matches!(printed, "int" | "float"),
        _ => format!("{declared:?}").eq_ignore_ascii_case(printed),
    }
}

#[test]
fn results_have_their_declared_types() {
    let mut never_ran = BTreeSet::new();
    for (dialect, entry) in embedded_entries().filter(|(_, entry)| entry.returns != Type::Unknown) {
        // The engines panic on some senseless arguments, which is one more way to have no result.
        let type_of = |source: &str| std::panic::catch_unwind(|| run(dialect, &format!("[type: {source}]"))).ok()?.ok();
        let results: Vec<_> = uses(entry).into_iter().filter_map(|source| Some((type_of(&source)?, source))).collect();
        never_ran.extend(results.is_empty().then_some(entry.name));
        for (printed, source) in results {
            assert!(is_of(entry.returns, &printed), "{dialect}: {source} is {printed}, not {:?}", entry.returns);
        }
    }
    // These need more than plain samples to succeed.
    assert_eq!(never_ran, ["error", "require", "sel-skip", "unfork", "zip"].into());
}
