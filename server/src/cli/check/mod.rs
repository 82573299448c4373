//! `rant-lsp check`.

mod fix;
mod format;
mod project;
mod sampling;
mod session;
mod summary;

use std::{
    io::{self, IsTerminal},
    mem::ManuallyDrop,
    path::PathBuf,
};

use self::{format::Format, session::Session, summary::Summary};
use super::{
    Status,
    output::{note, one_line, print},
    run::sample_count,
    settings::Settings,
};
use crate::analysis::FileKey;

#[derive(clap::Args)]
pub struct Args {
    /// Files and folders, or - for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t = Format::Full)]
    format: Format,
    /// Apply the fixes that have one reasonable reading, and report what remains
    #[arg(long)]
    fix: bool,
    /// Exit with 1 on warnings too
    #[arg(long)]
    strict: bool,
    /// Also run each program on the seeds 1 to N, and report its failures
    #[arg(long, value_name = "N", value_parser = sample_count)]
    run: Option<usize>,
    #[command(flatten)]
    settings: Settings,
}

pub fn execute(args: &Args) -> anyhow::Result<Status> {
    // The process is about to end, and freeing every tree would only delay that.
    let mut session = ManuallyDrop::new(Session::load(args)?);
    session.diagnose();
    if project::load_dependents(&session, args) {
        session.diagnose();
    }
    let mut summary = Summary { files: session.files.len(), ..Summary::default() };
    if args.fix {
        summary.fixed = fix::save_fixes(&mut session);
    }
    if let Some(samples) = args.run {
        summary.programs = Some(sampling::report_failures(&mut session, samples, &args.settings));
    }
    summary.count(&session);
    if args.fix {
        // What is left was tried, and could not be applied.
        summary.fixable = 0;
    }
    show(&session, &summary, args)?;
    Ok(summary.status(args.strict))
}

fn show(session: &Session, summary: &Summary, args: &Args) -> anyhow::Result<()> {
    let piped = session.files.iter().find(|checked| args.fix && matches!(checked.file.key, FileKey::Unsaved(_)));
    let mut report = args.format.render(session, piped.is_none() && wants_colour());
    if args.format.is_for_people() {
        report += &format!("{summary}\n");
    }
    session.problems.iter().for_each(|problem| note(&one_line(&format!("error: {problem}"))));
    match piped {
        // The fixed text takes standard output.
        Some(checked) => print(&*checked.file.text).map(|()| note(report.trim_end()))?,
        None => print(report)?,
    }
    if !args.format.is_for_people() {
        note(&summary.to_string());
    }
    Ok(())
}

fn wants_colour() -> bool {
    // Making the stream also turns on the escape sequences of a Windows console.
    let choice = || anstream::AutoStream::auto(io::stdout()).current_choice();
    io::stdout().is_terminal() && choice() == anstream::ColorChoice::AlwaysAnsi
}
