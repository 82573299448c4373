//! A progress bar on standard error, for long work on a terminal.

use std::{
    sync::atomic::{AtomicU64, Ordering},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner shows no bar.
const LONG_WORK: Duration = Duration::from_millis(500);

/// Disappears when it is dropped.
pub struct Progress {
    bar: ProgressBar,
    done: AtomicU64,
}

impl Progress {
    pub fn new(doing: &'static str, steps: usize) -> Self {
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {pos}/{len}").expect("the template is valid");
        Self { bar: ProgressBar::new(steps as u64).with_style(style).with_prefix(doing), done: AtomicU64::new(0) }
    }

    pub fn step(&self) {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        if self.bar.elapsed() > LONG_WORK && self.bar.length() > Some(done) {
            self.bar.set_position(done);
        }
    }
}
