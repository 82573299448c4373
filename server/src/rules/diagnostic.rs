use std::fmt;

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

impl Diagnostic {
    pub fn new(code: &'static str, severity: Severity, range: TextRange, message: String) -> Self {
        Self { code, severity, range, message, related: Vec::new(), fixes: Vec::new(), is_unnecessary: false }
    }

    /// A fix that the editor offers.
    pub fn fix(&mut self, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> &mut Self {
        self.offer(Fix { title: title.into(), file: None, edits: edits.into(), is_safe: false })
    }

    /// A fix that `--fix` applies too.
    pub fn safe_fix(&mut self, title: impl Into<String>, edits: impl Into<Vec<Edit>>) -> &mut Self {
        self.offer(Fix { title: title.into(), file: None, edits: edits.into(), is_safe: true })
    }

    pub fn offer(&mut self, fix: Fix) -> &mut Self {
        self.fixes.push(fix);
        self
    }

    /// Another place in the same file.
    pub fn relate(&mut self, range: TextRange, message: impl Into<String>) -> &mut Self {
        self.related.push(Related { file: None, range, message: message.into() });
        self
    }

    pub fn relate_in(&mut self, file: &FileKey, range: TextRange, message: impl Into<String>) -> &mut Self {
        self.related.push(Related { file: Some(file.clone()), range, message: message.into() });
        self
    }

    pub fn unnecessary(&mut self) -> &mut Self {
        self.is_unnecessary = true;
        self
    }

    /// For a finding that is less certain than its rule's others. It holds against the configured level too.
    pub fn at_most(&mut self, severity: Severity) -> &mut Self {
        self.severity = self.severity.max(severity);
        self
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
            Self::Hint => "hint",
        })
    }
}
