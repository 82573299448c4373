use expect_test::expect;

use super::concise;
use crate::support::Project;

#[test]
fn finds_a_rare_failure_and_the_command_repeats_it() {
    let project = Project::new(&[("my story.ranty", "{fine @weight 199|\n  [error: rare]}")]);
    let transcript = concise(&project, &["--run", "2000"]);
    expect![[r#"
        my story.ranty:2:3: error[run-failure]: rare (in 11 of 2000 runs; to repeat: rant-lsp run --seed 1a4 'my story.ranty')
        Checked 1 file, ran 1 program: 1 error.
        --- exit 1
    "#]].assert_eq(&transcript);
    let seed = transcript.split("--seed ").nth(1).unwrap().split(' ').next().unwrap();
    assert!(project.run(&["run", "--seed", seed, "my story.ranty"]).stderr.contains("rare"));
}

#[test]
fn a_fault_in_a_module_is_reported_there_once() {
    let program = "@require \"lib/kit\"[kit/pick]";
    let kit = "<%kit = (::)>\n[$kit/pick] {[error: [rand: 1; 9]]}\n<kit>";
    let project = Project::new(&[("a.rant", program), ("b.rant", program), ("lib/kit.rant", kit)]);
    expect![[r#"
        lib/kit.rant:2:14: error[run-failure]: 8 (in 20 of 20 runs; to repeat: rant-lsp run --seed 1 a.rant)
        Checked 2 files, ran 2 programs: 1 error.
        --- exit 1
    "#]]
    .assert_eq(&concise(&project, &["--run", "10", "a.rant", "b.rant"]));
}

#[test]
fn only_programs_are_run() {
    let project = Project::new(&[
        ("rant-lsp.toml", "host.prelude = 'host.ranty'"),
        ("host.ranty", "<%/player = Ada>"),
        ("main.ranty", "@require \"lib/word\"<player><word>"),
        ("lib/word.ranty", "oak"),
        ("spare.ranty", "<%spare = (::)><spare/size = 1><spare>"),
        ("broken.ranty", "{"),
    ]);
    expect![[r#"
        broken.ranty:1:1: error[R0006]: this `{` is never closed; add `}`, or write `\{` to print it
        Checked 5 files, ran 1 program: 1 error.
        --- exit 1
    "#]]
    .assert_eq(&concise(&project, &["--run", "3"]));
    assert!(concise(&project, &["--run", "3", "lib/word.ranty"]).contains("ran 0 programs"));
}

#[test]
fn samples_that_were_not_run_do_not_count() {
    let project = Project::new(&[("rant-lsp.toml", "preview.timeout-ms = 300"), ("a.rant", "[rep: forever]{}")]);
    let found = project.run(&["check", "--run", "500", "--format", "json"]).json();
    let [failure] = found.as_array().unwrap().as_slice() else { panic!("{found}") };
    let message = failure["message"].as_str().unwrap();
    assert!((1..=3).any(|runs| message.contains(&format!("in {runs} of {runs} runs"))), "{message}");
}
