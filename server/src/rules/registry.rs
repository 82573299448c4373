//! Every rule, in the order of the manual.

use super::*;

/// A function that looks at a file, and the rules that it reports. It is skipped when they are all off.
pub(super) struct Pass {
    pub rules: &'static [&'static Rule],
    pub check: fn(&mut Context<'_>),
}

#[rustfmt::skip]
pub(super) static PASSES: &[Pass] = &[
    // Names and values

    // Text

    // Files and comments

    // The compilers
    Pass { rules: compiler::RULES, check: compiler::check },
];

pub fn all() -> impl Iterator<Item = &'static Rule> {
    PASSES.iter().flat_map(|pass| pass.rules).copied()
}

pub fn find(code: &str) -> Option<&'static Rule> {
    all().find(|rule| rule.code == code)
}
