//! `rant-lsp fmt`.

use std::fs;

use expect_test::expect;

use crate::support::{Project, finish};

const UNTIDY: &str = "{\n[upper:a]\n}\n";
const TIDY: &str = "{\n  [upper: a]\n}\n";

#[test]
fn rewrites_the_files_below_the_working_directory() {
    let project = Project::new(&[("a.rant", UNTIDY), ("b.ranty", TIDY), ("notes.txt", UNTIDY)]);
    assert_eq!(project.run(&["fmt"]).transcript(), "formatted a.rant\n--- exit 0\n");
    assert_eq!([project.read("a.rant"), project.read("notes.txt")], [TIDY, UNTIDY]);
    assert_eq!(project.run(&["fmt", "--check"]).transcript(), "--- exit 0\n");
}

#[test]
fn check_and_diff_write_nothing() {
    let project = Project::new(&[("a.rant", UNTIDY), ("b.rant", TIDY)]);
    assert_eq!(project.run(&["fmt", "--check"]).transcript(), "would format a.rant\n--- exit 1\n");
    expect![[r#"
        --- a.rant
        +++ a.rant
        @@ -1,3 +1,3 @@
         {
        -[upper:a]
        +    [upper: a]
         }
        --- exit 1
    "#]]
    .assert_eq(&project.run(&["fmt", "--diff", "--indent", "4", "a.rant"]).transcript());
    assert_eq!(project.read("a.rant"), UNTIDY);
}

#[test]
fn a_file_with_errors_is_left_and_the_others_are_formatted() {
    let project = Project::new(&[("a.rant", "[f:a]\n  {b"), ("b.rant", UNTIDY)]);
    let finished = project.run(&["fmt"]);
    assert!(finished.stderr.starts_with("a.rant:2:3: not formatted because of error R0006: "), "{finished:?}");
    assert_eq!((finished.code, finished.stdout.as_str()), (1, "formatted b.rant\n"));
    assert_eq!(project.read("a.rant"), "[f:a]\n  {b");
}

#[test]
fn standard_input_always_comes_back() {
    let project = Project::new(&[]);
    let pipe = |args: &[&str], input| {
        let finished = finish(&mut project.command(args), input);
        (finished.code, finished.stdout)
    };
    assert_eq!(pipe(&["fmt", "-"], UNTIDY), (0, TIDY.to_owned()));
    assert_eq!(pipe(&["fmt", "-"], "[f:a"), (1, "[f:a".to_owned()));
    assert_eq!(pipe(&["fmt", "-", "--check"], UNTIDY), (1, "would format <stdin>\n".to_owned()));
}

#[test]
fn the_dialect_comes_from_the_flag_or_the_configuration() {
    let project = Project::new(&[("a.rant", "@(k=v)"), ("old.toml", "dialect = 'alpha22'")]);
    assert_eq!(project.run(&["fmt", "--check"]).stdout, "");
    assert_eq!(project.run(&["fmt", "--check", "--config", "old.toml"]).stdout, "would format a.rant\n");
    assert_eq!(project.run(&["fmt", "--dialect", "alpha10"]).code, 0);
    assert_eq!(project.read("a.rant"), "@(k = v)");
}

#[test]
fn keeps_encodings_marks_and_line_ends() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let cases = [
        (b"[f:caf\xe9]\r\n".to_vec(), b"[f: caf\xe9]\r\n".to_vec()),
        (utf16("\u{feff}[f:é]\r\n"), utf16("\u{feff}[f: é]\r\n")),
        // The engines print the mark, and so the spaces after it.
        ("\u{feff}  a[f:é]".into(), "\u{feff}  a[f: é]".into()),
    ];
    let project = Project::new(&[]);
    for (before, after) in cases {
        project.write("a.rant", before);
        assert_eq!(project.run(&["fmt"]).code, 0);
        assert_eq!(fs::read(project.path("a.rant")).unwrap(), after);
    }
}

#[test]
fn trouble_exits_with_2_and_names_its_cause() {
    let project = Project::new(&[
        ("binary.rant", "\0\u{1}\u{2}\u{3}\0"),
        ("typo.rant", "# rant-lsp: dialect=rnt\n"),
        ("bad/rant-lsp.toml", "dialekt = 1"),
        ("bad/a.rant", UNTIDY),
        ("bad/b.rant", UNTIDY),
    ]);
    let causes =
        [("absent.rant", "absent.rant"), ("binary.rant", "binary"), ("typo.rant", "`rnt`"), ("bad", "`dialekt`")];
    for (argument, cause) in causes {
        let finished = project.run(&["fmt", argument]);
        assert_eq!((finished.code, finished.stderr.lines().count()), (2, 1), "{finished:?}");
        assert!(finished.stderr.contains(cause), "{finished:?}");
    }
    assert_eq!(project.run(&["fmt", "--indent", "0"]).code, 2);
}
