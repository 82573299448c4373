//! Reasons to say nothing about code that would fail by itself. Each is worked out only when a rule asks.

use std::{cell::OnceCell, sync::Arc};

use rant_syntax::{SyntaxKind as K, TextRange, TextSize, ast::Reach};
use rustc_hash::FxHashSet;

use super::{harmless, places};
use crate::{
    analysis::{DefKind, File, FileKey, Known, Reference, Target},
    rules::Context,
    workspace::Workspace,
};

pub struct Excuses<'a> {
    workspace: &'a Workspace,
    file: &'a File,
    neighbours: OnceCell<Neighbours>,
    /// Code that may fail without harm, in source order and none inside another.
    harmless: OnceCell<Vec<TextRange>>,
    syntax_errors: OnceCell<Vec<TextSize>>,
}

/// The files that require this one, and their other modules.
struct Neighbours {
    files: Vec<Arc<File>>,
    /// What they define where this file's code might find it. `None` if that could be anything.
    names: Option<FxHashSet<Box<str>>>,
}

impl<'a> Excuses<'a> {
    pub fn new(context: &Context<'a>) -> Self {
        let (neighbours, harmless, syntax_errors) = Default::default();
        Self { workspace: context.workspace, file: context.file, neighbours, harmless, syntax_errors }
    }

    /// Whether a failure at `offset` is expected, cannot happen, or is only our guess at half-typed code.
    pub fn cover(&self, offset: TextSize) -> bool {
        self.is_harmless(offset) || self.is_half_typed(offset)
    }

    /// As [`Self::cover`], for a name that is not found. A function fails for it when it is created.
    pub fn cover_absence(&self, reference: &Reference) -> bool {
        let start = reference.range.start();
        self.is_harmless(self.file.parse.captor(start).unwrap_or(start))
            || self.is_half_typed(start)
            || self.is_supplied(&self.file.text[reference.range])
    }

    /// As [`Self::cover`], for a failure that depends on the value of the path at `offset`.
    pub fn cover_value(&self, offset: TextSize) -> bool {
        self.cover(offset) || places::root_reference(self.file, offset).is_some_and(|root| self.is_replaceable(root))
    }

    /// A module runs on top of the scopes of whoever requires it.
    pub fn is_supplied(&self, name: &str) -> bool {
        self.neighbours().names.as_ref().is_none_or(|names| names.contains(name))
    }

    pub fn may_gain_member(&self, map: Known<'_>, name: &str) -> bool {
        self.neighbour_files().iter().any(|neighbour| map.may_gain_member(name, neighbour))
    }

    pub fn neighbour_files(&self) -> &[Arc<File>] {
        &self.neighbours().files
    }

    /// Whether a file that requires this one may hide the variable, or assign to it.
    fn is_replaceable(&self, root: &Reference) -> bool {
        match root.target {
            Target::Defined(definition) => {
                let definition = self.file.def(definition);
                definition.reach == Reach::Global && !definition.is_constant && !self.neighbour_files().is_empty()
            }
            _ => root.reach != Reach::Global && self.is_supplied(&self.file.text[root.range]),
        }
    }

    fn neighbours(&self) -> &Neighbours {
        self.neighbours.get_or_init(|| Neighbours::of(self.workspace, &self.file.key))
    }

    /// The start of a function is not inside it: creating the function is not part of what is tried.
    fn is_harmless(&self, offset: TextSize) -> bool {
        let harmless = self.harmless.get_or_init(|| harmless::code(self.file));
        let earlier = &harmless[..harmless.partition_point(|range| range.start() < offset)];
        earlier.last().is_some_and(|last| last.contains(offset))
    }

    fn is_half_typed(&self, offset: TextSize) -> bool {
        let errors = self.syntax_errors.get_or_init(|| {
            let malformed = self.file.parse.findings().iter().filter(|finding| finding.problem.is_malformed());
            malformed.map(|finding| finding.range.start()).collect()
        });
        let ancestors = if errors.is_empty() { Vec::new() } else { places::ancestors(self.file, offset) };
        let holder = ancestors.into_iter().rfind(|node| matches!(node.kind(), K::Accessor | K::Call | K::Require));
        holder.is_some_and(|holder| {
            let next = errors.get(errors.partition_point(|&error| error < holder.range().start()));
            next.is_some_and(|&error| holder.range().contains(error))
        })
    }
}

impl Neighbours {
    fn of(workspace: &Workspace, key: &FileKey) -> Self {
        let mut files = workspace.dependents(key);
        let dependents = files.len();
        let mut seen: FxHashSet<_> = files.iter().map(|file| &file.key).chain([key]).collect();
        let modules = files.iter().flat_map(|file| &file.analysis.imports).filter(|module| seen.insert(&module.key));
        files.extend(modules.cloned().collect::<Vec<_>>());

        let definitions = files.iter().enumerate().flat_map(|(index, file)| {
            let variables = file.analysis.definitions.rows().iter().filter(|row| row.kind != DefKind::Member);
            variables.filter(move |variable| index < dependents || variable.reach != Reach::Local)
        });
        let is_known = files.iter().all(|file| !file.analysis.has_unseen_names);
        let names = is_known.then(|| definitions.map(|definition| definition.name.clone()).collect());
        Self { files, names }
    }
}
