use rant_syntax::TextRange;

use crate::{analysis::FileKey, text::Edit};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: &'static str,
    pub severity: Severity,
    pub range: TextRange,
    pub message: String,
    pub related: Vec<Related>,
    /// The likeliest first.
    pub fixes: Vec<Fix>,
    /// Editors fade the range.
    pub is_unnecessary: bool,
}

/// The gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    /// `None` for the diagnostic's own file.
    pub file: Option<FileKey>,
    pub range: TextRange,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// `None` for the diagnostic's own file. Another may not exist yet.
    pub file: Option<FileKey>,
    pub edits: Vec<Edit>,
    /// It is the one reasonable reading, so `--fix` applies it.
    pub is_safe: bool,
}
