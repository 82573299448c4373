//! What a preview answers. Its JSON is public: scripts and editor plugins read it.

use std::fmt;

use serde::{Deserialize, Serialize, Serializer};

/// A program chooses its own error's text, and could make it as long as its memory allows.
const MAX_MESSAGE_BYTES: usize = 2000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Report {
    pub samples: Vec<Sample>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Sample {
    #[serde(serialize_with = "hexadecimal")]
    pub seed: u64,
    #[serde(flatten)]
    pub outcome: Outcome,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Output(String),
    Error(Failure),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Failure {
    pub kind: ErrorKind,
    pub message: String,
    /// The engine's own name for a compile or runtime error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// Compile and runtime errors have one.
    #[serde(flatten)]
    pub place: Option<Place>,
    /// The sample was not run, because earlier ones had cost too much.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub skipped: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place {
    /// The name of a source in the request, or the normalized path of a module.
    pub path: String,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ErrorKind {
    Compile,
    Runtime,
    Timeout,
    Memory,
    OutputLimit,
    Unsupported,
    Crash,
}

impl Sample {
    pub fn failure(&self) -> Option<&Failure> {
        match &self.outcome {
            Outcome::Output(_) => None,
            Outcome::Error(failure) => Some(failure),
        }
    }
}

impl Failure {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let mut message = message.into();
        if message.len() > MAX_MESSAGE_BYTES {
            message = format!("{}…", &message[..message.floor_char_boundary(MAX_MESSAGE_BYTES)]);
        }
        Self { kind, message, code: None, place: None, skipped: false }
    }
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

fn hexadecimal<S: Serializer>(seed: &u64, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&super::seed::format(*seed))
}
