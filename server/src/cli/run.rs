//! `rant-lsp run`.

use std::{
    collections::BTreeMap,
    path::{Path, PathBuf},
};

use rustc_hash::FxHashMap;

use super::{
    Status,
    inputs::{self, STDIN},
    output::{note, one_line, print, shell_word},
    progress::Progress,
    settings::Settings,
};
use crate::{
    preview::{self, Cancel, Failure, MAX_SAMPLES, Outcome, Report, Request, Sample, Source, seed},
    workspace::paths::normalize,
};

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("program").required(true)))]
pub struct Args {
    /// The program, or - for standard input
    #[arg(group = "program")]
    file: Option<PathBuf>,
    /// Run this text
    #[arg(short, long, group = "program", value_name = "SOURCE", allow_hyphen_values = true)]
    eval: Option<String>,
    /// The seed of the first sample; each further sample adds 1 [default: random]
    #[arg(long, value_name = "HEX", value_parser = seed::parse)]
    seed: Option<u64>,
    /// How many times to run the program
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = sample_count)]
    samples: usize,
    /// How to print the samples
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn sample_count(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| (1..=MAX_SAMPLES).contains(count));
    count.ok_or_else(|| format!("expected a whole number from 1 to {MAX_SAMPLES}"))
}

pub fn execute(args: &Args) -> anyhow::Result<Status> {
    let request = request(args)?;
    let mut report = run_with_bar(&request);
    shorten_paths(&mut report, &request.source.name);
    match args.format {
        Format::Json => print(serde_json::to_string(&report)? + "\n")?,
        Format::Text => print_text(&report, args, &request.source)?,
    }
    Ok(if report.samples.iter().any(|sample| sample.failure().is_some()) { Status::Findings } else { Status::Success })
}

fn request(args: &Args) -> anyhow::Result<Request> {
    let (source, here, configs) = (source(args)?, Path::new("."), args.settings.configs());
    let config = source.path.as_ref().map_or_else(|| configs.for_folder(here), |path| configs.for_file(path))?;
    let dialect = args.settings.dialect_of(&source.name, &source.text, source.path.as_deref(), &config)?;
    let request = Request::new(source, dialect, &config, Some(here), BTreeMap::new())?;
    Ok(Request { seed: args.seed.unwrap_or(request.seed), samples: args.samples, ..request })
}

fn source(args: &Args) -> anyhow::Result<Source> {
    let pathless = |name: &str, text| Source { path: None, name: name.to_owned(), text };
    match &args.file {
        None => Ok(pathless("<eval>", args.eval.clone().unwrap_or_default())),
        Some(path) if path == Path::new("-") => Ok(pathless(STDIN, inputs::read(None)?.text)),
        Some(path) => Ok(Source::file(path, inputs::read(Some(path))?.text)),
    }
}

fn run_with_bar(request: &Request) -> Report {
    let progress = Progress::new("running", request.samples);
    preview::run_with_progress(request, &Cancel::default(), &mut |_| progress.step())
}

/// Names the modules under the working directory from there.
fn shorten_paths(report: &mut Report, program: &str) {
    let here = normalize(Path::new("."));
    for sample in &mut report.samples {
        if let Outcome::Error(Failure { place: Some(place), .. }) = &mut sample.outcome
            && place.path != program
            && let Ok(short) = Path::new(&place.path).strip_prefix(&here)
        {
            place.path = short.display().to_string();
        }
    }
}

fn print_text(report: &Report, args: &Args, source: &Source) -> anyhow::Result<()> {
    let is_alone = report.samples.len() == 1;
    print(report.samples.iter().filter_map(|sample| show_output(sample, is_alone)).collect::<String>())?;
    if let ([Sample { seed, outcome: Outcome::Output(_) }], None) = (report.samples.as_slice(), args.seed) {
        note(&format!("seed {}", seed::format(*seed)));
    }
    for (failure, seeds) in distinct_failures(report) {
        let place = failure.place.as_ref();
        let place = place.map_or(source.name.clone(), |at| format!("{}:{}:{}", at.path, at.line, at.column));
        note(&one_line(&format!("{place}: error[{}]: {}", failure.kind, failure.message)));
        let share = if is_alone { String::new() } else { format!("{} of {} samples; ", seeds.len(), args.samples) };
        note(&format!("  {share}to repeat: {}", repeat_command(&program_words(args), seeds[0], &args.settings)));
    }
    Ok(())
}

fn show_output(sample: &Sample, is_alone: bool) -> Option<String> {
    let Outcome::Output(output) = &sample.outcome else { return None };
    let separator = if output.contains('\n') { '\n' } else { ' ' };
    let label = if is_alone { String::new() } else { format!("seed {}:{separator}", seed::format(sample.seed)) };
    Some(format!("{label}{output}\n"))
}

/// Each failure with the seeds that meet it, in the order of their first samples.
pub fn distinct_failures(report: &Report) -> Vec<(&Failure, Vec<u64>)> {
    let mut failures: Vec<(&Failure, Vec<u64>)> = Vec::new();
    let mut indices = FxHashMap::default();
    for (failure, seed) in report.samples.iter().filter_map(|sample| Some((sample.failure()?, sample.seed))) {
        let index = *indices.entry(failure).or_insert_with(|| {
            failures.push((failure, Vec::new()));
            failures.len() - 1
        });
        failures[index].1.push(seed);
    }
    failures
}

fn program_words(args: &Args) -> Vec<String> {
    match &args.file {
        Some(path) => vec![path.display().to_string()],
        None => vec!["-e".to_owned(), args.eval.clone().unwrap_or_default()],
    }
}

/// The shell command that runs one sample again. `program` is a path, or `-e` and a source.
pub fn repeat_command(program: &[String], seed: u64, settings: &Settings) -> String {
    let mut words = vec!["rant-lsp run --seed".to_owned(), seed::format(seed)];
    words.extend(settings.dialect.map(|dialect| format!("--dialect {dialect}")));
    words.extend(settings.config.iter().map(|path| format!("--config {}", shell_word(&path.display().to_string()))));
    if matches!(program, [path] if path.starts_with('-') && path != "-") {
        words.push("--".to_owned());
    }
    words.extend(program.iter().map(|word| shell_word(word)));
    words.join(" ")
}
