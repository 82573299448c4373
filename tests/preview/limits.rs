//! Programs that would hang or kill their host.

use std::thread;

use rant_lsp::{
    preview::{self, Cancel, ErrorKind, Failure, Request},
    workspace::config::Limits,
};

use super::{request, results};
use crate::support::Project;

const ENDLESS: &str = "[rep: forever]{ <$x = 1> }";
const DOUBLING: &str = "<$s = ab>[rep: forever]{ <s = [cat: <s>; <s>]> }";

/// Generous in time, so that a busy machine cannot turn another failure into a timeout.
const PATIENT: Limits = Limits { timeout_ms: 60_000, memory_mb: 512, output_kb: 1024 };
const HASTY: Limits = Limits { timeout_ms: 300, ..PATIENT };

fn request_for(main: &str, program: &str, samples: usize, limits: Limits) -> Request {
    Request { samples, limits, ..request(&Project::new(&[(main, program)]), main) }
}

fn run(program: &str, samples: usize, limits: Limits) -> Vec<Result<String, Failure>> {
    results(&request_for("main.ranty", program, samples, limits))
}

fn failure(program: &str, limits: Limits) -> Failure {
    run(program, 1, limits).remove(0).unwrap_err()
}

/// The samples that take the first choice must fail in this way, and the others must still be run.
#[track_caller]
fn check_others_go_on(killer: &str, kind: ErrorKind, limits: Limits) {
    let program = |body| format!("@if [maybe]: {{ {body} }} @else: {{ fine }}");
    let expected = run(&program("dies"), 6, PATIENT);
    let expected: Vec<_> =
        expected.into_iter().flatten().map(|text| if text == "dies" { Err(kind) } else { Ok(text) }).collect();
    assert!(expected.windows(2).any(|pair| pair[0].is_err() && pair[1].is_ok()), "{expected:?}");
    let found = run(&program(killer), 6, limits).into_iter().map(|result| result.map_err(|failure| failure.kind));
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn an_endless_loop_times_out() {
    check_others_go_on(ENDLESS, ErrorKind::Timeout, HASTY);
}

#[test]
fn a_doubling_string_runs_out_of_memory() {
    check_others_go_on(DOUBLING, ErrorKind::Memory, Limits { memory_mb: 16, ..PATIENT });
}

#[test]
fn a_panic_is_a_crash() {
    check_others_go_on("[mod: <MIN_INT>; -1]", ErrorKind::Crash, PATIENT);
}

#[test]
fn a_thousand_endless_samples_are_given_up() {
    let failures: Vec<_> = run(ENDLESS, 1000, HASTY).into_iter().map(Result::unwrap_err).collect();
    assert_eq!(failures.len(), 1000);
    assert!((1..=3).contains(&failures.iter().filter(|failure| !failure.skipped).count()));
    assert!(failures[999].kind == ErrorKind::Timeout && failures[999].message.starts_with("not run: gave up"));
}

#[test]
fn an_explosion_in_the_compiler_is_met_once() {
    let results = run(&format!("{{{}}}", "{a|b|c}".repeat(24)), 1000, HASTY);
    assert!(
        results[0].as_ref().unwrap_err().message.starts_with("compiling took more than 300 ms"),
        "{:?}",
        results[0]
    );
    assert_eq!(results, vec![results[0].clone(); 1000]);
}

#[test]
fn deep_nesting_is_a_crash() {
    let failure = failure(&"[f:".repeat(300_000), PATIENT);
    assert!(failure.kind == ErrorKind::Crash && failure.message.contains("nested too deeply"), "{failure:?}");
}

#[test]
fn output_is_limited_for_each_sample_and_for_all() {
    let limits = Limits { output_kb: 1, ..PATIENT };
    assert_eq!(run("[rep: 1024]{a}", 1, limits), [Ok("a".repeat(1024))]);
    assert_eq!(failure("[rep: 1025]{a}", limits).kind, ErrorKind::OutputLimit);

    let results = run("<$s = a>[rep: 17]{ <s = [cat: <s>; <s>]> }<s>", 40, Limits { memory_mb: 2, ..PATIENT });
    assert_eq!(results.iter().flatten().count(), 17);
    assert!(results[39].as_ref().is_err_and(|failure| failure.kind == ErrorKind::OutputLimit && failure.skipped));
}

#[test]
fn a_sample_does_not_pay_for_what_earlier_ones_leaked() {
    let program = "<$s = a>[rep: 19]{ <s = [cat: <s>; <s>]> }<$m = (:: text = <s>)><m/me = <m>>ok";
    let request = request_for("main.rant", program, 30, Limits { memory_mb: 8, ..PATIENT });
    assert_eq!(results(&request), vec![Ok("ok".to_owned()); 30]);
}

#[test]
fn cancelling_ends_a_run_that_has_no_end() {
    let limits = Limits { timeout_ms: u32::MAX, ..PATIENT };
    let request = request_for("main.ranty", &format!("@if [seed] @eq 2: {{ {ENDLESS} }}"), 3, limits);
    let cancel = Cancel::default();
    let report = preview::run_with_progress(&request, &cancel, &mut |_| {
        let cancel = cancel.clone();
        thread::spawn(move || cancel.cancel());
    });
    assert_eq!(report.samples.iter().map(|sample| (sample.seed, sample.failure())).collect::<Vec<_>>(), [(1, None)]);
}

/// The worker's copy of a module shows that it is running, and `/proc` that it has stopped.
#[cfg(target_os = "linux")]
#[test]
fn a_worker_does_not_outlive_a_killed_parent() {
    use std::{fs, time::Duration};

    let wait_until = |what: &str, holds: &dyn Fn() -> bool| {
        let pause = |_: &u32| thread::sleep(Duration::from_millis(10));
        assert!((0..3000).inspect(pause).any(|_| holds()), "{what}");
    };
    let module = format!("\u{feff}{ENDLESS}");
    let project =
        Project::new(&[("rant-lsp.toml", "preview.timeout-ms = 60000"), ("m.ranty", &module), ("tmp/keep", "")]);
    let mut parent =
        project.command(&["run", "-e", "@require \"m\""]).env("TMPDIR", project.path("tmp")).spawn().unwrap();
    let copies = || fs::read_dir(project.path("tmp")).unwrap().count() - 1;
    let processes = || {
        let folders =
            fs::read_dir("/proc").unwrap().flatten().filter_map(|entry| fs::read_link(entry.path().join("cwd")).ok());
        folders.filter(|folder| folder == project.root()).count()
    };
    wait_until("the worker starts", &|| copies() == 1);
    assert_eq!(processes(), 2);
    parent.kill().unwrap();
    parent.wait().unwrap();
    wait_until("the worker exits", &|| processes() == 0);
    assert_eq!(copies(), 0);
}
