//! `rant-lsp fmt`.

use std::path::{Path, PathBuf};

use anyhow::Context;
use rant_syntax::{Dialect, parse};

use super::{
    Status, diff,
    inputs::{self, STDIN},
    output::{note, one_line, print},
    parallel::in_parallel,
    settings::Settings,
};
use crate::{
    rewrite::format::{Indent, Options, format},
    text::apply,
    workspace::{
        atomic::write_atomically,
        config::Configs,
        encoding::{Decoded, Encoding},
        position::line_and_column,
    },
};

#[derive(clap::Args)]
pub struct Args {
    /// Files and folders, or - to format standard input to standard output
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Write nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    /// As --check, but print the changes as a unified diff
    #[arg(long)]
    diff: bool,
    /// One level of indentation: a number of spaces, or `tab` [default: 2]
    #[arg(long, value_name = "N|tab")]
    indent: Option<Indent>,
    #[command(flatten)]
    settings: Settings,
}

/// What there is to say about one input.
struct Outcome {
    stdout: Vec<u8>,
    message: Option<String>,
    status: Status,
}

pub fn execute(args: &Args) -> anyhow::Result<Status> {
    let configs = args.settings.configs();
    let (found, has_stdin) = inputs::find(&args.paths, &configs)?;
    let inputs = has_stdin.then_some(None).into_iter().chain(found.files.iter().map(|path| Some(path.as_path())));
    let process = |path| process(path, args, &configs).unwrap_or_else(|error| Outcome::trouble(format!("{error:#}")));
    let mut outcomes: Vec<_> = found.problems.iter().cloned().map(Outcome::trouble).collect();
    outcomes.extend(in_parallel("formatting", &inputs.collect::<Vec<_>>(), |&path| process(path)));
    // A faulty configuration fails each of its files in the same words.
    outcomes.dedup_by(|next, last| next.status == Status::Trouble && next.message == last.message);
    outcomes.into_iter().try_fold(Status::Success, |status, outcome| Ok(status.max(outcome.report()?)))
}

/// Standard input has no path.
fn process(path: Option<&Path>, args: &Args, configs: &Configs) -> anyhow::Result<Outcome> {
    let input = Input::read(path)?;
    let (dialect, options) = (input.dialect(args, configs)?, Options { indent: args.indent.unwrap_or_default() });
    let is_filter = path.is_none() && !args.check && !args.diff;
    let (new, message) = match format(&input.text, &parse(&input.text, dialect), dialect, options, None) {
        Ok(edits) => (apply(&input.text, &edits), None),
        Err(refusal) => (input.text.clone(), Some(format!("{}: {refusal}", input.place(refusal.offset().into())))),
    };
    let is_finding = message.is_some() || (args.check || args.diff) && new != input.text;
    let stdout = if is_filter { input.encode(&new)? } else { deliver(&input, &new, args)?.into() };
    Ok(Outcome { stdout, message, status: if is_finding { Status::Findings } else { Status::Success } })
}

/// Saves the new text unless only a report is wanted. Returns the report.
fn deliver(input: &Input<'_>, new: &str, args: &Args) -> anyhow::Result<String> {
    let name = one_line(&input.name);
    match input.path {
        _ if new == input.text => Ok(String::new()),
        _ if args.diff => Ok(diff::unified(&input.name, &input.text, new)),
        Some(path) if !args.check => {
            write_atomically(path, &input.encode(new)?).with_context(|| format!("{name} cannot be written"))?;
            Ok(format!("formatted {name}\n"))
        }
        _ => Ok(format!("would format {name}\n")),
    }
}

struct Input<'a> {
    path: Option<&'a Path>,
    name: String,
    /// With its UTF-8 byte-order mark, if any: the engines take that for a word, after which white space prints.
    text: String,
    encoding: Encoding,
}

impl<'a> Input<'a> {
    fn read(path: Option<&'a Path>) -> anyhow::Result<Self> {
        let name = path.map_or(STDIN.to_owned(), |path| path.display().to_string());
        let (text, encoding) = match inputs::read(path)? {
            Decoded { text, encoding: Encoding::Utf8Bom } => (format!("\u{feff}{text}"), Encoding::Utf8),
            Decoded { text, encoding } => (text, encoding),
        };
        Ok(Self { path, name, text, encoding })
    }

    fn dialect(&self, args: &Args, configs: &Configs) -> anyhow::Result<Dialect> {
        let config = self.path.map_or_else(|| configs.for_folder(Path::new(".")), |path| configs.for_file(path))?;
        args.settings.dialect_of(&self.name, &self.text, self.path, &config)
    }

    fn place(&self, offset: usize) -> String {
        let before = self.text.len() - self.text.trim_start_matches('\u{feff}').len();
        let (line, column) = line_and_column(&self.text[before..], offset.saturating_sub(before));
        format!("{}:{line}:{column}", self.name)
    }

    fn encode(&self, text: &str) -> anyhow::Result<Vec<u8>> {
        self.encoding.encode(text).with_context(|| format!("{} cannot be saved in its encoding", self.name))
    }
}

impl Outcome {
    fn trouble(cause: String) -> Self {
        Self { stdout: Vec::new(), message: Some(format!("error: {cause}")), status: Status::Trouble }
    }

    fn report(self) -> anyhow::Result<Status> {
        print(self.stdout)?;
        self.message.inspect(|message| note(&one_line(message)));
        Ok(self.status)
    }
}
