//! Diagnostics and their fixes. The editor and `check` both get them here.
//!
//! A rule is one file: a `static RULE: Rule` with its manual entry, and a `check(&mut Context)`. It takes effect
//! with one line in [`registry`], and is tested with [`fixture`].

mod compiler;
mod context;
mod diagnostic;
pub mod file_encoding;
mod fix_all;
#[cfg(test)]
pub(crate) mod fixture;
pub mod manual;
mod names;
mod other_dialect;
pub mod registry;
mod rule;
pub mod run_failure;
mod suppression;
mod tally;
pub mod text;
mod unknown_dialect;

pub use self::{
    context::Context,
    diagnostic::{Diagnostic, Fix, Related, Severity},
    fix_all::{Fixed, Fixer, fix_all, safe_fix},
    rule::{Example, Rule},
};
use crate::{analysis::File, workspace::Workspace};

/// In source order.
pub fn diagnose(workspace: &Workspace, file: &File) -> Vec<Diagnostic> {
    let mut context = Context::new(workspace, file);
    for pass in registry::PASSES {
        if pass.rules.iter().any(|rule| context.is_on(rule)) {
            (pass.check)(&mut context);
        }
    }
    suppression::apply(&mut context);
    let mut diagnostics = context.finish();
    diagnostics.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
    diagnostics
}

/// What an editor offers for a diagnostic: its fixes, then the comments that suppress it.
/// This may parse the file a few times, so ask only for the diagnostics at the cursor.
pub fn quick_fixes(file: &File, diagnostic: &Diagnostic) -> Vec<Fix> {
    let mut fixes = mending_fixes(file, diagnostic);
    fixes.extend(suppression::fixes(file, diagnostic));
    fixes
}

fn mending_fixes(file: &File, diagnostic: &Diagnostic) -> Vec<Fix> {
    match compiler::rule(diagnostic.code) {
        Some(_) => compiler::proven_fixes(file, diagnostic),
        None => diagnostic.fixes.iter().filter(|fix| !fix.edits.is_empty()).cloned().collect(),
    }
}
