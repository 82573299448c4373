//! What a rule sees, and where it reports.

use rant_syntax::TextRange;

use super::{Diagnostic, Rule, Severity};
use crate::{
    analysis::File,
    workspace::{Workspace, config::Level},
};

pub struct Context<'a> {
    pub workspace: &'a Workspace,
    pub file: &'a File,
    diagnostics: Vec<Diagnostic>,
}

impl<'a> Context<'a> {
    pub(super) fn new(workspace: &'a Workspace, file: &'a File) -> Self {
        Self { workspace, file, diagnostics: Vec::new() }
    }

    /// Only to save work: what a rule that is off reports is dropped.
    pub fn is_on(&self, rule: &Rule) -> bool {
        self.severity(rule).is_some()
    }

    /// Fixes and related places are added to the result.
    pub fn report(&mut self, rule: &Rule, range: TextRange, message: impl Into<String>) -> &mut Diagnostic {
        let severity = self.severity(rule).unwrap_or(rule.severity);
        self.diagnostics.push_mut(Diagnostic::new(rule.code, severity, range, message.into()))
    }

    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.retain(|diagnostic| self.file.config.rules.get(diagnostic.code) != Some(&Level::Off));
        self.diagnostics
    }

    fn severity(&self, rule: &Rule) -> Option<Severity> {
        match self.file.config.rules.get(rule.code) {
            None => Some(rule.severity),
            Some(Level::Off) => None,
            Some(Level::Hint) => Some(Severity::Hint),
            Some(Level::Info) => Some(Severity::Info),
            Some(Level::Warning) => Some(Severity::Warning),
            Some(Level::Error) => Some(Severity::Error),
        }
    }
}
