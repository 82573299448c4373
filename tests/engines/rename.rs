//! Rename's law: a program prints the same afterwards.

use std::{cell::RefCell, collections::BTreeMap, fmt, rc::Rc};

use fastrand::Rng;
use rant_lsp::{
    analysis::FileKey,
    ide::rename::{Refusal, rename},
    text::apply,
    workspace::{Options, Workspace, config::Configs},
};
use rant_syntax::Dialect;

use super::{
    hold, judge,
    nests::nest,
    tangles::{NAMES, START, Tangler},
};
use crate::support::Project;

const FRESH: &str = "fresh";

/// How many are tried on each program.
const RENAMES: usize = 10;

/// A main program, and perhaps a module `kit`.
struct Program {
    folder: Rc<Project>,
    dialect: Dialect,
    seed: u64,
    texts: BTreeMap<&'static str, String>,
}

/// How many renames were tried and refused, by whether the new name was one that the program does not use.
#[derive(Default)]
struct Tally(RefCell<BTreeMap<bool, [u32; 2]>>);

#[test]
fn renaming_keeps_the_output_of_nested_scopes() {
    hold_law("rename in nests", 100, |rng, dialect| {
        let source = nest(rng, dialect).source;
        Program::new(rng, dialect, source)
    });
}

#[test]
fn renaming_keeps_the_output_of_one_file() {
    hold_law("rename in one file", 30, |rng, dialect| Program::tangled(rng, dialect, false));
}

#[test]
fn renaming_keeps_the_output_across_files() {
    hold_law("rename across files", 20, |rng, dialect| Program::tangled(rng, dialect, true));
}

fn hold_law(name: &str, count: u64, generate: fn(&mut Rng, Dialect) -> Program) {
    let tally = Tally::default();
    hold(name, count, |rng, dialect| {
        let program = generate(rng, dialect);
        let (printed, workspace) = (program.output()?, program.workspace());
        let tries = (0..RENAMES).filter_map(|_| {
            let new_name = if rng.bool() { FRESH } else { rng.choice(NAMES)? };
            let renamed = program.rename_any(&workspace, rng, new_name)?;
            tally.0.borrow_mut().entry(new_name == FRESH).or_default()[usize::from(renamed.is_ok())] += 1;
            renamed.ok()
        });
        Some(tries.collect::<Vec<_>>().iter().try_for_each(|renamed| match renamed.output() {
            Some(now) if now == printed => Ok(()),
            now => Err(format!("{program} prints {printed:?}, but {renamed} prints {now:?}")),
        }))
    });
    for (is_fresh, [refused, done]) in tally.0.take() {
        let kind = if is_fresh { "not in use" } else { "in use" };
        println!("{name}: {refused} of {} refused, to a name {kind}", refused + done);
        assert!(!is_fresh || refused * 3 < done, "too many harmless renames are refused");
    }
}

impl Program {
    fn new(rng: &mut Rng, dialect: Dialect, main: String) -> Self {
        Self { folder: Rc::new(Project::new(&[])), dialect, seed: rng.u64(..), texts: [("main", main)].into() }
    }

    /// Grows by the statements that leave it running.
    fn tangled(rng: &mut Rng, dialect: Dialect, has_module: bool) -> Self {
        let mut program = Self::new(rng, dialect, START.into());
        let mut tangler = Tangler { rng, dialect };
        (0..6).for_each(|_| program.grow("main", &tangler.statement(1), ""));
        if has_module {
            program.texts.insert("kit", "<%kit = (::)><kit>".into());
            program.grow("main", "@require \"kit\"\n", "");
            (0..10).for_each(|_| program.grow("kit", &tangler.export(), "<kit>"));
            for name in NAMES {
                program.grow("main", &format!("{{{}[kit/{name}]}}", tangler.statement(0)), "");
            }
        }
        (0..14).for_each(|_| program.grow("main", &tangler.statement(2), ""));
        NAMES.iter().for_each(|name| program.grow("main", &format!("[{name}]"), ""));
        program
    }

    fn grow(&mut self, file: &'static str, statement: &str, ending: &str) {
        let earlier = self.texts[file].clone();
        self.texts.insert(file, format!("{}{statement}{ending}", &earlier[..earlier.len() - ending.len()]));
        if self.output().is_none() {
            self.texts.insert(file, earlier);
        }
    }

    fn file_name(&self, file: &str) -> String {
        format!("{file}.{}", self.dialect)
    }

    fn output(&self) -> Option<String> {
        for (file, text) in &self.texts {
            // Overwriting a file makes some file systems wait for the disk.
            std::fs::remove_file(self.folder.path(&self.file_name(file))).ok();
            self.folder.write(&self.file_name(file), text);
        }
        let output = judge::run_file(&self.folder.path(&self.file_name("main")), self.dialect, self.seed).ok()?;
        let mut letters: Vec<_> = judge::without_addresses(output.clone()).chars().collect();
        // A map prints its keys in an order that the seed does not decide.
        if output.contains("(::") {
            letters.sort_unstable();
        }
        Some(letters.into_iter().collect())
    }

    fn workspace(&self) -> Workspace {
        let options = Options { roots: vec![self.folder.root().to_owned()], ..Options::default() };
        let workspace = Workspace::new(Configs::default(), options);
        for (file, text) in &self.texts {
            workspace.open(FileKey::Path(self.folder.path(&self.file_name(file))), text.clone(), None);
        }
        workspace
    }

    /// `None` if there was nothing to rename.
    fn rename_any(&self, workspace: &Workspace, rng: &mut Rng, new_name: &str) -> Option<Result<Self, Refusal>> {
        let files = workspace.files();
        let file = rng.choice(&files)?;
        let is_wanted = |name: &str| name != new_name && (NAMES.contains(&name) || name == "kit");
        let definitions = file.analysis.definitions.rows().iter().filter(|definition| is_wanted(&definition.name));
        let offset = rng.choice(definitions.collect::<Vec<_>>())?.range.end();
        Some(rename(workspace, file, offset, new_name).map(|edits| {
            assert!(edits.contains_key(&file.key));
            let texts = files.iter().map(|file| apply(&file.text, edits.get(&file.key).map_or(&[], Vec::as_slice)));
            Self { texts: self.texts.keys().copied().zip(texts).collect(), folder: self.folder.clone(), ..*self }
        }))
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.texts.iter().try_for_each(|(file, text)| writeln!(f, "\n{file}: {}", text.trim_start_matches(START)))
    }
}
