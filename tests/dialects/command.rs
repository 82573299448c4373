use expect_test::expect;

use crate::support::Project;

#[test]
fn prints_a_diff_and_lists_losses() {
    let source = "# rant-lsp: dialect=alpha22\n<$a = (1)>\n<a&>\n";
    let project = Project::new(&[("a.rant", source)]);
    expect![[r#"
        --- a.rant
        +++ a.rant
        @@ -1,3 +1,3 @@
        -# rant-lsp: dialect=alpha22
        -<$a = (1)>
        +# rant-lsp: dialect=rant
        +<$a = (: 1)>
         <a&>
        --- stderr
        a.rant:3:1: rant refuses this: `&` does not belong here; expected `>`, or `=`, `?` or `;` to go on
        a.rant:3:2: the depth operator `&` has no successor
        --- exit 1
    "#]]
    .assert_eq(&project.run(&["migrate", "a.rant", "--to", "rant"]).transcript());
    assert_eq!(project.read("a.rant"), source);
}

#[test]
fn a_written_file_is_read_as_its_new_dialect() {
    let project = Project::new(&[
        ("rant-lsp.toml", "dialect = 'alpha22'"),
        ("main.rant", "\u{feff}[require: kit]\r\n<kit/size> <kit/size>"),
        ("kit.rant", "@(size = 4; show = [?] x)"),
    ]);
    let migrated = project.run(&["migrate", ".", "--to", "ranty", "--write"]);
    assert_eq!((migrated.code, migrated.stderr.as_str()), (0, ""));
    assert_eq!(
        project.read("main.rant"),
        "\u{feff}# rant-lsp: dialect=ranty\r\n[require: kit]\r\n`<kit/size> <kit/size>"
    );
    assert_eq!(project.run(&["run", "main.rant"]).stdout, "4 4\n");
    let again = project.run(&["migrate", "main.rant", "--to", "ranty", "--write"]);
    assert!(again.code == 0 && again.stdout.is_empty() && again.stderr.contains("read as ranty already"), "{again:?}");
}

#[test]
fn a_trial_run_finds_what_the_types_do_not_show() {
    let project =
        Project::new(&[("a.rant", "[require: kit]<kit/pair>"), ("kit.rant", "@(pair = (1; 2); show = [?] x)")]);
    let migrated = project.run(&["migrate", ".", "--dialect", "alpha22", "--to", "rant"]);
    assert_eq!(migrated.stderr, "a.rant:1:1: on seed 1, the output had \"(1; 2)\" and now has \"(: 1; 2)\"\n");
    assert_eq!(migrated.code, 1);
}

#[test]
fn bad_files_are_named_and_left_alone() {
    let project = Project::new(&[("new.ranty", "a"), ("open.rant", "# rant-lsp: dialect=alpha10\n(a")]);
    expect![[r#"
        --- stderr
        open.rant:2:1: not migrated, because this is not valid alpha10: this `(` is never closed; add `)`, or write `\(` to print it
        error: new.ranty is ranty, and there is no migration back to rant
        --- exit 2
    "#]].assert_eq(&project.run(&["migrate", ".", "--to", "rant", "--write"]).transcript());
    assert_eq!(project.read("open.rant"), "# rant-lsp: dialect=alpha10\n(a");
}

#[test]
fn the_diff_of_a_file_with_a_byte_order_mark_keeps_that_first() {
    let project = Project::new(&[("a.rant", "\u{feff}oak\r\n")]);
    let diff = "--- a.rant\n+++ a.rant\n@@ -1 +1,2 @@\n-\u{feff}oak\r\n+\u{feff}# rant-lsp: dialect=ranty\r\n+oak\r\n";
    assert_eq!(project.run(&["migrate", "a.rant", "--to", "ranty"]).stdout, diff);
}
