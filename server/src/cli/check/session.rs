//! The files that are being checked.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::Args;
use crate::{
    analysis::{File, FileKey},
    cli::{
        heap,
        inputs::{self, STDIN},
        parallel::in_parallel,
    },
    rules::{Diagnostic, diagnose},
    workspace::{Options, Workspace, paths::normalize},
};

pub struct Session {
    pub workspace: Workspace,
    /// In the order of their paths, after standard input.
    pub files: Vec<Checked>,
    /// What kept the tool from doing all of its job.
    pub problems: Vec<String>,
    working_directory: PathBuf,
}

pub struct Checked {
    /// The path as the user would write it.
    pub name: String,
    pub file: Arc<File>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Session {
    /// Analyses every file, since a module's diagnostics depend on the files that require it.
    pub fn load(args: &Args) -> anyhow::Result<Self> {
        let (configs, working_directory) = (args.settings.configs(), normalize(Path::new(".")));
        let (found, has_stdin) = inputs::find(&args.paths, &configs)?;
        let roots = vec![working_directory.clone()];
        let options = Options { roots, forced_dialect: args.settings.dialect, editor_dialect: None };
        let workspace = Workspace::new(configs, options);
        let piped = has_stdin.then(|| open_stdin(&workspace)).transpose()?;
        let read = |path: &PathBuf| {
            heap::prepare_for(path);
            Checked::load(&workspace, &FileKey::of_path(path), path.display().to_string())
        };
        let loaded = in_parallel("reading", &found.files, read);
        let mut session = Self { workspace, files: Vec::new(), problems: found.problems, working_directory };
        piped.into_iter().chain(loaded).for_each(|loaded| session.add(loaded));
        Ok(session)
    }

    pub fn diagnose(&mut self) {
        let found = in_parallel("checking", &self.files, |checked| {
            // A file that has gone in the meantime is reported as it was.
            let file = self.workspace.file(&checked.file.key).unwrap_or_else(|_| checked.file.clone());
            (diagnose(&self.workspace, &file), file)
        });
        for (checked, found) in self.files.iter_mut().zip(found) {
            (checked.diagnostics, checked.file) = found;
        }
    }

    /// For a file that the user has not named.
    pub fn name_of(&self, key: &FileKey) -> String {
        let short = |path: &Path| path.strip_prefix(&self.working_directory).unwrap_or(path).display().to_string();
        key.path().map_or_else(|| key.to_string(), short)
    }

    /// A faulty configuration fails each of its files in the same words.
    pub fn complain(&mut self, problem: String) {
        if !self.problems.contains(&problem) {
            self.problems.push(problem);
        }
    }

    fn add(&mut self, loaded: Result<Checked, String>) {
        match loaded {
            Ok(checked) => self.files.push(checked),
            Err(problem) => self.complain(problem),
        }
    }
}

impl Checked {
    pub fn load(workspace: &Workspace, key: &FileKey, name: String) -> Result<Self, String> {
        let file = workspace.file(key).map_err(|error| format!("{name} {error}"))?;
        match &file.config_error {
            Some(error) => Err(error.to_string()),
            None => Ok(Self { name, file, diagnostics: Vec::new() }),
        }
    }
}

fn open_stdin(workspace: &Workspace) -> anyhow::Result<Result<Checked, String>> {
    let decoded = inputs::read(None)?;
    let key = FileKey::Unsaved(STDIN.to_owned());
    workspace.open_decoded(key.clone(), decoded, None);
    Ok(Checked::load(workspace, &key, STDIN.to_owned()))
}
