//! Diagnostics and their fixes. The editor and `check` both get them here.
//!
//! A rule is one file: a `static RULE: Rule` with its manual entry, and a `check(&mut Context)`. It takes effect
//! with one line in [`registry`], and is tested with [`fixture`].

mod compiler;
mod context;
mod diagnostic;
#[cfg(test)]
pub(crate) mod fixture;
pub mod registry;
mod rule;

pub use self::{
    context::Context,
    diagnostic::{Diagnostic, Fix, Related, Severity},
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
    let mut diagnostics = context.finish();
    diagnostics.sort_by_key(|diagnostic| (diagnostic.range.start(), diagnostic.severity));
    diagnostics
}
