//! `# rant-lsp: ignore[rule]` and `ignore-file[rule]`.

mod comment;
mod edit;

use std::collections::{BTreeMap, HashSet};

use rant_syntax::{TextRange, TextSize};

use self::comment::{Comment, Directive};
pub(super) use self::edit::fixes;
use super::{Context, Example, Rule, Severity, file_encoding, registry, run_failure};
use crate::{text::Edit, workspace::dialect};

pub static UNUSED: Rule = Rule {
    code: "unused-suppression",
    severity: Severity::Warning,
    summary: "An `ignore` comment that hides nothing",
    explanation:
        "The rule finds nothing where the comment applies, so the comment could only hide a later mistake. This is
        not reported for a rule that is off, nor in a file with a syntax error.",
    examples: &[Example::new("# rant-lsp: ignore[R1000]\n<$tree = oak><tree>", "<$tree = oak><tree>")],
};

pub static INVALID: Rule = Rule {
    code: "invalid-directive",
    severity: Severity::Warning,
    summary: "A `rant-lsp:` comment that has no effect",
    explanation: "The comment is none of `ignore[…]`, `ignore-file[…]` and `dialect=…`, it names a rule that does not
        exist or cannot be suppressed, or it sets the dialect after the program has begun.",
    examples: &[Example::new("# rant-lsp: ignore R1000\n<$tree = oak>", "# rant-lsp: ignore[R1000]\n<$tree = oak>")],
};

/// Drops what the comments suppress from all that has been reported, and reports the comments that do nothing.
pub(super) fn apply(context: &mut Context<'_>) {
    let comments = comment::comments(context.file);
    if comments.is_empty() {
        return;
    }
    let used = suppress(context, &comments);
    let dialect_name = dialect::directive(&context.file.text).map(|found| TextSize::new(found.range.start as u32));
    for comment in &comments {
        let complaint = match &comment.directive {
            Directive::Ignore { codes, .. } => {
                let unused = (0..codes.len()).filter(|&index| !used.contains(&codes[index].1));
                unused.for_each(|index| report_unused(context, comment, codes, index));
                continue;
            }
            Directive::Dialect if dialect_name.is_some_and(|at| comment.range.contains_inclusive(at)) => continue,
            Directive::Dialect => "only the first `# rant-lsp: dialect=…` line counts, and only above the program",
            Directive::Malformed => "expected `ignore[rule]`, `ignore-file[rule]` or `dialect=name` after `rant-lsp:`",
        };
        context.report(&INVALID, comment.range, complaint);
    }
}

fn can_suppress(rule: &Rule) -> bool {
    !rule.is_refusal() && ![UNUSED.code, INVALID.code, run_failure::RULE.code].contains(&rule.code)
}

/// Returns the ranges of the codes that suppressed something.
fn suppress(context: &mut Context<'_>, comments: &[Comment<'_>]) -> HashSet<TextRange> {
    const WHOLE_FILE: usize = usize::MAX;
    let mut by_last_line = BTreeMap::new();
    for comment in comments {
        let Directive::Ignore { is_for_file, codes } = &comment.directive else { continue };
        let (first, last) = if *is_for_file { (0, WHOLE_FILE) } else { (comment.first_line, comment.last_line) };
        for &(code, range) in codes.iter().filter(|(code, _)| registry::find(code).is_some_and(can_suppress)) {
            by_last_line.entry((code, last)).or_insert((first, range));
        }
    }
    let (lines, mut used) = (context.file.lines(), HashSet::new());
    context.retain(|diagnostic| {
        let (line, whole_file) = (lines.line(diagnostic.range.start()), (diagnostic.code, WHOLE_FILE));
        let next = by_last_line.range((diagnostic.code, line)..whole_file).next().map(|(_, entry)| entry);
        let covering = next.filter(|(first, _)| *first <= line).or_else(|| by_last_line.get(&whole_file));
        used.extend(covering.map(|(_, range)| *range));
        covering.is_none()
    });
    used
}

fn report_unused(context: &mut Context<'_>, comment: &Comment<'_>, codes: &[(&str, TextRange)], index: usize) {
    let (file, (code, range)) = (context.file, codes[index]);
    let Some(rule) = registry::find(code) else {
        let diagnostic = context.report(&INVALID, range, registry::unknown(code));
        if let Some(near) = registry::near(code).filter(|near| can_suppress(near)) {
            diagnostic.fix(format!("Write `{}`", near.code), [Edit::replace(range, near.code)]);
        }
        return;
    };
    if !can_suppress(rule) {
        let reason = if rule.is_refusal() { "the file does not compile" } else { "set its level in rant-lsp.toml" };
        context.report(&INVALID, range, format!("a comment cannot suppress `{code}`: {reason}"));
        return;
    }
    // An editor does not tell how a file is saved, and a syntax error silences some rules.
    if context.is_on(rule) && code != file_encoding::RULE.code && !file.parse.is_malformed() {
        let diagnostic = context.report(&UNUSED, range, format!("there is no `{code}` here to suppress")).unnecessary();
        if let Some(edit) = edit::removal(file, comment.range, codes, index) {
            diagnostic.fix("Remove the suppression", [edit]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{Fixture, check};

    #[track_caller]
    fn leaves(marked: &str) {
        check(registry::find("R1000").unwrap(), marked);
    }

    #[test]
    fn a_comment_after_code_covers_its_line() {
        leaves("<$«a»>\n<$b><$c> # rant-lsp: ignore[R1000]\n<$«d»>");
        leaves("<$a> ##rant-lsp : ignore [ R1003 , R1000 ] the host reads it ## <$b>\r\n<$«c»>");
    }

    #[test]
    fn a_comment_on_its_own_covers_the_next_line_with_code() {
        leaves("<$«a»>\n  # rant-lsp: ignore[R1000]\n\n  # More.\n<$b>\n<$«c»>");
        leaves("## rant-lsp: ignore[R1000] ## <$a>\r<$«b»>");
    }

    #[test]
    fn a_comment_for_the_file_stands_anywhere() {
        leaves("<$a>\n# rant-lsp: ignore-file[R1000]\n<$b>\n<$c>");
    }

    #[test]
    fn only_a_comment_that_starts_so_counts() {
        leaves("<$«a»>\"# rant-lsp: ignore[R1000]\" # see rant-lsp: ignore[R1000]");
    }

    #[test]
    fn an_unused_code_is_reported_and_removed() {
        check(&UNUSED, "<$a> # rant-lsp: ignore[«R1003», R1000]").fixed("Remove", "<$a> # rant-lsp: ignore[R1000]");
        check(&UNUSED, "<$a> # rant-lsp: ignore[R1000, «R1000»]").fixed("Remove", "<$a> # rant-lsp: ignore[R1000]");
        check(&UNUSED, "{\n  ## rant-lsp: ignore[«R1000»] ##\n  a\n}").fixed("Remove", "{\n  a\n}");
        check(&UNUSED, "a # rant-lsp: ignore-file[«R1000»]\n").fixed("Remove", "a\n");
        check(&UNUSED, "1## rant-lsp: ignore[«R1000»] ##2").offers(&[]);
    }

    #[test]
    fn silence_is_no_proof_when_the_rule_did_not_look() {
        check(&UNUSED, "{a # rant-lsp: ignore[R1000]");
        Fixture::new("a # rant-lsp: ignore[R1000]").file("rant-lsp.toml", "rules.R1000 = 'off'").check(&UNUSED);
    }

    #[test]
    fn a_refusal_cannot_be_suppressed() {
        let source = "<%c = 1><c = 2><c> # rant-lsp: ignore[«R0100»]";
        check(&INVALID, source).says("does not compile");
        assert_eq!(Fixture::new(source).load().diagnostics[0].code, "R0100");
    }

    #[test]
    fn a_comment_without_effect_is_reported() {
        check(&INVALID, "<$a> # rant-lsp: ignore[«r1000»]").fixed("R1000", "<$a> # rant-lsp: ignore[R1000]");
        for body in ["ignore", "ignore[]", "ignore[R1000", "ignore[R1000,]", "disable[R1000]", "dialect=rant"] {
            check(&INVALID, &format!("a «# rant-lsp: {body}»"));
        }
        check(&INVALID, "# rant-lsp: dialect=rant\na");
    }
}
