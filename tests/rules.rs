//! The examples of the rules' manual, held to what it says of them.

use rant_lsp::rules::{Example, Rule, registry, run_failure};
use rant_syntax::Dialect;
use serde_json::Value;

use crate::support::Project;

#[test]
fn every_example_does_what_the_manual_says() {
    let examples = registry::all().flat_map(|rule| rule.examples.iter().map(move |example| (rule, example)));
    let faults: Vec<_> = examples.flat_map(|(rule, example)| faults(rule, example)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn only_what_cannot_be_shown_lacks_an_example() {
    let bare: Vec<_> = registry::all().filter(|rule| rule.examples.is_empty()).map(|rule| rule.code).collect();
    assert_eq!(bare, ["file-encoding", "too-deep"]);
}

fn faults(rule: &Rule, example: &Example) -> Vec<String> {
    let [faulty, mended] = [example.faulty, example.mended].map(|source| Observed::new(rule, example, source));
    let is_refused = faulty.samples[0]["error"]["kind"] == "compile";
    let claims = [
        (faulty.codes.contains(&rule.code.into()), "is reported", &faulty),
        (faulty.prints(example.faulty_prints), "prints what is said", &faulty),
        (is_refused || !rule.is_refusal(), "is refused by the engine", &faulty),
        (mended.codes.is_empty(), "has no diagnostic", &mended),
        (mended.prints(example.mended_prints), "prints what is said", &mended),
        (mended.samples.iter().all(|sample| sample["output"].is_string()), "runs", &mended),
    ];
    let broken = claims.into_iter().filter(|(holds, ..)| !holds);
    let describe = |(_, claim, seen): (_, _, &Observed)| {
        format!("{}: untrue that {:?} {claim}: {:?} {}", rule.code, seen.source, seen.codes, seen.samples[0])
    };
    broken.map(describe).collect()
}

struct Observed {
    source: &'static str,
    codes: Vec<Value>,
    samples: Vec<Value>,
}

impl Observed {
    fn new(rule: &Rule, example: &Example, source: &'static str) -> Self {
        let main = if example.dialect == Dialect::Ranty { "main.ranty" } else { "main.rant" };
        let project = Project::new(&[example.files, &[(main, source)]].concat());
        let dialect: &[_] = if example.dialect.is_old() { &["--dialect", example.dialect.name()] } else { &[] };
        let json = |args: &[&str]| project.run(&[args, dialect, &[main, "--format", "json"]].concat()).json();
        let found = json(if rule.code == run_failure::RULE.code { &["check", "--run", "20"] } else { &["check"] });
        let codes = found.as_array().unwrap().iter().map(|found| found["code"].clone()).collect();
        // `run` does not start on a dialect that it does not know.
        let forced: &[_] = if rule.code == "unknown-dialect" { &["--dialect", "rant"] } else { &[] };
        let report = json(&[&["run", "--seed", "1", "--samples", "5"], forced].concat());
        Self { source, codes, samples: report["samples"].as_array().unwrap().clone() }
    }

    fn prints(&self, output: Option<&str>) -> bool {
        output.is_none_or(|output| self.samples.iter().all(|sample| sample["output"] == output))
    }
}
