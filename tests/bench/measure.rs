//! Times and sizes.

use std::{
    fs,
    process::Stdio,
    time::{Duration, Instant},
};

use crate::{lsp::client::Editor, support::Project};

/// Does something once more, and says how long that took.
pub trait Timer: FnMut() -> Duration {}
impl<T: FnMut() -> Duration> Timer for T {}

pub fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let result = work();
    let elapsed = start.elapsed();
    drop(result);
    elapsed
}

pub fn percentile(percent: usize, samples: impl IntoIterator<Item = Duration>) -> Duration {
    let mut samples = Vec::from_iter(samples);
    samples.sort();
    samples[(samples.len() - 1) * percent / 100]
}

/// Takes the two in turns, so that a change in the machine's speed hits both.
pub fn in_turns(count: usize, mut one: impl Timer, mut other: impl Timer) -> [Vec<Duration>; 2] {
    let samples: (Vec<_>, Vec<_>) = (0..count).map(|_| (one(), other())).unzip();
    samples.into()
}

pub fn medians(one: impl Timer, other: impl Timer) -> [Duration; 2] {
    in_turns(21, one, other).map(|samples| percentile(50, samples))
}

/// What the Ranty compiler takes, without starting its engine or freeing its program.
pub fn compiler(source: &str) -> impl Timer {
    let engine = ranty::Ranty::new();
    move || timed(|| engine.compile_quiet(source).expect("the workload compiles"))
}

/// What a command takes from start to exit, with its output thrown away.
pub fn command(project: &Project, arguments: &[&str], threads: Option<usize>) -> impl Timer + use<> {
    let mut command = project.command(arguments);
    command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .envs(threads.map(|count| ("RAYON_NUM_THREADS", count.to_string())));
    move || timed(|| assert!(command.status().unwrap().success(), "{command:?} failed"))
}

/// What `check` takes, less what it takes on an empty file.
pub fn check(source: &str) -> impl Timer {
    let project = Project::new(&[("full/main.ranty", source), ("empty/main.ranty", "")]);
    move || {
        let [full, empty] =
            ["full", "empty"].map(|folder| command(&project, &["check", "--format", "json", folder], None)());
        full.saturating_sub(empty)
    }
}

/// The most memory that the server has held so far, in MB. Only Linux tells.
pub fn peak_megabytes(editor: &Editor) -> f64 {
    let status = fs::read_to_string(format!("/proc/{}/status", editor.server.id())).unwrap_or_default();
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse().ok());
    kilobytes.unwrap_or(f64::NAN) * 1024.0 / 1e6
}

pub fn milliseconds(time: Duration) -> String {
    format!("{:.2} ms", time.as_secs_f64() * 1e3)
}

pub fn ratio([time, other]: [Duration; 2]) -> String {
    format!("{:.2}×", time.div_duration_f64(other))
}
