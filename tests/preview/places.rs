//! Errors say where they happened.

use rant_lsp::preview::Place;

use super::{request, results};
use crate::support::Project;

/// The first file is the program, and `§` marks where both engines must report an error of this kind.
#[track_caller]
fn check(kind: &str, files: &[(&str, &str)]) {
    for main in ["main.ranty", "main.rant"] {
        let project = Project::new(&[]);
        let mut expected = None;
        for (index, &(name, text)) in files.iter().enumerate() {
            project.write(if index == 0 { main } else { name }, text.replace('§', ""));
            if let Some((before, _)) = text.split_once('§') {
                let path = if index == 0 { main.to_owned() } else { project.path(name).display().to_string() };
                let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
                expected = Some(Place { path, line: before.matches('\n').count() + 1, column });
            }
        }
        let failure = results(&request(&project, main)).remove(0).unwrap_err();
        assert_eq!((failure.kind.to_string(), &failure.place), (kind.to_owned(), &expected), "{failure:?}");
    }
}

#[test]
fn columns_count_characters() {
    check("runtime", &[("", "one\r\né🙂 §<absent>")]);
    check("compile", &[("", "one\r\né🙂 §{a")]);
    check("runtime", &[("", "\u{feff}\né §[error: boom]")]);
}

#[test]
fn an_error_in_a_module_is_placed_there() {
    check("compile", &[("", "@require \"m\""), ("m.rant", "\n é §{a")]);
    check("runtime", &[("", "@require \"m\" [m/f]"), ("m.rant", "<%m = (::)>\n[$m/f] { é §<m/absent> }<m>")]);
}

#[test]
fn a_module_that_cannot_be_had_is_placed_at_its_request() {
    check("runtime", &[("", "\n §@require \"absent\"")]);
    check("runtime", &[("", "\n §[require: picture]"), ("picture.rant", "\0\0\0")]);
}

#[test]
fn a_caught_error_does_not_linger() {
    check("runtime", &[("", "[try: [?]{ [require: m] }; [?: caught]{ §[error: again] }]"), ("m.rant", "{a")]);
}

#[test]
fn an_error_in_the_prelude_is_placed_there() {
    let config = ("rant-lsp.toml", "host.prelude = 'host.rant'");
    check("compile", &[("", "a"), config, ("host.rant", "\n§{a")]);
    check("runtime", &[("", "a"), config, ("host.rant", "\n§<absent>")]);
}

#[test]
fn an_operator_is_found_though_the_engine_gives_no_position() {
    check("runtime", &[("", "<%a = (:: b = 1)>\n\n<a/b> §/ 0")]);
    check("runtime", &[("", "\n2 §** 9999")]);
    check("runtime", &[("", "<$f = [?]{ 1 §% 0 }>\n[f]")]);
    check("runtime", &[("", "[cat: 4 / 2]\n[cat: 1 §/ 0]")]);
}

#[test]
fn of_several_operators_the_function_is_named() {
    let module = "<%m = (::)>\n§[$m/f: n] { 1 / <n> }\n[$m/g] { 4 / 2 }\n<m>";
    check("runtime", &[("", "@require \"m\"\n[m/f: 0]"), ("m.rant", module)]);
}
