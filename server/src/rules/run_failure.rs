use super::{Example, Rule, Severity};

/// `check --run` reports it. No diagnostic of the editor comes from running a program.
pub static RULE: Rule = Rule {
    code: "run-failure",
    severity: Severity::Error,
    summary: "A failure on one of the seeds of `check --run`",
    explanation:
        "The program stopped with an error, or went beyond a limit of the preview. The message says on how many
        seeds, and gives the command that repeats the first of them. A program that no embedded engine can run gets a
        warning.",
    examples: &[Example::new(
        "<$trees = (: oak)><trees/([rand: 0; 1])>",
        "<$trees = (: oak; elm)><trees/([rand: 0; 1])>",
    )],
};
