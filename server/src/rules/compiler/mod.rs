//! What the engines' compilers report, under their codes.

mod fixes;
mod grammar;
mod meaning;
mod removal;

use std::cell::LazyCell;

use rant_syntax::{Finding, Parse, TextRange, ast::Reach};
use rustc_hash::FxHashSet;

pub(super) use self::{grammar::RULES as GRAMMAR, meaning::RULES as MEANING};
use super::{Context, Diagnostic, Example, Fix, Rule, Severity, tally::Tally};
use crate::{
    analysis::{File, Reference, Role, Target},
    text::apply,
};

pub(super) fn check(context: &mut Context<'_>) {
    let file = context.file;
    let borrowed = LazyCell::new(|| names_that_modules_borrow(file));
    for finding in file.parse.findings() {
        let is_overlooked = finding.problem.is_unused_name()
            && (is_read(file, finding.range) || borrowed.contains(&file.text[finding.range]));
        report(context, finding, is_overlooked);
    }
}

fn report(context: &mut Context<'_>, finding: &Finding, is_overlooked: bool) {
    let (file, problem) = (context.file, &finding.problem);
    let rule = rule(problem.code()).expect("every code of the parser has a rule");
    if is_overlooked {
        let message = format!("the compiler calls `{}` unused, but overlooks a use of it", &file.text[finding.range]);
        context.report(rule, finding.range, message).at_most(Severity::Hint);
        return;
    }
    let diagnostic = context.report(rule, finding.range, problem.to_string());
    if !problem.is_error() {
        diagnostic.at_most(Severity::Warning);
    }
    if let Some((range, message)) = problem.related() {
        diagnostic.relate(range, message);
    }
    diagnostic.is_unnecessary = problem.is_unused_name();
    fixes::offer(file, finding, diagnostic);
}

fn is_read(file: &File, name: TextRange) -> bool {
    file.definitions_in(name).any(|definition| definition.range == name && definition.is_read)
}

/// A module runs on top of the scopes of the file that requires it, and finds there what it does not define.
fn names_that_modules_borrow(file: &File) -> FxHashSet<&str> {
    let is_borrowed = |used: &&Reference| {
        let is_unbound = !matches!(used.target, Target::Defined(_) | Target::Library(_));
        is_unbound && used.owner.is_none() && used.reach != Reach::Global && used.role != Role::Write
    };
    let modules = file.analysis.imports.iter();
    modules
        .flat_map(|module| module.analysis.references.iter().filter(is_borrowed).map(|used| &module.text[used.range]))
        .collect()
}

pub(super) fn rule(code: &str) -> Option<&'static Rule> {
    MEANING.iter().chain(GRAMMAR).copied().find(|rule| rule.code == code)
}

/// The diagnostic's fixes and those that are too costly to prepare, as far as the compiler finds them an improvement.
pub(super) fn proven_fixes(file: &File, diagnostic: &Diagnostic) -> Vec<Fix> {
    let tally = |parse: &Parse| {
        let counted = parse.findings().iter().filter(|found| found.problem.is_error() || !file.parse.is_malformed());
        counted.map(|finding| finding.problem.code()).collect::<Tally>()
    };
    let before = tally(&file.parse);
    let after = |fix: &Fix| tally(&rant_syntax::parse(&apply(&file.text, &fix.edits), file.dialect));
    let removal = diagnostic.is_unnecessary.then(|| removal::fix(file, diagnostic.range)).flatten();
    diagnostic.fixes.iter().cloned().chain(removal).filter(|fix| after(fix).improves_on(&before)).collect()
}

const fn error(code: &'static str, summary: &'static str, explanation: &'static str, examples: Examples) -> Rule {
    Rule { code, severity: Severity::Error, summary, explanation, examples }
}

const fn warning(code: &'static str, summary: &'static str, explanation: &'static str, examples: Examples) -> Rule {
    Rule { code, severity: Severity::Warning, summary, explanation, examples }
}

type Examples = &'static [Example];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[test]
    fn a_name_that_is_read_after_all_gets_a_hint() {
        let unused = rule("R1000").unwrap();
        for marked in ["(<$«g» = 1>)<g>", "[$f] {<^x>}{<$«x» = 1>[f]}"] {
            assert!(!check(unused, marked).has_severity(Severity::Hint).offers(&[]).diagnostics[0].is_unnecessary);
        }
        assert!(check(unused, "<$«x» = 1>").has_severity(Severity::Warning).diagnostics[0].is_unnecessary);
    }

    #[test]
    fn a_name_that_only_a_module_reads_gets_a_hint() {
        let with_kit = |marked| Fixture::new(marked).file("kit.ranty", "<$own = 1><own><hero>[shout]");
        for (code, marked) in [("R1000", "<$«hero» = a>@require \"kit\""), ("R1003", "[$«shout»] {a}@require \"kit\"")]
        {
            with_kit(marked).check(rule(code).unwrap()).has_severity(Severity::Hint).offers(&[]);
        }
        with_kit("<$«own» = 2>@require \"kit\"").check(rule("R1000").unwrap()).has_severity(Severity::Warning);
    }

    #[test]
    fn every_code_in_the_parser_has_a_rule() {
        let sources = ignore::Walk::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../syntax/src"));
        let text: String = sources.filter_map(|entry| std::fs::read_to_string(entry.unwrap().path()).ok()).collect();
        let is_code = |word: &&str| word.strip_prefix('R').is_some_and(|number| number.parse::<u16>().is_ok());
        let codes: Vec<_> = text.split('"').filter(is_code).collect();
        assert!(codes.len() > 40);
        assert_eq!(codes.into_iter().find(|code| rule(code).is_none()), None);
    }
}
