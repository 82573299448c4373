//! Times and sizes.

use std::{
    fs,
    process::Stdio,
    time::{Duration, Instant},
};

use crate::{lsp::client::Editor, support::Project};

pub fn timed<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let result = work();
    let elapsed = start.elapsed();
    drop(result);
    elapsed
}

pub fn percentile(percent: usize, count: usize, sample: impl FnMut() -> Duration) -> Duration {
    let mut samples: Vec<_> = std::iter::repeat_with(sample).take(count).collect();
    samples.sort();
    samples[(count - 1) * percent / 100]
}

pub fn median(sample: impl FnMut() -> Duration) -> Duration {
    percentile(50, 21, sample)
}

/// What the Ranty compiler takes, without starting its engine or freeing its program.
pub fn compiler(source: &str) -> Duration {
    let engine = ranty::Ranty::new();
    median(|| timed(|| engine.compile_quiet(source).expect("the workload compiles")))
}

/// What a command takes from start to exit, with its output thrown away.
pub fn command(project: &Project, arguments: &[&str], threads: Option<usize>) -> Duration {
    let mut command = project.command(arguments);
    command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .envs(threads.map(|count| ("RAYON_NUM_THREADS", count.to_string())));
    median(|| timed(|| assert!(command.status().unwrap().success(), "{arguments:?} failed")))
}

/// What `check` takes, less what it takes on an empty file.
pub fn check(source: &str) -> Duration {
    let project = Project::new(&[("full/main.ranty", source), ("empty/main.ranty", "")]);
    let [full, empty] = ["full", "empty"].map(|folder| command(&project, &["check", "--format", "json", folder], None));
    full.saturating_sub(empty)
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

pub fn ratio(time: Duration, other: Duration) -> String {
    format!("{:.2}×", time.div_duration_f64(other))
}
