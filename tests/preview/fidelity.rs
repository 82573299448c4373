//! A seed prints what the engine prints for the files on disk, without debug mode.

use std::path::Path;

use rant_lsp::preview::Request;

use super::{request, results};
use crate::support::Project;

const SAMPLES: u64 = 12;
const COUNTER: &str = "<%module = (:: n = [rand: 0; 1000000])><module>";

/// `None` is a failed run.
fn engine_outputs(path: &Path) -> Vec<Option<String>> {
    macro_rules! output {
        ($engine:expr) => {{
            let mut engine = $engine;
            let program = engine.compile_file_quiet(path).unwrap();
            engine.run(&program).ok().map(|value| value.to_string())
        }};
    }
    let output = |seed| match path.extension().unwrap() == "ranty" {
        true => output!(ranty::Ranty::with_seed(seed)),
        false => output!(rant::Rant::with_seed(seed)),
    };
    (1..=SAMPLES).map(output).collect()
}

fn outputs(request: Request) -> Vec<Option<String>> {
    results(&Request { samples: SAMPLES as usize, ..request }).into_iter().map(Result::ok).collect()
}

/// Holds both dialects against their engines, once with the files saved and once with all of them unsaved.
/// Returns what Ranty and Rant print on the first seed.
fn agrees(program: &str, modules: &[(&str, &str)]) -> [Option<String>; 2] {
    ["main.ranty", "main.rant"].map(|main| {
        let files = [&[(main, program)], modules].concat();
        let saved = Project::new(&files);
        let expected = engine_outputs(&saved.path(main));
        assert_eq!(outputs(request(&saved, main)), expected, "{main}, saved: {program}");

        let blank = Project::new(&[(main, "stale")]);
        let mut unsaved = request(&blank, main);
        unsaved.source.text = program.to_owned();
        unsaved.overlays = files.iter().map(|(name, text)| (blank.path(name), text.to_string())).collect();
        assert_eq!(outputs(unsaved), expected, "{main}, unsaved: {program}");
        expected[0].clone()
    })
}

#[test]
fn programs_print_what_their_engine_prints() {
    let programs = [
        "{a|{b|c|d}} {e @weight 3|f} [rand: 1; 100]",
        "[rep: 4][sep: \\s][sel: [mksel: deck]]{a|b|c|d}",
        "[$f: x; y ? {1|2}] { <x> * <y> - -1 }\n[f: {3|4}] `[type: (1;)] ~[len: (: 1; 2;)]",
        "@if [maybe]: { (:: a = {1|2}) } @else: { [shuffle: (: 1; 2; 3) |> join: -] }",
        "[rep: 3]{ @edit x: <x> {a|b} } # note\n  two  words \n [cat: **(: 1; 2); {x|y}]",
        "<$/n = </n ? 0> + 1></n>",
    ];
    for program in programs {
        assert!(agrees(program, &[]).iter().all(Option::is_some), "{program}");
    }
}

#[test]
fn one_name_in_two_folders() {
    let modules = [
        ("a/m.rant", "@require \"util\" <util>"),
        ("b/n.rant", "@require \"util\" <util>"),
        ("a/util.rant", "(:: v = A)"),
        ("b/util.rant", "(:: v = B)"),
    ];
    let printed = agrees("@require \"a/m\" @require \"b/n\" <m/v><n/v>", &modules);
    assert_eq!(printed.map(Option::unwrap), ["AB", "AA"], "Rant knows a module by its name alone");
}

#[test]
fn one_module_under_two_spellings() {
    let program = "@require a: \"m\" @require b: \"./m.rant\" [eq: <a/n>; <b/n>] {x|y|z}";
    let [ranty, rant] = agrees(program, &[("m.rant", COUNTER)]).map(Option::unwrap);
    assert!(ranty.contains("true") && rant.contains("false"), "{ranty} {rant}");
}

#[test]
fn a_module_may_require_its_namesake_in_a_subfolder() {
    let modules = [("sub/m.rant", "[require: \"sub/m\"] <m>"), ("sub/sub/m.rant", "inner")];
    assert_eq!(agrees("@require \"sub/m\" <m>", &modules).map(Option::unwrap), ["inner", "inner"]);
}

#[test]
fn a_caught_module_error_has_the_engines_words() {
    for module in ["absent", "broken"] {
        let program = format!("[try: [?]{{ [require: {module}] }}; [?: caught]{{ [error: <caught>] }}]");
        let project = Project::new(&[("main.ranty", &program), ("broken.rant", "{a")]);
        let mut engine = ranty::Ranty::new();
        let expected = engine.run(&engine.compile_file_quiet(project.path("main.ranty")).unwrap()).unwrap_err();
        let found = results(&request(&project, "main.ranty")).remove(0).unwrap_err();
        assert!(found.message.starts_with("[MODULE_ERROR]"), "{found:?}");
        assert_eq!(Some(found.message), expected.description);
    }
}

#[test]
fn ranty_finds_a_cycle_among_unsaved_modules() {
    let project = Project::new(&[("main.ranty", "@require \"a\"")]);
    let overlays = [("a.ranty", "@require \"b\""), ("b.ranty", "\n@require \"./a\"")];
    let overlays = overlays.map(|(name, text)| (project.path(name), text.to_owned())).into();
    let failure = results(&Request { overlays, ..request(&project, "main.ranty") }).remove(0).unwrap_err();
    assert!(failure.message.contains("cyclic"), "{failure:?}");
    assert_eq!(failure.place.map(|place| (place.path.into(), place.line)), Some((project.path("b.ranty"), 2)));
}

#[test]
fn the_hosts_names_leave_the_random_stream_alone() {
    let program = "@require \"m\" <m/n>\\s[rand: 0; 1000000]";
    for main in ["main.ranty", "main.rant"] {
        let project = Project::new(&[
            ("rant-lsp.toml", "[host]\nglobals = ['player', 'greet']\nprelude = 'host.rant'"),
            ("host.rant", "unseen {a|b} @require \"m\" [%/greet: who] { Hi\\s<who> }"),
            ("m.rant", COUNTER),
            (main, program),
        ]);
        let expected = engine_outputs(&project.path(main));
        let expected: Vec<_> = expected.into_iter().map(|text| Some(text.unwrap() + "Hi ‹player›")).collect();
        project.write(main, format!("{program}[greet: <player>]"));
        assert_eq!(outputs(request(&project, main)), expected);
    }
}
