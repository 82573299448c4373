use expect_test::expect;

use super::concise;
use crate::support::{Project, finish};

#[test]
fn nothing_to_check_is_no_success() {
    let project = Project::new(&[("notes.txt", "{")]);
    expect![[r#"
        --- stderr
        error: no .rant or .ranty files found in …
        --- exit 2
    "#]]
    .assert_eq(&concise(&project, &[]));
    assert_eq!(project.run(&["check", "notes.txt", "absent.rant"]).code, 2);
    assert_eq!(
        [&["fmt", "--check"][..], &["migrate", ".", "--to", "ranty"]].map(|args| project.run(args).code),
        [2, 2]
    );
}

#[test]
fn a_module_alone_may_use_what_its_program_supplies() {
    let kit = "<%kit = (::)>[$kit/greet] {<hero><kit/mark>}<kit>";
    for (name, request) in [("kit.ranty", "kit"), ("lib/kit.ranty", "lib/kit")] {
        let project = Project::new(&[(name, kit)]);
        assert!(concise(&project, &[name]).contains("warning[undefined-name]: `hero`"));
        project.write("main.ranty", format!("<$hero = Ada>@require \"{request}\"<kit/mark = !>[kit/greet]"));
        assert_eq!(project.run(&["run", "main.ranty"]).stdout, "Ada!\n");
        assert_eq!(concise(&project, &[name]), "Checked 1 file: no findings.\n--- exit 0\n");
        assert_eq!(project.run(&["check", "--strict"]).code, 0);
    }
}

#[test]
fn ignored_files_are_checked_only_when_named() {
    let project = Project::new(&[(".gitignore", "out/"), ("out/a.rant", "{"), ("B.RANT", "oak")]);
    assert_eq!([".", "out/a.rant"].map(|path| project.run(&["check", path]).code), [0, 1]);
}

#[test]
fn standard_input_is_ranty_unless_told_otherwise() {
    let project = Project::new(&[]);
    let check = |args: &[&str]| {
        finish(&mut project.command(&[&["check", "-", "--format", "concise"], args].concat()), "@rep 2: {a}")
    };
    assert_eq!(check(&[]).code, 0);
    assert!(check(&["--dialect", "rant"]).stdout.starts_with("<stdin>:1:1: error[R0200]"));
}

#[test]
fn each_encoding_gives_the_findings_of_the_clean_file() {
    let (project, text) = (Project::new(&[]), "café <$idle = 1>");
    project.write("bom.rant", format!("\u{feff}{text}"));
    project.write("latin.rant", text.chars().map(|c| c as u8).collect::<Vec<_>>());
    project.write("wide.rant", format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    expect![[r#"
        bom.rant:1:1: warning[file-encoding]: the file starts with a byte-order mark, which the engine prints; save it as UTF-8 without one
        bom.rant:1:8: warning[R1000]: the variable `idle` is never read
        latin.rant:1:4: error[file-encoding]: the file is not UTF-8, so the engine refuses it; it was read as Windows-1252
        latin.rant:1:8: warning[R1000]: the variable `idle` is never read
        wide.rant:1:1: error[file-encoding]: the file is saved as UTF-16 LE, and the engine reads only UTF-8
        wide.rant:1:8: warning[R1000]: the variable `idle` is never read
        Checked 3 files: 2 errors, 4 warnings. 3 can be fixed with --fix.
        --- exit 1
    "#]].assert_eq(&concise(&project, &[]));
}

#[cfg(unix)]
#[test]
fn what_cannot_be_read_costs_one_message() {
    let files =
        [("a.rant", "<$idle = 1>"), ("bad/rant-lsp.toml", "dialect = 1"), ("bad/b.rant", ""), ("bad/c.rant", "")];
    let project = Project::new(&files);
    project.write("picture.rant", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    std::os::unix::fs::symlink(".", project.path("loop")).unwrap();
    std::os::unix::fs::symlink("gone", project.path("dangling.rant")).unwrap();
    expect![[r#"
        a.rant:1:3: warning[R1000]: the variable `idle` is never read
        Checked 1 file: 1 warning. The check is incomplete.
        --- stderr
        error: dangling.rant cannot be read: No such file or directory (os error 2)
        error: loop is a symlink loop: it leads to a folder that holds it
        error: …/bad/rant-lsp.toml:1:11: invalid type: integer `1`, expected a string
        error: picture.rant is a binary file, not text
        --- exit 2
    "#]]
    .assert_eq(&concise(&project, &[]));
    std::os::unix::fs::symlink("self.rant", project.path("self.rant")).unwrap();
    let named = concise(&project, &["self.rant", "a.rant"]);
    assert!(named.contains("Checked 1 file") && named.contains("self.rant cannot be read"), "{named}");
}

#[test]
fn a_closed_pipe_keeps_the_status() {
    let project = Project::new(&[("a.rant", &"\\q\n".repeat(2000))]);
    let mut child = project.command(&["check"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(1), &b""[..]));
}
