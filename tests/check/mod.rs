//! `rant-lsp check` and `explain`.

mod fix;
mod formats;
mod inputs;
mod sampling;

use expect_test::expect;

use crate::support::Project;

/// The transcript in the format `concise`, with the project's folder as `…`.
fn concise(project: &Project, args: &[&str]) -> String {
    let finished = project.run(&[&["check", "--format", "concise"], args].concat());
    finished.transcript().replace(&project.root().display().to_string(), "…")
}

#[test]
fn errors_fail_and_warnings_fail_when_strict() {
    let files = [("clean.rant", "oak"), ("hint.rant", "(<$a = 1>)<a>"), ("warns.rant", "<$a>"), ("errs.rant", "{")];
    let project = Project::new(&files);
    let codes = |flags: &[&str]| files.map(|(name, _)| project.run(&[&["check", name], flags].concat()).code);
    assert_eq!(codes(&[]), [0, 0, 0, 1]);
    assert_eq!(codes(&["--strict"]), [0, 0, 1, 1]);
}

#[test]
fn the_configuration_sets_levels() {
    let project =
        Project::new(&[("a.rant", "<$a>[$f]{}"), ("rant-lsp.toml", "[rules]\nR1000 = 'info'\nR1003 = 'off'")]);
    expect![[r#"
        a.rant:1:3: info[R1000]: the variable `a` is never read
        Checked 1 file: 1 info.
        --- exit 0
    "#]]
    .assert_eq(&concise(&project, &["--strict"]));
}

#[test]
fn explain_prints_a_rule_or_the_list() {
    let project = Project::new(&[]);
    expect![[r#"
        ## R0100

        An assignment to a constant. Always an error.

        A name that is defined with `%`, and every parameter, keeps its value. Define it with `$`, or define a new
        variable of the same name in an inner scope. The items of a constant list or map can be changed.

        Faulty:

        ```ranty
        <%tree = oak><tree = elm><tree>
        ```

        Mended, printing `elm`:

        ```ranty
        <$tree = oak><tree = elm><tree>
        ```
        --- exit 0
    "#]]
    .assert_eq(&project.run(&["explain", "r0100"]).transcript());
    expect![[r#"
        --- stderr
        error: unknown rule `file-encodng`; did you mean `file-encoding`?
        --- exit 2
    "#]]
    .assert_eq(&project.run(&["explain", "file-encodng"]).transcript());
    assert_eq!(project.run(&["explain"]).stdout.lines().count(), rant_lsp::rules::registry::all().count());
}
