//! Edits that promise to leave the output alone.

use std::sync::Arc;

use fastrand::Rng;
use rant_lsp::{
    analysis::{File, FileKey},
    rules::{Diagnostic, Fix, Severity, diagnose, quick_fixes},
    text::apply,
    workspace::Workspace,
};
use rant_syntax::Dialect;

use super::{hold, judge, programs::program};

#[test]
fn a_suppression_hides_its_diagnostic_and_prints_nothing() {
    hold("suppressions", 1200, |rng, dialect| {
        let source = runnable(rng, dialect)?;
        let (file, diagnostics) = checked(&source, dialect);
        let diagnostic =
            rng.choice(diagnostics.iter().filter(|found| found.severity != Severity::Error).collect::<Vec<_>>())?;
        let fixes: Vec<_> =
            quick_fixes(&file, diagnostic).into_iter().filter(|fix| fix.title.starts_with("Ignore")).collect();
        let count = |all: &[Diagnostic], code| all.iter().filter(|found| found.code == code).count();
        let hides = |fix: &Fix| {
            let edited = same_output(&source, fix, dialect)?;
            let (_, after) = checked(&edited, dialect);
            let adds_none = after.iter().all(|found| count(&after, found.code) <= count(&diagnostics, found.code));
            let is_hidden = count(&after, diagnostic.code) < count(&diagnostics, diagnostic.code);
            (adds_none && is_hidden).then_some(()).ok_or_else(|| format!("{}: {edited:?}", fix.title))
        };
        Some(if fixes.is_empty() {
            Err(format!("no suppression for {source:?}"))
        } else {
            fixes.iter().try_for_each(hides)
        })
    });
}

#[test]
fn removing_what_is_unused_changes_no_output() {
    hold("removals", 1200, |rng, dialect| {
        let spare = ["<$spare = 1>", "[$spare] {x}", "# rant-lsp: ignore[R1005]\n", "## rant-lsp: ignore[R1005] ##"];
        let [before, after] = [(); 2].map(|()| rng.choice(["", " ", "\n", "\r\n", "\n  ", "  \n "]).unwrap());
        let mut source = runnable(rng, dialect)?;
        let places: Vec<_> = source.match_indices([' ', '\n', '}', '|', '<']).map(|(at, _)| at).collect();
        source.insert_str(rng.choice(places).unwrap_or(0), &[before, rng.choice(spare)?, after].concat());
        judge::run(&source, dialect, 1).ok()?;
        let (file, diagnostics) = checked(&source, dialect);
        let fixes = diagnostics.iter().filter(|found| found.is_unnecessary).flat_map(|found| quick_fixes(&file, found));
        let removals: Vec<_> = fixes.filter(|fix| fix.title.starts_with("Remove")).collect();
        (!removals.is_empty()).then(|| removals.iter().try_for_each(|fix| same_output(&source, fix, dialect).map(drop)))
    });
}

/// With an unused name, and at times with white space printed as it is written.
fn runnable(rng: &mut Rng, dialect: Dialect) -> Option<String> {
    let opening = rng.choice(["<$idle = 1>", "  <$idle = 1>", "[ws-fmt: verbatim]<$idle = 1>\n"])?;
    let source = std::iter::repeat_with(|| [opening, &program(rng, dialect)].concat())
        .take(20)
        .find(|source| judge::run(source, dialect, 1).is_ok())?;
    Some(if rng.u8(..4) == 0 { source.replace("\r\n", "\n").replace('\n', "\r\n") } else { source })
}

fn checked(source: &str, dialect: Dialect) -> (Arc<File>, Vec<Diagnostic>) {
    let (workspace, key) = (Workspace::default(), FileKey::Unsaved("test".to_owned()));
    workspace.open(key.clone(), source.to_owned(), Some(dialect));
    let file = workspace.file(&key).unwrap();
    let diagnostics = diagnose(&workspace, &file);
    (file, diagnostics)
}

/// Returns the edited text. A map prints its keys in an order of its own, and a function its address.
fn same_output(source: &str, fix: &Fix, dialect: Dialect) -> Result<String, String> {
    let edited = apply(source, &fix.edits);
    let [before, after] = [source, &edited].map(|text| judge::run(text, dialect, 1));
    let is_unstable = before.as_ref().is_ok_and(|output| output.contains("(::") || output.contains("[function"));
    match before == after || is_unstable && after.is_ok() {
        true => Ok(edited),
        false => Err(format!("{source:?} prints {before:?}, but {edited:?} prints {after:?}")),
    }
}
