//! What a rule sees, and where it reports.

use rant_syntax::TextRange;

use super::{Diagnostic, Rule};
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
        rule.severity_under(&self.file.config).is_some()
    }

    /// Fixes and related places are added to the result.
    pub fn report(&mut self, rule: &Rule, range: TextRange, message: impl Into<String>) -> &mut Diagnostic {
        let severity = rule.severity_under(&self.file.config).unwrap_or(rule.severity);
        self.diagnostics.push_mut(Diagnostic::new(rule.code, severity, range, message.into()))
    }

    pub(super) fn retain(&mut self, keeps: impl FnMut(&Diagnostic) -> bool) {
        self.diagnostics.retain(keeps);
    }

    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.retain(|diagnostic| self.file.config.rules.get(diagnostic.code) != Some(&Level::Off));
        self.diagnostics
    }
}
