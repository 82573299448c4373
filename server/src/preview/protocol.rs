//! What the supervisor and its worker tell each other: one JSON line in, marked JSON lines out.

use std::{borrow::Cow, path::PathBuf};

use serde::{Deserialize, Serialize};

use super::{Failure, Outcome, Request};

/// Sets events apart from whatever the engine or the Rust runtime prints.
const MARK: u8 = 0x1e;

#[derive(Serialize, Deserialize)]
pub struct Job<'a> {
    pub request: Cow<'a, Request>,
    /// Earlier workers have done the samples before this one.
    pub first_sample: usize,
    /// A folder that the worker may create. Whichever of the two lives longer removes it.
    pub scratch: PathBuf,
}

#[derive(Serialize, Deserialize)]
pub enum Event {
    /// The job has arrived, and the compiler's time starts.
    Started,
    Compiled,
    Sample(Outcome),
    /// The worker cannot go on with the step that it is in.
    Fatal(Failure),
    /// Earlier samples have leaked so much memory that a new worker should do the rest.
    Retired,
}

impl Event {
    pub fn to_line(&self) -> Vec<u8> {
        let mut line = vec![MARK];
        serde_json::to_writer(&mut line, self).expect("events hold only text and numbers");
        line.push(b'\n');
        line
    }

    /// JSON escapes the mark, so the last one in a line starts the event.
    pub fn from_line(line: &[u8]) -> Option<Self> {
        serde_json::from_slice(&line[memchr::memrchr(MARK, line)? + 1..]).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stray_printing_is_no_event_and_hides_none() {
        let outcome = Outcome::Output("\u{1e}\"Compiled\"\n".into());
        let line = [b"noise \x1e ", &Event::Sample(outcome.clone()).to_line()[..]].concat();
        assert!(matches!(Event::from_line(&line), Some(Event::Sample(read)) if read == outcome));
        assert!(Event::from_line(b"\"Compiled\"\n").is_none());
    }
}
