//! What the engines' compilers report, under their codes.

use super::{Context, Rule, Severity};

static TOO_DEEP: Rule = Rule {
    code: "too-deep",
    severity: Severity::Error,
    summary: "Nesting beyond 256 levels",
    explanation: "What lies deeper is not analysed. Move inner parts into functions or variables.",
    examples: &[],
};

pub(super) static RULES: &[&Rule] = &[&TOO_DEEP];

pub(super) fn check(context: &mut Context<'_>) {
    for finding in context.file.parse.findings() {
        let problem = &finding.problem;
        let severity = if problem.is_error() { Severity::Error } else { Severity::Warning };
        let rule = Rule { code: problem.code(), severity, ..TOO_DEEP };
        let diagnostic = context.report(&rule, finding.range, problem.to_string());
        diagnostic.is_unnecessary = problem.is_unused_name();
        if let Some((range, message)) = problem.related() {
            diagnostic.relate(range, message);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn findings_keep_their_codes() {
        check(&Rule { code: "R0100", ..TOO_DEEP }, "<%c = 1><«c» = 2>").says("is a constant").offers(&[]);
    }
}
