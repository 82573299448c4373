//! Previews of a part of a file, which stands between `«` and `»`.

use rant_syntax::Dialect::{self, *};
use serde_json::{Value, json};

use super::client::Editor;

const MODERN: [Dialect; 2] = [Ranty, Rant];

fn samples(dialect: Dialect, marked: &str, count: usize) -> Value {
    let config = format!("dialect = '{dialect}'");
    let mut editor = Editor::new(&[("rant-lsp.toml", &config), ("kit.rant", "[?]{tool}"), ("a.rant", "")]);
    let (text, start) = (marked.replace(['«', '»'], ""), marked.find('«').unwrap());
    let range = editor.columns.range(&text, start..marked.find('»').unwrap() - '«'.len_utf8());
    editor.open_with("a.rant", &text);
    editor.command("preview", "a.rant", json!({"range": range, "seed": "1", "samples": count}))["samples"].take()
}

#[track_caller]
fn prints(dialects: &[Dialect], marked: &str, expected: &str) {
    for &dialect in dialects {
        assert_eq!(samples(dialect, marked, 1), json!([{"seed": "1", "output": expected}]), "{dialect}: {marked}");
    }
}

#[test]
fn a_selection_sees_the_definitions_before_it_and_nothing_else_is_printed() {
    prints(&Dialect::ALL, "Once <$a = cat> upon [$f] {dog} a <a> time\n«<a>[f] »<a = rat> the end", "catdog");
    prints(&Dialect::ALL, "<$a = x; a; a = y> [gone] {b|c} «<a>»", "y");
    prints(&[Ranty, Rant, Alpha22], "[require: kit] text «[kit]»", "tool");
    prints(&[Alpha22, Alpha10], "<$l = (a; b)> x [push: <l>; c] «[len: <l>]»", "3");
    prints(&MODERN, "<$l = (: a)> [push: <l>; b] [len: <l> > $n] [rep: 3] «{<n>}»", "2");
    prints(&MODERN, "@require \"kit\"\n<$a = x> Fish & chips (<$b = y>) «\"-\"<a><b>[kit]»", "-xytool");
}

#[test]
fn a_function_that_needs_no_arguments_is_called() {
    prints(&Dialect::ALL, "<$a = x> text\n«[$f] {<a>y}\n» more [f]", "xy");
    prints(&Dialect::ALL, "<$a = «[?] {x}»>", "x");
    prints(&Dialect::ALL, "«[$f: rest*] {[len: <rest>]}»", "0");
    prints(&[Alpha22, Alpha10], "<$m = @()> «[$m/f] {x}» <m>", "x");
    prints(&MODERN, "<%m = (::)>\n«# Greets.\n[$m/f: who ? you] {<who>}» <m>", "you");
}

#[test]
fn a_selection_inside_a_construct_keeps_its_scopes() {
    prints(&Dialect::ALL, "<$a = x> {no | <$a = y> skip «<a><^a>» }", "yx");
    prints(&Dialect::ALL, "<$a = x> [$f] {<$b = y> skip «<a><b>»}", "xy");
    prints(&MODERN, "<%a = x> {<%a = y> [upper: «<^a><^^a>»]}", "yx");
    prints(&MODERN, "[$f: who ? you] {Hi, «<who>»}", "you");
    prints(&MODERN, "<$a = x> @if @false: {«<a>»}", "x");
    let not_multiplied_out = samples(Ranty, "[upper: «[rep: 40]{a|b}»]", 1)[0]["output"].take();
    assert!(not_multiplied_out.as_str().unwrap().contains("ab"));
}

#[test]
fn only_text_is_cut() {
    prints(&Dialect::ALL, "Hel«lo wor»ld", "lo wor");
    prints(&Dialect::ALL, "<$name = x> <n«am»e>", "x");
    prints(&Dialect::ALL, "a {«x|x»} b", "x");
    prints(&Dialect::ALL, "«fine» {unclosed", "fine");
    prints(&Dialect::ALL, "a «# only a comment»", "");
}

#[test]
fn errors_point_at_the_users_lines() {
    for dialect in Dialect::ALL {
        for (marked, place) in [
            ("é text\r\nmore <$a = x>\r\n\r\n😀 «<a> <gone>»", (4, 7)),
            ("text\ntext é <$a = [error: no]>\n«<a>»", (2, 14)),
            ("text\n\n  «[$f] {\n    [error: no]\n  }»", (4, 5)),
        ] {
            let error = &samples(dialect, marked, 1)[0]["error"];
            assert_eq!((&error["line"], &error["column"]), (&json!(place.0), &json!(place.1)), "{dialect}: {error}");
        }
    }
}
