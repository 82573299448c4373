use expect_test::expect;
use serde_json::json;

use crate::support::{Finished, Project, finish};

fn check(format: &str) -> Finished {
    let files = [("b, é.ranty", "<%c = 🙂>\r\n🙂<c = 2><c>"), ("a/z.rant", "<$idle = 1>"), ("a.rant", r"5\% \& more")];
    Project::new(&files).run(&["check", "--format", format])
}

#[test]
fn full() {
    expect![[r#"
        warning[R1000]: the variable `idle` is never read
         --> a/z.rant:1:3
          |
        1 | <$idle = 1>
          |   ^^^^

        error[R0004]: `\&` is not an escape; put the character in quotes, or write `\\` for a backslash
         --> a.rant:1:5
          |
        1 | 5\% \& more
          |     ^^
          |
          = help: Write `"&"` to print `&` (`--fix` does this)

        error[R0100]: `c` is a constant and cannot be assigned to
         --> b, é.ranty:2:3
          |
        2 | 🙂<c = 2><c>
          |    ^
        note: `c` is defined as a constant here
         --> b, é.ranty:1:3
          |
        1 | <%c = 🙂>
          |   ^

        Checked 3 files: 2 errors, 1 warning. 1 can be fixed with --fix.
        --- exit 1
    "#]]
    .assert_eq(&check("full").transcript());
}

#[test]
fn concise() {
    expect![[r#"
        a/z.rant:1:3: warning[R1000]: the variable `idle` is never read
        a.rant:1:5: error[R0004]: `\&` is not an escape; put the character in quotes, or write `\\` for a backslash
        b, é.ranty:2:3: error[R0100]: `c` is a constant and cannot be assigned to
        Checked 3 files: 2 errors, 1 warning. 1 can be fixed with --fix.
        --- exit 1
    "#]]
    .assert_eq(&check("concise").transcript());
}

#[test]
fn json() {
    expect![[r#"
        [{"code":"R1000","severity":"warning","message":"the variable `idle` is never read","path":"a/z.rant","start":{"line":1,"column":3,"offset":2},"end":{"line":1,"column":7,"offset":6},"related":[],"fixable":false},
        {"code":"R0004","severity":"error","message":"`\\&` is not an escape; put the character in quotes, or write `\\\\` for a backslash","path":"a.rant","start":{"line":1,"column":5,"offset":4},"end":{"line":1,"column":7,"offset":6},"related":[],"fixable":true},
        {"code":"R0100","severity":"error","message":"`c` is a constant and cannot be assigned to","path":"b, é.ranty","start":{"line":2,"column":3,"offset":18},"end":{"line":2,"column":4,"offset":19},"related":[{"message":"`c` is defined as a constant here","path":"b, é.ranty","start":{"line":1,"column":3,"offset":2},"end":{"line":1,"column":4,"offset":3}}],"fixable":false}]
        --- stderr
        Checked 3 files: 2 errors, 1 warning. 1 can be fixed with --fix.
        --- exit 1
    "#]].assert_eq(&check("json").transcript());
    assert_eq!(Project::new(&[("a.rant", "oak")]).run(&["check", "--format", "json"]).json(), json!([]));
}

#[test]
fn github() {
    expect![[r#"
        ::warning file=a/z.rant,line=1,col=3,endColumn=7,title=R1000::a/z.rant:1:3: the variable `idle` is never read
        ::error file=a.rant,line=1,col=5,endColumn=7,title=R0004::a.rant:1:5: `\&` is not an escape; put the character in quotes, or write `\\` for a backslash
        ::error file=b%2C é.ranty,line=2,col=3,endColumn=4,title=R0100::b, é.ranty:2:3: `c` is a constant and cannot be assigned to
        --- stderr
        Checked 3 files: 2 errors, 1 warning. 1 can be fixed with --fix.
        --- exit 1
    "#]].assert_eq(&check("github").transcript());
}

#[test]
fn sarif() {
    let log = check("sarif").json();
    let run = &log["runs"][0];
    assert_eq!((&log["version"], &run["invocations"][0]["executionSuccessful"]), (&json!("2.1.0"), &json!(true)));
    let rules: Vec<_> = run["tool"]["driver"]["rules"].as_array().unwrap().iter().map(|rule| &rule["id"]).collect();
    assert_eq!(rules, ["R0004", "R0100", "R1000"]);
    expect![[r#"{"level":"error","locations":[{"physicalLocation":{"artifactLocation":{"uri":"b%2C%20%C3%A9.ranty"},"region":{"endColumn":4,"endLine":2,"startColumn":3,"startLine":2}}}],"message":{"text":"`c` is a constant and cannot be assigned to"},"relatedLocations":[{"id":0,"message":{"text":"`c` is defined as a constant here"},"physicalLocation":{"artifactLocation":{"uri":"b%2C%20%C3%A9.ranty"},"region":{"endColumn":4,"endLine":1,"startColumn":3,"startLine":1}}}],"ruleId":"R0100"}"#]].assert_eq(&run["results"].as_array().unwrap().last().unwrap().to_string());
}

#[test]
fn sarif_takes_no_link_from_a_program() {
    let project = Project::new(&[("a.rant", r#"[error: "[x](y) {0}"]"#)]);
    let log = project.run(&["check", "--run", "1", "--format", "sarif"]).json();
    assert!(log["runs"][0]["results"][0]["message"]["text"].as_str().unwrap().starts_with(r"\[x\](y) {{0}}"));
}

#[test]
fn a_long_line_is_cut_and_keeps_its_column() {
    let words = "né word ".repeat(125_000);
    let project = Project::new(&[("a.rant", &format!("{words}<$idle = 1>{words}"))]);
    expect![[r#"
        warning[R1000]: the variable `idle` is never read
         --> a.rant:1:1000003
          |
        1 | …d né word né word né word né word <$idle = 1>né word né word né word né word né word né word né word né word…
          |                                      ^^^^

        Checked 1 file: 1 warning.
        --- exit 0
    "#]].assert_eq(&project.run(&["check"]).transcript());
}

#[test]
fn users_text_stays_text() {
    let project = Project::new(&[("a.rant", "[error: \"50%\n::stop::\u{1b}[31m\u{9b}\"] # \u{1b}[2J\u{9b}")]);
    for format in ["full", "concise", "github"] {
        let mut command = project.command(&["check", "--run", "1", "--format", format]);
        let output = finish(command.env("CLICOLOR_FORCE", "1"), "").stdout;
        assert!(output.contains("stop") && !output.contains(['\u{1b}', '\u{9b}']), "{output}");
        assert!(!output.contains("\n::stop"), "{output}");
        assert_eq!(output.contains("50%25%0A"), format == "github");
    }
}
