//! `rant-lsp run` and the rest of the command line, as a user sees them.

use expect_test::expect;
use rant_lsp::workspace::encoding::Encoding;
use serde_json::json;

use crate::support::{Project, finish};

fn transcript(files: &[(&str, &str)], args: &[&str]) -> String {
    let project = Project::new(files);
    project.run(args).transcript().replace(project.root().to_str().unwrap(), "ROOT")
}

#[test]
fn one_sample_is_its_output_and_a_drawn_seed_repeats_it() {
    let project = Project::new(&[("a.ranty", "[rand: 0; 1000000000]")]);
    let drawn = project.run(&["run", "a.ranty"]);
    let seed = drawn.stderr.trim().strip_prefix("seed ").unwrap();
    let repeated = project.run(&["run", "a.ranty", "--seed", seed]);
    assert_eq!((repeated.code, repeated.stdout, repeated.stderr), (0, drawn.stdout, String::new()));
}

#[test]
fn several_samples_are_labelled_and_each_failure_is_told_once() {
    let files = [("it's.rant", "{one|two\\nlines|\n é <nope>}")];
    expect![[r#"
        seed f: one
        seed 10:
        two
        lines
        seed 13:
        two
        lines
        --- stderr
        it's.rant:2:4: error[runtime]: variable 'nope' not found
          3 of 6 samples; to repeat: rant-lsp run --seed e 'it'\''s.rant'
        --- exit 1
    "#]]
    .assert_eq(&transcript(&files, &["run", "it's.rant", "--seed", "0xE", "--samples", "6"]));
}

#[test]
fn json_is_the_public_object() {
    let args = ["run", "-e", "[seed]", "--seed", "ffffffffffffffff", "--samples", "2", "--format", "json"];
    let samples = json!([{"seed": "ffffffffffffffff", "output": "-1"}, {"seed": "0", "output": "0"}]);
    assert_eq!(Project::new(&[]).run(&args).json(), json!({"samples": samples}));

    let files = [("a.rant", "@require \"lib/m\""), ("lib/m.rant", "\né {a")];
    expect![[r#"
        {"samples":[{"seed":"1","error":{"kind":"compile","message":"unclosed block; expected '}'","code":"R0006","path":"lib/m.rant","line":2,"column":3}}]}
        --- exit 1
    "#]].assert_eq(&transcript(&files, &["run", "a.rant", "--seed", "1", "--format", "json"]));
}

#[test]
fn a_source_may_start_with_a_dash_or_come_from_standard_input() {
    let project = Project::new(&[]);
    assert_eq!(project.run(&["run", "-e", "-1 + 3"]).stdout, "2\n");
    assert_eq!(finish(&mut project.command(&["run", "-"]), "\u{feff}piped").stdout, "piped\n");
}

#[test]
fn files_run_the_same_however_they_are_saved() {
    let project = Project::new(&[]);
    for encoding in
        [Encoding::Utf8Bom, Encoding::Utf16Le { bom: true }, Encoding::Utf16Be { bom: false }, Encoding::Windows1252]
    {
        for (program, module) in [("é a.RANTY", "m.ranty"), ("é a.RANT", "m.rant")] {
            project.write(program, encoding.encode("@require \"m\"\r\ncafé\\s<m>\r\n").unwrap());
            project.write(module, encoding.encode("thé\r\n").unwrap());
            assert_eq!(project.run(&["run", program]).stdout, "café thé\n", "{encoding} {program}");
        }
    }
}

#[test]
fn the_dialect_picks_the_engine() {
    let lazy = "<$x ?= 1><x>";
    let commented = format!("# rant-lsp: dialect=ranty\n{lazy}");
    let project = Project::new(&[("a.rant", lazy), ("b.rant", &commented), ("other.toml", "dialect = 'ranty'")]);
    assert_eq!(project.run(&["run", "a.rant"]).code, 1);
    for args in
        [&["run", "b.rant"][..], &["run", "a.rant", "--dialect", "ranty"], &["run", "a.rant", "--config", "other.toml"]]
    {
        assert_eq!(project.run(args).stdout, "1\n", "{args:?}");
    }
}

#[test]
fn modules_come_from_the_configuration_and_the_environment() {
    let files = [("rant-lsp.toml", "module-paths = ['lib']"), ("lib/a.rant", "local"), ("shared/b.rant", "global")];
    let project = Project::new(&files);
    for (dialect, variable) in [("ranty", "RANTY_MODULES_PATH"), ("rant", "RANT_MODULES_PATH")] {
        let args = ["run", "--dialect", dialect, "-e", r#"@require "a" @require "b" <a>\s<b>"#];
        assert_eq!(finish(project.command(&args).env(variable, "shared"), "").stdout, "local global\n");
        assert!(project.run(&args).stderr.contains("module 'b' not found"));
    }
}

#[test]
fn bad_input_is_exit_2_with_its_cause() {
    let files = [
        ("picture.rant", "\0\0\0\0"),
        ("comment.rant", "# rant-lsp: dialect=beta"),
        ("bad/rant-lsp.toml", "\n[preview]\ntimeout = 1"),
        ("bad/a.rant", ""),
    ];
    let transcripts =
        ["picture.rant", "comment.rant", "bad", "bad/a.rant"].map(|file| transcript(&files, &["run", file]));
    expect![[r#"
        --- stderr
        error: picture.rant is a binary file, not text
        --- exit 2
        --- stderr
        error: comment.rant:1:21: unknown dialect `beta`; the dialects are ranty, rant, alpha22 and alpha10
        --- exit 2
        --- stderr
        error: bad is not a regular file
        --- exit 2
        --- stderr
        error: ROOT/bad/rant-lsp.toml:3:1: unknown key `timeout`, expected one of `timeout-ms`, `memory-mb`, `output-kb`
        --- exit 2
    "#]]
    .assert_eq(&transcripts.concat().replace('\\', "/"));

    let misuses: [&[&str]; 6] = [
        &["run"],
        &["run", "absent.rant"],
        &["run", "-", "-e", "a"],
        &["run", "-e", "a", "--seed", "xyz"],
        &["run", "-e", "a", "--samples", "0"],
        &["run", "-e", "a", "--config", "absent.toml"],
    ];
    for args in misuses {
        let finished = Project::new(&[]).run(args);
        assert!(finished.code == 2 && finished.stderr.starts_with("error: "), "{finished:?}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let project = Project::new(&[]);
    let mut child = project.command(&["run", "--seed", "1", "-e", "[rep: 20000]{some words}"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn prints_its_version_and_completions() {
    let project = Project::new(&[]);
    assert_eq!(project.run(&["--version"]).stdout, format!("rant-lsp {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = project.run(&["completions", shell]).stdout;
        assert!(script.contains("samples") && !script.contains("worker"), "{shell}");
    }
}
