use serde_json::Value;

use super::cases::*;
use crate::support::Project;

fn sample(project: &Project, dialect: &str, program: &[&str]) -> Value {
    let options = ["run", "--dialect", dialect, "--seed", "1", "--format", "json"];
    project.run(&[&options, program].concat()).json()["samples"][0].take()
}

fn error(dialect: &str, source: &str) -> String {
    describe(&sample(&Project::new(&[]), dialect, &["-e", source])["error"])
}

fn describe(error: &Value) -> String {
    let text = |key| error[key].as_str().unwrap_or_default();
    format!("{}:{} {}: {}", error["line"], error["column"], text("kind"), text("message"))
}

#[test]
fn old_programs_print_what_their_engines_print() {
    let project = Project::new(&[]);
    for (dialect, cases) in [("alpha22", [ALPHA22_KEPT, ALPHA22_CHANGED]), ("alpha10", [ALPHA10_KEPT, ALPHA10_CHANGED])]
    {
        for (source, output) in cases.concat() {
            let sample = sample(&project, dialect, &["-e", source]);
            assert_eq!(sample["output"], output, "{dialect} {source}: {sample}");
        }
    }
}

#[test]
fn negative_roman_numerals_have_digits() {
    assert_eq!(sample(&Project::new(&[]), "alpha22", &["-e", "[num-fmt-system: roman]Year -3"])["output"], "Year -iii");
}

#[test]
fn errors_point_into_the_old_source_and_use_its_names() {
    assert_eq!(error("alpha22", "é (1; 2)\n  {x <k2>}"), "2:6 runtime: variable 'k2' not found");
    assert_eq!(error("alpha22", "[$f: a?] {\n<a>}[f]"), "2:1 runtime: variable 'a' not found");
    assert_eq!(error("alpha22", "\n[resolve: <>{[if: ~]}]"), "2:14 runtime: unable to convert from empty to bool");
    assert_eq!(error("alpha10", "a\n<{b}>"), "2:2 runtime: variable 'b' not found");
    assert_eq!(error("alpha10", "[$f] {[$g] {x}[g]}"), "1:1 runtime: variable 'g' not found");
    assert!(error("alpha22", "<%a = (1)>\n<a/0 = 2>").starts_with("2:2 compile: "));
}

#[test]
fn what_cannot_be_followed_is_named() {
    assert_eq!(
        error("alpha22", "<$a>\n<a&>"),
        "2:2 unsupported: the depth operator `&` cannot be translated from alpha22"
    );
    assert!(
        error("alpha22", "[rep: 2]{[resolve: <>{@break}]}")
            .contains("unsupported: a `break` that leaves a deferred block")
    );
    assert!(error("alpha22", "[try: [?] {[cat: **(1); **()]}]").contains("unsupported: a temporal spread of nothing"));
    assert!(error("alpha10", "<$s = né><s/1>").starts_with("1:10 unsupported: cutting up text"));
    assert!(error("alpha10", "[pick: né]").starts_with("1:1 unsupported: cutting up text"));
}

#[test]
fn modules_are_translated_too() {
    let project = Project::new(&[
        ("main.rant", "[require: \"lib/d6\"][d6/show: (1; 2)]"),
        ("broken.rant", "[require: \"lib/d6\"][d6/show: ()]"),
        ("lib/d6.rant", "@(show = [?: pair] {\n<pair/0><pair/1>})"),
    ]);
    assert_eq!(sample(&project, "alpha22", &["main.rant"])["output"], "12");
    let error = &sample(&project, "alpha22", &["broken.rant"])["error"];
    assert!(
        error["path"].as_str().unwrap().ends_with("d6.rant") && describe(error).starts_with("2:1 runtime"),
        "{error}"
    );
}
