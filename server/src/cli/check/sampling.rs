//! `--run`.

use std::{collections::BTreeMap, path::Path};

use rant_syntax::TextRange;

use super::session::{Checked, Session};
use crate::{
    analysis::{File, FileKey, library::Type},
    cli::{
        inputs::STDIN,
        parallel::quietly_in_parallel,
        progress::Progress,
        run::{distinct_failures, repeat_command},
        settings::Settings,
    },
    preview::{self, Cancel, ErrorKind, Failure, Place, Report, Request, Source},
    rules::{Diagnostic, Severity, run_failure::RULE},
};

/// The failures of one kind at one place. Their messages may differ in the values that they quote.
struct Fault {
    first: Failure,
    count: usize,
    runs: usize,
    repeat: String,
}

type FaultKey = (FileKey, Option<(usize, usize)>, String, Option<String>);

/// Adds each distinct failure to the file that it is in. Returns the number of programs that were run.
pub fn report_failures(session: &mut Session, samples: usize, settings: &Settings) -> usize {
    let programs: Vec<_> = session.files.iter().filter(|checked| is_program(session, &checked.file)).collect();
    let progress = Progress::new("running", programs.len() * samples);
    let results = quietly_in_parallel(&programs, |program| {
        run(program, samples, &progress).map(|report| faults(program, &report, settings))
    });
    let (program_count, mut all) = (programs.len(), BTreeMap::new());
    for result in results {
        match result {
            Ok(faults) => faults.into_iter().for_each(|(key, fault)| merge(&mut all, key, fault)),
            Err(error) => session.complain(error.to_string()),
        }
    }
    all.into_iter().for_each(|((file, ..), fault)| report(session, &file, &fault));
    session.files.sort_by(|a, b| (a.name != STDIN, Path::new(&a.name)).cmp(&(b.name != STDIN, Path::new(&b.name))));
    session.files.iter_mut().for_each(|checked| checked.diagnostics.sort_by_key(|found| found.range.start()));
    program_count
}

/// A file that does not compile has its errors already.
fn is_program(session: &Session, file: &File) -> bool {
    let is_prelude = file.path().is_some_and(|path| file.config.host.prelude.as_deref() == Some(path));
    let is_module = || !session.workspace.dependents(&file.key).is_empty() || yields_only_a_map(file);
    RULE.severity_under(&file.config).is_some() && !file.parse.has_errors() && !is_prelude && !is_module()
}

fn yields_only_a_map(file: &File) -> bool {
    file.known(file.analysis.result).kind() == Type::Map
}

fn run(program: &Checked, samples: usize, progress: &Progress) -> anyhow::Result<Report> {
    let Checked { name, file, .. } = program;
    let source = Source { path: file.path().map(Path::to_owned), name: name.clone(), text: file.text.to_string() };
    let request = Request::new(source, file.dialect, &file.config, Some(Path::new(".")), BTreeMap::new())?;
    let request = Request { seed: 1, samples, ..request };
    Ok(preview::run_with_progress(&request, &Cancel::default(), &mut |_| progress.step()))
}

fn faults(program: &Checked, report: &Report, settings: &Settings) -> BTreeMap<FaultKey, Fault> {
    let runs = report.samples.iter().filter(|sample| !sample.failure().is_some_and(|failure| failure.skipped)).count();
    let argument = [if program.file.path().is_some() { program.name.clone() } else { "-".to_owned() }];
    let mut faults = BTreeMap::new();
    for (failure, seeds) in distinct_failures(report).into_iter().filter(|(failure, _)| !failure.skipped) {
        let repeat = repeat_command(&argument, seeds[0], settings);
        let fault = || Fault { first: failure.clone(), count: 0, runs, repeat };
        faults.entry(key(program, failure)).or_insert_with(fault).count += seeds.len();
    }
    faults
}

fn key(program: &Checked, failure: &Failure) -> FaultKey {
    let elsewhere = failure.place.as_ref().filter(|place| place.path != program.name);
    let file = elsewhere.map_or(program.file.key.clone(), |place| FileKey::of_path(Path::new(&place.path)));
    (file, failure.place.as_ref().map(|at| (at.line, at.column)), failure.kind.to_string(), failure.code.clone())
}

/// Several programs may meet the same fault in a module.
fn merge(all: &mut BTreeMap<FaultKey, Fault>, key: FaultKey, fault: Fault) {
    let (count, runs) = (fault.count, fault.runs);
    let earlier = all.entry(key).or_insert(Fault { count: 0, runs: 0, ..fault });
    (earlier.count, earlier.runs) = (earlier.count + count, earlier.runs + runs);
}

fn report(session: &mut Session, key: &FileKey, fault: &Fault) {
    let Fault { first, count, runs, repeat } = fault;
    let index = session.files.iter().position(|checked| checked.file.key == *key);
    let checked = match index.ok_or_else(|| Checked::load(&session.workspace, key, session.name_of(key))) {
        Ok(index) => &mut session.files[index],
        Err(Ok(module)) => session.files.push_mut(module),
        Err(Err(problem)) => return session.complain(problem),
    };
    let Some(severity) = RULE.severity_under(&checked.file.config) else { return };
    let range = first.place.as_ref().map_or_else(TextRange::default, |place| range_at(&checked.file, place));
    let (severity, message) = match first.kind {
        ErrorKind::Unsupported => (severity.max(Severity::Warning), format!("cannot be run: {}", first.message)),
        _ => (severity, format!("{} (in {count} of {runs} runs; to repeat: {repeat})", first.message)),
    };
    checked.diagnostics.push(Diagnostic::new(RULE.code, severity, range, message));
}

/// The token at the place, or the construct that it opens.
fn range_at(file: &File, place: &Place) -> TextRange {
    let start = file.lines().offset(place.line, place.column);
    let end = file.parse.root().token_at(start).map(|(token, ancestors)| match ancestors.last() {
        Some(node) if token.kind().closer().is_some() => node.trimmed_range().end(),
        _ => token.range().end(),
    });
    TextRange::new(start, end.unwrap_or(start))
}
