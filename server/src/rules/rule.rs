//! A rule's code, level and manual entry.

use rant_syntax::Dialect;

use super::Severity;
use crate::workspace::config::{Config, Level};

#[derive(Debug)]
pub struct Rule {
    pub code: &'static str,
    /// Unless `rant-lsp.toml` gives another.
    pub severity: Severity,
    /// What it finds, in a few words without a full stop.
    pub summary: &'static str,
    /// Markdown. Each line's indentation is dropped.
    pub explanation: &'static str,
    pub examples: &'static [Example],
}

/// A program that breaks the rule, and the same without any diagnostic. The tests hold both to what is said here.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    pub dialect: Dialect,
    pub faulty: &'static str,
    pub mended: &'static str,
    pub faulty_prints: Option<&'static str>,
    pub mended_prints: Option<&'static str>,
    /// The names and texts of the files beside the program, which is `main.ranty` or `main.rant`.
    pub files: &'static [(&'static str, &'static str)],
}

impl Rule {
    /// `None` if the rule is off.
    pub fn severity_under(&self, config: &Config) -> Option<Severity> {
        match config.rules.get(self.code) {
            None => Some(self.severity),
            Some(Level::Off) => None,
            Some(Level::Hint) => Some(Severity::Hint),
            Some(Level::Info) => Some(Severity::Info),
            Some(Level::Warning) => Some(Severity::Warning),
            Some(Level::Error) => Some(Severity::Error),
        }
    }

    /// Whether it means that the file does not compile. Nothing can lower or silence such a rule.
    pub fn is_refusal(&self) -> bool {
        self.severity == Severity::Error && super::compiler::rule(self.code).is_some()
    }
}

impl Example {
    /// In the dialect `ranty`.
    pub const fn new(faulty: &'static str, mended: &'static str) -> Self {
        Self { dialect: Dialect::Ranty, faulty, mended, faulty_prints: None, mended_prints: None, files: &[] }
    }

    pub const fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    pub const fn files(self, files: &'static [(&'static str, &'static str)]) -> Self {
        Self { files, ..self }
    }

    /// On every seed.
    pub const fn faulty_prints(self, output: &'static str) -> Self {
        Self { faulty_prints: Some(output), ..self }
    }

    /// On every seed.
    pub const fn mended_prints(self, output: &'static str) -> Self {
        Self { mended_prints: Some(output), ..self }
    }
}
