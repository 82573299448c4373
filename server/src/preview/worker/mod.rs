//! The child process: the only place where an engine runs.

mod engine;
mod loader;
mod locate;
mod memory;
mod old;
mod stand_in;
mod trace;
mod translate;

use std::{
    fs,
    io::{self, Write},
    panic,
    path::PathBuf,
    process,
    rc::Rc,
    thread,
};

use rant_syntax::Dialect;

pub use self::memory::CountingAllocator;
use self::{engine::Engine, loader::Loader};
use super::{
    ErrorKind, Failure, Outcome, Request,
    protocol::{Event, Job},
};

/// The hidden subcommand that calls [`serve`].
pub const COMMAND: &str = "preview-worker";

/// Does the job on standard input.
pub fn serve() -> anyhow::Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let job: Job = serde_json::from_str(&line)?;
    exit_with_parent(job.scratch.clone());
    panic::set_hook(Box::new(|panic| {
        let cause = panic.payload_as_str().unwrap_or("no reason given");
        give_up(Failure::new(ErrorKind::Crash, format!("the engine panicked: {cause}")))
    }));
    send(&Event::Started);

    let request = Rc::new(job.request.into_owned());
    let loader = Rc::new(Loader::new(request.clone(), job.scratch));
    memory::limit_to(request.limits.memory_mb);
    let result = match request.dialect {
        Dialect::Ranty => run_samples::<ranty::Ranty>(&request, job.first_sample, &loader),
        Dialect::Rant => run_samples::<rant::Rant>(&request, job.first_sample, &loader),
        Dialect::Alpha22 | Dialect::Alpha10 => run_samples::<old::OldEngine>(&request, job.first_sample, &loader),
    };
    send(&result.map_or_else(Event::Fatal, |()| Event::Retired));
    await_death()
}

fn run_samples<E: Engine>(request: &Request, first: usize, loader: &Rc<Loader>) -> Result<(), Failure> {
    let compiler = E::new(0, loader);
    let prelude = request.prelude.as_ref().map(|prelude| loader.compile(&compiler, prelude)).transpose()?;
    let program = loader.compile(&compiler, &request.source)?;
    send(&Event::Compiled);

    let mut leaks = memory::Leaks::from_now();
    for sample in first..request.samples {
        let output = run_sample(E::new(request.seed_of(sample), loader), request, prelude.as_ref(), &program);
        let output = output.map_err(|error| loader.explain(error)).and_then(|output| within_limit(output, request));
        send(&Event::Sample(output.map_or_else(Outcome::Error, Outcome::Output)));
        if !leaks.forgive() {
            break;
        }
    }
    Ok(())
}

fn run_sample<E: Engine>(
    mut engine: E,
    request: &Request,
    prelude: Option<&E::Program>,
    program: &E::Program,
) -> Result<String, engine::RunError> {
    for name in &request.globals {
        engine.define(name, &format!("‹{name}›"));
    }
    if let Some(prelude) = prelude {
        engine.output(prelude)?;
        engine.rewind();
    }
    engine.output(program)
}

fn within_limit(output: String, request: &Request) -> Result<String, Failure> {
    let limit = request.limits.output_kb;
    if output.len() as u64 > u64::from(limit) << 10 {
        let message = format!("the program printed more than {limit} KB (`preview.output-kb`)");
        return Err(Failure::new(ErrorKind::OutputLimit, message));
    }
    Ok(output)
}

/// Standard input closes when the parent dies, even of a signal that it cannot catch.
fn exit_with_parent(scratch: PathBuf) {
    thread::spawn(move || {
        io::copy(&mut io::stdin(), &mut io::sink()).ok();
        fs::remove_dir_all(scratch).ok();
        process::exit(0);
    });
}

fn send(event: &Event) {
    if io::stdout().write_all(&event.to_line()).is_err() {
        await_death();
    }
}

fn give_up(failure: Failure) -> ! {
    send(&Event::Fatal(failure));
    await_death()
}

/// Exiting from this thread would run the engine's destructors, perhaps on broken state.
fn await_death() -> ! {
    loop {
        thread::park();
    }
}
