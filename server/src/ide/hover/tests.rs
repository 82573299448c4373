use expect_test::expect;

use super::hover;
use crate::ide::fixture::Fixture;

fn markdown(source: &str) -> String {
    let fixture = Fixture::new(source);
    hover(&fixture.file, fixture.cursor).map(|hover| hover.markup.markdown).unwrap_or_default()
}

#[track_caller]
fn says(source: &str, words: &str) {
    assert!(markdown(source).contains(words), "{}", markdown(source));
}

fn old(dialect: &str, source: &str) -> String {
    format!("# rant-lsp: dialect = {dialect}\n{source}")
}

#[test]
fn a_variable() {
    expect![[r#"
        ```ranty
        <%age = 36>
        ```

        Constant, defined at line 3. Type: `int`.

        Shadows `age` from line 1.

        In \*years\*."#]]
    .assert_eq(&markdown("<$age = 1>{\n# In *years*.\n<%age = 36><a‸ge>}"));
    says("<$a ?= 1><‸a>", "Lazy variable");
    says("<$a = 1><$b = <a>><‸b>", "Type: `int`. Value: `1`.");
    says("<$/a = x><a‸>", "Global variable");
    says("<$‸len = 1>", "Shadows `len` from the library.");
    assert!(!markdown("<$a = 1><$b = <a>><a = two><‸b>").contains("Value"));
}

#[test]
fn a_function() {
    expect![[r#"
        ```ranty
        [hi: who; @lazy how ? well; rest*]
        ```

        Constant function, defined at line 2. Returns: `string`.

        Greets."#]]
    .assert_eq(&markdown("# Greets.\n[%hi: who; @lazy how ? well; rest*] {Hi}[h‸i: a]"));
    says("[$f: a]{<‸a>}", "Constant parameter");
    says("# Doubles.\n[$f: a]{}<$g = <f>>[‸g: 1]", "Doubles.");
}

#[test]
fn names_of_other_files() {
    let kit = "\n--- kit.ranty\n# Tools.\n\n<%module = (::)>\n# Says hello.\n[$module/hi: who]{}<module>";
    expect![[r#"
        ```ranty
        [hi: who]
        ```

        Member, defined at kit.ranty:5. Type: `function`. Returns: `nothing`.

        Says hello."#]]
    .assert_eq(&markdown(&format!("@require \"kit\" [kit/h‸i: a]{kit}")));
    says(&format!("@require \"kit\" <k‸it>{kit}"), "File: `kit.ranty`.\n\nTools.");
    says(&format!("@require tools: \"k‸it\"{kit}"), "Tools.");
    let host = "\n--- rant-lsp.toml\nhost = { prelude = 'host.ranty', globals = ['foe'] }\n--- host.ranty\n# The player.\n<$/hero>";
    says(&format!("<h‸ero>{host}"), "host.ranty:2");
    says(&format!("<h‸ero>{host}"), "The player.");
    says(&format!("<f‸oe>{host}"), "the host provides");
}

#[test]
fn the_library_of_the_dialect() {
    says("[mk‸sel: deck]", "[mksel: mode; value?]");
    says("--- a.rant\n[mk‸sel: deck]", "[mksel: mode]");
    says("[mk‸sel: deck]", "`deck-loop`");
}

#[test]
fn names_without_one_definition() {
    says("<‸a>", "No definition");
    says("[$f]{<^‸x>}\n<$x = 1>[f]", "each call.\n\nIt may reach the definition at line 2.");
    says("[$f]{[‸g]}[$g]{}", "not in reach yet");
}

#[test]
fn a_mark_means_what_it_does_there() {
    says("Fish ‸& chips", "And:");
    says("<$a = 1><a‸+= 2>", "Adds");
    says("[cat: ‸*(1; 2)]", "spread");
    says("[$f: a‸*]{}", "remaining");
    says("<‸/a>", "global");
    says("{a ‸@weight 2|b}", "66.7%");
    says("a‸\\u00e9", "`é` (U+00E9)");
    says("a ‸`[f]", "hint");
    says("a ‸~{b}", "space before it");
    says(&old("alpha22", "a ‸_{b}"), "thrown away");
    says(&old("alpha22", "a ‸~"), "empty value");
    says(&old("alpha10", "‸true"), "boolean");
    says(&old("alpha10", "a ‸'[f]"), "hint");
}

#[test]
fn prose_has_nothing_to_say() {
    for source in
        ["pla‸in", "a‸: b", "# a ‸& b", "\"a ‸& b\"", "{on‸e}", "‸", "--- a.rant\n‸@step", &old("alpha22", "a ‸+ b")]
    {
        assert_eq!(markdown(source), "", "{source}");
    }
}

#[test]
fn the_odds_of_a_block() {
    expect![[r#"
        Picks one of 3 choices.

        - 25% `a`
        - 50% `{b|c}`
        - 25% (empty)

        Ranty multiplies the inner blocks out, into 4 choices. An inner block written `@{…}` counts as one."#]]
    .assert_eq(&markdown("‸{a|{b|c}|}"));
    says("--- a.rant\n{‸a|{b|c|d}}", "- 50% `a`");
    says(&format!("{{{}la‸st}}", "a|".repeat(49)), "- 2% `last`\n- and 30 more");
    for source in ["[sel: deck]{a‸|b}", "{‸a @weight <n>|b}"] {
        says(source, "decide");
        assert!(!markdown(source).contains('%'));
    }
}

#[test]
fn a_value_cannot_leave_its_fence() {
    says("<$‸a = \"\n```\n# x\">", "````ranty\n<$a = \"\n```\n# x\">\n````");
    assert!(markdown(&format!("<$‸a = {}>", "word ".repeat(999))).len() < 600);
}
