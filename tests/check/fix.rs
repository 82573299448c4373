use std::fs;

use expect_test::expect;
use rant_lsp::workspace::encoding::Encoding;

use super::concise;
use crate::support::{Project, finish};

#[test]
fn applies_what_is_certain_and_reports_the_rest() {
    let doubtful = "<%c = 1><c = 2><c>";
    let project =
        Project::new(&[("a.ranty", "{{salt \\& pepper @weight 2|b @weight 0} @weight 1}\r\n"), ("b.rant", doubtful)]);
    expect![[r#"
        b.rant:1:10: error[R0100]: `c` is a constant and cannot be assigned to
        Checked 2 files, fixed 2 problems: 1 error.
        --- exit 1
    "#]]
    .assert_eq(&concise(&project, &["--fix"]));
    assert_eq!(project.read("a.ranty"), "{@{salt \"&\" pepper @weight 2|b @weight 0} @weight 1}\r\n");
    assert_eq!(project.read("b.rant"), doubtful);
    assert_eq!(project.run(&["run", "a.ranty"]).stdout, "salt & pepper\n");
    assert!(!concise(&project, &["--fix"]).contains("fixed"));
}

#[test]
fn converts_to_utf8_unless_that_rule_is_off() {
    for encoding in [Encoding::Utf8Bom, Encoding::Utf16Be { bom: true }, Encoding::Windows1252] {
        let project = Project::new(&[("kept/rant-lsp.toml", "rules.file-encoding = 'off'")]);
        for name in ["a.rant", "kept/a.rant"] {
            project.write(name, encoding.encode("thé \\& café\r\n").unwrap());
        }
        project.write("plain.rant", encoding.encode("thé").unwrap());
        assert_eq!(concise(&project, &["--fix"]), "Checked 3 files, fixed 4 problems: no findings.\n--- exit 0\n");
        assert_eq!([project.read("a.rant"), project.read("plain.rant")], ["thé \"&\" café\r\n", "thé"]);
        assert_eq!(fs::read(project.path("kept/a.rant")).ok(), encoding.encode("thé \"&\" café\r\n"));
    }
}

#[test]
fn does_not_convert_what_it_would_garble() {
    let project = Project::new(&[]);
    let files = [("cyrillic.rant", &b"\xef\xf0\xe8\xe2\xe5\xf2"[..]), ("mixed.rant", b"Zo\xc3\xab\\n\ncaf\xe9")];
    files.iter().for_each(|(name, bytes)| project.write(name, bytes));
    expect![[r#"
        cyrillic.rant:1:1: error[file-encoding]: the file is not UTF-8, so the engine refuses it; its code page is unknown, so convert it in your editor
        Checked 1 file: 1 error. The check is incomplete.
        --- stderr
        error: mixed.rant mixes UTF-8 with another encoding; retype the character on line 2 (byte 0xE9)
        --- exit 2
    "#]].assert_eq(&concise(&project, &["--fix"]));
    files.iter().for_each(|(name, bytes)| assert_eq!(fs::read(project.path(name)).unwrap(), *bytes));
}

#[test]
fn standard_input_comes_back_fixed() {
    let project = Project::new(&[]);
    let finished = finish(&mut project.command(&["check", "-", "--fix", "--format", "concise"]), "<$idle>a \\& b\n");
    expect![[r#"
        <$idle>a "&" b
        --- stderr
        <stdin>:1:3: warning[R1000]: the variable `idle` is never read
        Checked 1 file, fixed 1 problem: 1 warning.
        --- exit 0
    "#]]
    .assert_eq(&finished.transcript());
}

#[cfg(unix)]
#[test]
fn keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let project = Project::new(&[("real.txt", r"a \& b"), ("locked.rant", r"a \& b")]);
    for (name, mode) in [("real.txt", 0o750), ("locked.rant", 0o444)] {
        fs::set_permissions(project.path(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    symlink("real.txt", project.path("link.rant")).unwrap();
    expect![[r#"
        locked.rant:1:3: error[R0004]: `\&` is not an escape; put the character in quotes, or write `\\` for a backslash
        Checked 2 files, fixed 1 problem: 1 error. The check is incomplete.
        --- stderr
        error: locked.rant cannot be written: the file is read-only
        --- exit 2
    "#]]
    .assert_eq(&concise(&project, &["--fix"]));
    assert!(project.path("link.rant").is_symlink());
    assert_eq!(fs::metadata(project.path("real.txt")).unwrap().permissions().mode() & 0o777, 0o750);
    assert_eq!([project.read("real.txt"), project.read("locked.rant")], [r#"a "&" b"#, r"a \& b"]);
}
