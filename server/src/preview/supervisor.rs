//! Collects the samples, holds workers to the time limit, and replaces those that die.

use std::time::{Duration, Instant};

use super::{Cancel, ErrorKind, Failure, Outcome, Report, Request, Sample, process::Process, protocol::Event};

/// Starting a process is not the program's doing, and is slow on a busy machine.
const STARTUP_LIMIT: Duration = Duration::from_secs(30);

/// How many time limits may go to samples that kill their worker, before any sample has finished and after.
const PATIENCE: u32 = 3;
const PATIENCE_AFTER_PROGRESS: u32 = 10;

/// Blocks until every sample has an outcome. A cancelled run returns the samples that it has so far.
pub fn run(request: &Request, cancel: &Cancel) -> Report {
    run_with_progress(request, cancel, &mut |_| {})
}

/// As [`run`], and shows each sample to `progress` as it arrives.
pub fn run_with_progress(request: &Request, cancel: &Cancel, progress: &mut dyn FnMut(&Sample)) -> Report {
    let mut run =
        Run { request, cancel, progress, samples: Vec::new(), lost: Duration::ZERO, patience: PATIENCE, printed: 0 };
    while run.is_unfinished() {
        if let Err(failure) = run.use_one_worker() {
            run.fail_the_rest(&failure);
        }
    }
    Report { samples: run.samples }
}

struct Run<'a> {
    request: &'a Request,
    cancel: &'a Cancel,
    progress: &'a mut dyn FnMut(&Sample),
    samples: Vec<Sample>,
    /// Time spent on samples that killed their worker, and on starting those workers.
    lost: Duration,
    patience: u32,
    /// Bytes of all outputs.
    printed: u64,
}

impl Run<'_> {
    /// An error stands for all the samples that are left.
    fn use_one_worker(&mut self) -> Result<(), Failure> {
        let started = Instant::now();
        let worker = self.start_worker()?;
        let startup = started.elapsed();
        while self.is_unfinished() {
            let started = Instant::now();
            match self.next_event(&worker, "the program", "it may loop forever") {
                Ok(Event::Sample(outcome)) => self.accept(outcome)?,
                Ok(_) => break,
                Err(failure) => return self.accept_death(failure, startup + started.elapsed()),
            }
        }
        Ok(())
    }

    /// Returns when the program is compiled. No seed has a say in that.
    fn start_worker(&self) -> Result<Process, Failure> {
        let unstarted = |cause| Failure::new(ErrorKind::Crash, format!("the engine's process did not start: {cause}"));
        let worker = Process::start(self.request, self.samples.len(), self.cancel);
        let worker = worker.map_err(|error| unstarted(error.to_string()))?;
        match worker.next_event(STARTUP_LIMIT) {
            Some(Event::Started) => {}
            Some(Event::Fatal(failure)) => return Err(unstarted(failure.message)),
            _ => return Err(unstarted("it does not answer".into())),
        }
        self.next_event(&worker, "compiling", "blocks that are nested deeply, or multiplied out, are slow to compile")?;
        Ok(worker)
    }

    fn next_event(&self, worker: &Process, step: &str, likely_cause: &str) -> Result<Event, Failure> {
        match worker.next_event(self.time_limit()) {
            Some(Event::Fatal(failure)) => Err(failure),
            Some(event) => Ok(event),
            None => {
                let limit = self.request.limits.timeout_ms;
                let message = format!("{step} took more than {limit} ms (`preview.timeout-ms`); {likely_cause}");
                Err(Failure::new(ErrorKind::Timeout, message))
            }
        }
    }

    fn accept(&mut self, outcome: Outcome) -> Result<(), Failure> {
        if let Outcome::Output(output) = &outcome {
            self.printed += output.len() as u64;
        }
        self.patience = PATIENCE_AFTER_PROGRESS;
        self.push(outcome);
        let limit = self.request.limits.memory_mb;
        match self.printed > u64::from(limit) << 20 {
            true => Err(skipped(ErrorKind::OutputLimit, &format!("printed more than {limit} MB in all"))),
            false => Ok(()),
        }
    }

    fn accept_death(&mut self, failure: Failure, cost: Duration) -> Result<(), Failure> {
        let kind = failure.kind;
        self.push(Outcome::Error(failure));
        self.lost += cost;
        match self.lost >= self.time_limit() * self.patience {
            true => Err(skipped(kind, &format!("had to be stopped, which took {:.1} s", self.lost.as_secs_f32()))),
            false => Ok(()),
        }
    }

    fn fail_the_rest(&mut self, failure: &Failure) {
        while self.is_unfinished() {
            self.push(Outcome::Error(failure.clone()));
        }
    }

    /// The death of a cancelled worker is no outcome of the program.
    fn push(&mut self, outcome: Outcome) {
        if !self.cancel.is_cancelled() {
            let sample = Sample { seed: self.request.seed_of(self.samples.len()), outcome };
            (self.progress)(&sample);
            self.samples.push(sample);
        }
    }

    fn is_unfinished(&self) -> bool {
        self.samples.len() < self.request.samples && !self.cancel.is_cancelled()
    }

    fn time_limit(&self) -> Duration {
        Duration::from_millis(self.request.limits.timeout_ms.into())
    }
}

fn skipped(kind: ErrorKind, what_others_did: &str) -> Failure {
    Failure { skipped: true, ..Failure::new(kind, format!("not run: gave up after earlier samples {what_others_did}")) }
}
