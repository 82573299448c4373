//! The documented limits, on each command.

use std::fs::File;

use crate::support::{Finished, Project};

/// `check`, `fmt`, `migrate` and `run` on `main.rant`. A busy machine must not turn a result into a timeout.
fn each_command(project: &Project) -> [Finished; 4] {
    project.write("rant-lsp.toml", "preview.timeout-ms = 120000");
    [&["check", "--format", "concise"][..], &["fmt", "--check"], &["migrate", "--to", "ranty"], &["run", "--seed", "1"]]
        .map(|command| project.run(&[command, &["main.rant"]].concat()))
}

#[track_caller]
fn assert_says(finished: &Finished, code: i32, words: &str) {
    let transcript = finished.transcript();
    assert!(finished.code == code && transcript.contains(words), "{transcript:.500}");
}

#[test]
fn a_file_beyond_32_mib_is_refused() {
    let project = Project::new(&[]);
    File::create(project.path("main.rant")).unwrap().set_len(33 << 20).unwrap();
    for finished in each_command(&project) {
        assert_says(&finished, 2, "main.rant is larger than the limit of 32 MiB");
    }
}

#[test]
fn deep_nesting_is_refused_by_all_but_the_engine() {
    for (open, close) in [("{", "}"), ("[cat: ", "]"), ("(", ")"), ("<a ? ", ">")] {
        let project = Project::new(&[("main.rant", &format!("{}1{}", open.repeat(300), close.repeat(300)))]);
        assert_eq!(project.run(&["run", "main.rant"]).stdout, "1\n");
        project.write("main.rant", format!("{}1{}", open.repeat(10_000), close.repeat(10_000)));
        let [check, fmt, migrate, run] = each_command(&project);
        assert_says(&check, 1, "error[too-deep]");
        assert_says(&fmt, 1, "nested more than 256 levels");
        assert_says(&migrate, 1, "not migrated, because this is nested more than 256 levels");
        assert!(run.stdout == "1\n" || run.stderr.contains("error[crash]"), "{run:?}");
    }
}

#[test]
fn a_descope_may_have_360_carets() {
    let project = Project::new(&[("main.rant", &format!("<$/a = far><$a = near><a><{}a>", "^".repeat(360)))]);
    let [check, fmt, migrate, run] = each_command(&project);
    assert_eq!([check.code, fmt.code, migrate.code], [0; 3]);
    assert_eq!(run.stdout, "nearfar\n");
}

#[test]
fn a_sum_of_200_000_terms_overflows_only_the_engine() {
    let project = Project::new(&[("main.rant", &vec!["1"; 200_000].join("+"))]);
    let [check, fmt, migrate, run] = each_command(&project);
    assert_eq!([check.code, fmt.code, migrate.code], [0; 3]);
    assert_says(&run, 1, "error[runtime]: call stack has overflowed");
}

#[test]
fn a_chain_of_500_modules_runs() {
    let project =
        Project::new(&[("main.rant", "@require next: \"part-0\"<next/word>"), ("part-499.rant", "(:: word = end)")]);
    for index in 0..499 {
        let text = format!("@require next: \"part-{}\"(:: word = <next/word>)", index + 1);
        project.write(&format!("part-{index}.rant"), text);
    }
    let [check, fmt, migrate, run] = each_command(&project);
    assert_says(&check, 0, "no findings");
    assert_eq!([fmt.code, migrate.code], [0; 2]);
    assert_eq!(run.stdout, "end\n");
}

#[test]
fn a_module_outside_the_search_paths_is_not_read() {
    let project = Project::new(&[("outside.rant", "secret"), ("game/main.rant", "@require \"../outside\"<outside>")]);
    project.write("game/rant-lsp.toml", "module-paths = ['.']");
    assert_says(&project.run(&["check", "game"]), 0, "the file lies outside");
    assert_says(&project.run(&["run", "game/main.rant"]), 1, "module '../outside' not found");
}
