//! Times the release binary beside the Ranty compiler, and prints the tables of `docs/performance.md`.
//!
//! `cargo bench --bench speed -- PART...` runs only some parts.

#[allow(dead_code)]
#[path = "../lsp"]
mod lsp {
    pub mod client;
    pub mod text;
}
mod measure;
#[allow(dead_code)]
#[path = "../support/mod.rs"]
mod support;
mod typist;
mod workloads;

use self::{
    lsp::client::Editor,
    measure::{Timer, in_turns, medians, milliseconds, peak_megabytes, percentile, ratio, timed},
    support::Project,
    typist::Typist,
    workloads::SHAPES,
};

const LINES: usize = 10_000;
const PARTS: [(&str, fn()); 5] =
    [("latency", latency), ("growth", growth), ("memory", memory), ("workspace", workspace), ("preview", preview)];

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (_, run) in PARTS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name)) {
        run();
        println!();
    }
}

fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

fn header(cells: &[&str]) {
    println!("| {} |\n|{}", cells.join(" | "), "---|".repeat(cells.len()));
}

fn latency() {
    header(&[
        "Shape",
        "Compiler",
        "`check`",
        "Keystroke",
        "Open bracket",
        "Definition",
        "Hover",
        "Completion",
        "Hints",
    ]);
    for (shape, make) in SHAPES {
        let source = make(LINES);
        let [check, compiler] = medians(measure::check(&source), measure::compiler(&source));
        let mut typist = Typist::open(Editor::new(&[]), &source);
        let mut cells = vec![shape.to_owned(), milliseconds(compiler), ratio([check, compiler])];
        cells.push(typing(|| typist.keystroke(), &source));
        cells.push(typing(|| typist.bracket(), &source));
        cells.extend(
            ["definition", "hover", "completion", "inlayHint"].map(|request| ratio([typist.ask(request), compiler])),
        );
        row(&cells);
    }
}

/// The median and the 95th percentile of an edit, against the compiler's median.
fn typing(edit: impl Timer, source: &str) -> String {
    let [ours, compiler] = in_turns(200, edit, measure::compiler(source));
    let compiler = percentile(50, compiler);
    [50, 95].map(|percent| ratio([percentile(percent, ours.clone()), compiler])).join(", ")
}

fn growth() {
    header(&["Ten times as much", "`check`", "Keystroke", "Peak memory"]);
    let shapes = SHAPES.map(|(shape, make)| (format!("100,000 lines of {shape}"), make, 10 * LINES));
    let line = ("A line of 1 MB".to_owned(), workloads::one_line as workloads::Shape, 1_000_000);
    for (name, make, size) in
        shapes.into_iter().chain([line, ("10,000 diagnostics".to_owned(), workloads::mistakes, 10_000)])
    {
        let sources = [size, size / 10].map(make);
        let check = medians(measure::check(&sources[0]), measure::check(&sources[1]));
        let [mut large, mut small] = sources.map(|source| Typist::open(Editor::new(&[]), &source));
        let keystroke = medians(|| large.keystroke(), || small.keystroke());
        let memory = peak_megabytes(&large.editor) / peak_megabytes(&small.editor);
        row(&[name, ratio(check), ratio(keystroke), format!("{memory:.1}×")]);
    }
}

fn memory() {
    header(&["Shape", "Source", "Allowed", "After opening", "After 1,000 edits", "After 10,000 edits"]);
    let measure = |(shape, make): (&str, workloads::Shape)| {
        let source = make(LINES);
        let size = source.len() as f64 / 1e6;
        let mut typist = Typist::open(Editor::new(&[]), &source);
        let peaks = [0, 1000, 9000].map(|edits| {
            for _ in 0..edits {
                typist.keystroke();
            }
            peak_megabytes(&typist.editor)
        });
        let sizes = [size, 20.0 + 30.0 * size].into_iter().chain(peaks).map(|size| format!("{size:.1} MB"));
        [shape.to_owned()].into_iter().chain(sizes).collect::<Vec<_>>()
    };
    // Nothing is timed here, so the shapes can share the machine.
    std::thread::scope(|scope| {
        SHAPES.map(|shape| scope.spawn(move || measure(shape))).into_iter().for_each(|it| row(&it.join().unwrap()));
    });
}

fn workspace() {
    let files: Vec<_> =
        (0..2000).map(|index| (format!("part-{}/{index}.ranty", index / 50), SHAPES[index % 3].1(200))).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    let project = Project::new(&files);
    let [one_core, all_cores] = [Some(1), None].map(|threads| measure::command(&project, &["check"], threads));
    let check = medians(one_core, all_cores);
    let source = workloads::code(LINES);
    let [mut alone, mut typist] = [&[], &files[..]].map(|files| Typist::open(Editor::new(files), &source));
    let while_indexing = percentile(50, (0..6).map(|_| typist.keystroke()));
    typist.editor.request("workspace/symbol", serde_json::json!({"query": "no such name"}));
    let [afterwards, alone] = medians(|| typist.keystroke(), || alone.keystroke());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    header(&["2,000 files of 200 lines", "Result"]);
    row(&[format!("`check` on one core against {cores}"), format!("{} ({})", ratio(check), milliseconds(check[1]))]);
    row(&["A keystroke while indexing, against one file".to_owned(), ratio([while_indexing, alone])]);
    row(&["A keystroke afterwards, against one file".to_owned(), ratio([afterwards, alone])]);
}

fn preview() {
    header(&["1,000 samples", "The engine in a loop", "`run`"]);
    for (name, source) in [
        ("One line", "{Rain|Snow|Hail} by {noon|dusk}".to_owned()),
        ("100 lines of prose", workloads::prose(100)),
        ("100 lines of code", workloads::code(100)),
    ] {
        // A sample starts from a fresh engine, since the last one may have left globals behind.
        let sample =
            |seed, program: &ranty::RantyProgram| ranty::Ranty::with_seed(seed).run(program).unwrap().to_string();
        let engine = || {
            timed(|| {
                let program = ranty::Ranty::new().compile_quiet(&source).unwrap();
                (1..=1000).map(|seed| sample(seed, &program)).collect::<Vec<_>>()
            })
        };
        let project = Project::new(&[("main.ranty", &source)]);
        let ours = measure::command(
            &project,
            &["run", "main.ranty", "--seed", "1", "--samples", "1000", "--format", "json"],
            None,
        );
        let times = medians(ours, engine);
        row(&[name.to_owned(), milliseconds(times[1]), ratio(times)]);
    }
}
