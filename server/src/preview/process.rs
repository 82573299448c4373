//! A worker process, seen from its parent.

use std::{
    borrow::Cow,
    env, fs,
    io::{self, BufRead, BufReader, PipeReader, PipeWriter, Write},
    path::PathBuf,
    process::{Child, ChildStdin, Command, Stdio},
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::Duration,
};

use super::{
    Cancel, ErrorKind, Failure, Request,
    cancel::{kill, lock},
    protocol::{Event, Job},
    worker,
};

/// Dropping it kills the worker.
pub struct Process {
    child: Arc<Mutex<Child>>,
    /// The worker exits when this closes, which the system sees to however we die.
    lifeline: ChildStdin,
    events: Receiver<Event>,
    scratch: PathBuf,
}

impl Process {
    pub fn start(request: &Request, first_sample: usize, cancel: &Cancel) -> io::Result<Self> {
        let scratch = env::temp_dir().join(format!("rant-lsp-{:x}", fastrand::u128(..)));
        let job = Job { request: Cow::Borrowed(request), first_sample, scratch: scratch.clone() };
        let mut line = serde_json::to_vec(&job)?;
        line.push(b'\n');

        let (reader, writer) = io::pipe()?;
        let (sender, events) = mpsc::channel();
        thread::Builder::new().spawn(move || forward_events(reader, &sender))?;
        let mut child = spawn(request, writer)?;
        let lifeline = child.stdin.take().expect("standard input is piped");
        let mut process = Self { child: Arc::new(Mutex::new(child)), lifeline, events, scratch };
        cancel.watch(&process.child);
        process.lifeline.write_all(&line)?;
        Ok(process)
    }

    /// `None` if nothing comes in time.
    pub fn next_event(&self, limit: Duration) -> Option<Event> {
        match self.events.recv_timeout(limit) {
            Ok(event) => Some(event),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => {
                Some(Event::Fatal(Failure::new(ErrorKind::Crash, format!("the engine crashed ({})", self.stop()))))
            }
        }
    }

    /// Says how the process ended.
    fn stop(&self) -> String {
        kill(&self.child);
        lock(&self.child).wait().map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
        fs::remove_dir_all(&self.scratch).ok();
    }
}

fn spawn(request: &Request, output: PipeWriter) -> io::Result<Child> {
    let mut command = Command::new(request.executable.clone().map_or_else(own_executable, Ok)?);
    command.arg(worker::COMMAND).stdin(Stdio::piped()).stderr(output.try_clone()?).stdout(output);
    // Out of reach of Ctrl-C, so that it notices our death and cleans up.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command.spawn()
}

/// On Linux, an upgrade takes the path away from a server that is running.
fn own_executable() -> io::Result<PathBuf> {
    let path = env::current_exe()?;
    Ok(if cfg!(target_os = "linux") && !path.exists() { "/proc/self/exe".into() } else { path })
}

fn forward_events(output: PipeReader, events: &Sender<Event>) {
    let lines = BufReader::with_capacity(1 << 16, output).split(b'\n').map_while(Result::ok);
    for event in lines.filter_map(|line| Event::from_line(&line).or_else(|| last_words(&line))) {
        if events.send(event).is_err() {
            return;
        }
    }
}

/// The Rust runtime prints these just before it aborts.
fn last_words(line: &[u8]) -> Option<Event> {
    let line = String::from_utf8_lossy(line);
    let failure = if line.contains("has overflowed its stack") {
        Failure::new(ErrorKind::Crash, "the engine overflowed its stack: the program or a value is nested too deeply")
    } else if line.starts_with("memory allocation of") {
        Failure::new(ErrorKind::Memory, "the system has no more memory for the program")
    } else {
        return None;
    };
    Some(Event::Fatal(failure))
}
