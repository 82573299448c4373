//! The command line.

mod check;
mod diff;
mod explain;
mod fmt;
mod heap;
mod inputs;
mod migrate;
mod output;
mod parallel;
mod progress;
mod run;
mod settings;

use std::{
    io::{self, IsTerminal},
    process::ExitCode,
    thread,
};

use clap::{CommandFactory, Parser, Subcommand};

use crate::preview::worker;

/// Language server, linter, formatter and previewer for Rant and Ranty.
#[derive(Parser)]
#[command(name = "rant-lsp", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Serve an editor on standard input and output, as with no arguments
    #[arg(long)]
    stdio: bool,
    /// Some clients add this; the server reads it from `initialize`.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors and likely mistakes in files and folders
    Check(check::Args),
    /// Run a program and print its output
    Run(run::Args),
    /// Tidy indentation and spacing, without changing what a program prints
    Fmt(fmt::Args),
    /// Explain a rule, or list them all
    Explain {
        /// Such as R0100 or lost-space
        code: Option<String>,
    },
    /// Rewrite programs in a newer dialect
    Migrate(migrate::Args),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    #[command(name = worker::COMMAND, hide = true)]
    Worker,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// There are findings, or a run failed.
    Findings = 1,
    /// The tool could not do its job.
    Trouble = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

pub fn main() -> Status {
    let command = Cli::parse().command;
    heap::tune(command.is_none());
    let work = thread::Builder::new().stack_size(crate::STACK_BYTES).spawn(|| command.map_or_else(serve, execute));
    // A panic has already said what happened.
    let outcome = work.map_err(anyhow::Error::from).and_then(|work| work.join().unwrap_or(Ok(Status::Trouble)));
    outcome.unwrap_or_else(|error| {
        output::note(&format!("error: {error:#}"));
        Status::Trouble
    })
}

fn serve() -> anyhow::Result<Status> {
    if io::stdin().is_terminal() {
        output::note("rant-lsp is waiting for an editor on standard input; `rant-lsp --help` lists its commands");
    }
    Ok(if crate::lsp::serve()? { Status::Success } else { Status::Findings })
}

fn execute(command: Command) -> anyhow::Result<Status> {
    match command {
        Command::Check(args) => check::execute(&args),
        Command::Explain { code } => explain::execute(code.as_deref()),
        Command::Run(args) => run::execute(&args),
        Command::Fmt(args) => fmt::execute(&args),
        Command::Migrate(args) => migrate::execute(&args),
        Command::Completions { shell } => print_completions(shell),
        Command::Worker => worker::serve().map(|()| Status::Success),
    }
}

fn print_completions(shell: clap_complete::Shell) -> anyhow::Result<Status> {
    // The generator would offer hidden subcommands too.
    let all = Cli::command();
    let visible = all.get_subcommands().filter(|command| !command.is_hide_set());
    let offered = clap::Command::new("rant-lsp")
        .version(env!("CARGO_PKG_VERSION"))
        .args(all.get_arguments().filter(|argument| !argument.is_hide_set()));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut offered.subcommands(visible), "rant-lsp", &mut script);
    output::print(script)?;
    Ok(Status::Success)
}
