//! Reasons to say nothing about code that would fail by itself. Each is worked out only when a rule asks.

use std::{cell::OnceCell, sync::Arc};

use rant_syntax::{
    SyntaxKind as K, TextRange, TextSize,
    ast::{AstNode, Item, Reach},
};
use rustc_hash::FxHashSet;

use super::places;
use crate::{
    analysis::{Call, Callee, DefKind, File, FileKey, Known, Reference, Target},
    rules::Context,
    workspace::Workspace,
};

pub struct Excuses<'a> {
    workspace: &'a Workspace,
    file: &'a File,
    neighbours: OnceCell<Neighbours>,
    /// In source order, and none inside another.
    tried: OnceCell<Vec<TextRange>>,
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
        let (neighbours, tried, syntax_errors) = Default::default();
        Self { workspace: context.workspace, file: context.file, neighbours, tried, syntax_errors }
    }

    /// Whether a failure at `offset` is expected, or is only our guess at half-typed code.
    pub fn cover(&self, offset: TextSize) -> bool {
        self.is_tried(offset) || self.is_half_typed(offset)
    }

    /// As [`Self::cover`], for a name that is not found. A function fails for it when it is created.
    pub fn cover_absence(&self, reference: &Reference) -> bool {
        let start = reference.range.start();
        self.is_tried(self.file.parse.captor(start).unwrap_or(start))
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
    fn is_tried(&self, offset: TextSize) -> bool {
        let tried = self.tried.get_or_init(|| tried_functions(self.file));
        tried[..tried.partition_point(|range| range.start() < offset)].last().is_some_and(|last| last.contains(offset))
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

/// The functions that are handed to `[try]` or to a function that uses it, and those that they call.
fn tried_functions(file: &File) -> Vec<TextRange> {
    let files = file.analysis.imports.iter().map(|import| &**import).chain([file]);
    let triers: FxHashSet<_> = files.flat_map(functions_that_try).collect();
    let tries = |call: &&Call| match file.known(call.callee).callee() {
        Some(Callee::Defined(home, function)) => triers.contains(&(&home.key, function.range)),
        _ => is_try(file, call),
    };
    let own_function = |value| match file.known(value).callee()? {
        Callee::Defined(home, function) => (home.key == file.key).then_some(function.range),
        Callee::Library(_) => None,
    };
    let actions = file.analysis.calls.iter().filter(tries).filter_map(|call| {
        // The second argument of `[try]` itself is the handler.
        let count = if is_try(file, call) { 1 } else { usize::MAX };
        Some(places::step(file, call)?.arguments().take(count).filter_map(|argument| argument.value()))
    });
    let function_in = |action: rant_syntax::ast::Sequence<'_>| match action.sole_item()? {
        Item::Function(lambda) => Some(lambda.range()),
        _ => own_function(places::sole_read(file, action)?.value),
    };
    let (mut unvisited, mut tried): (Vec<_>, FxHashSet<_>) =
        (actions.flatten().filter_map(function_in).collect(), <_>::default());
    while let Some(function) = unvisited.pop() {
        if tried.insert(function) {
            unvisited.extend(file.calls_in(function).iter().filter_map(|call| own_function(call.callee)));
        }
    }
    let mut tried = Vec::from_iter(tried);
    tried.sort_by_key(|range| range.start());
    tried.dedup_by(|inner, outer| outer.contains_range(*inner));
    tried
}

fn functions_that_try(file: &File) -> impl Iterator<Item = (&FileKey, TextRange)> {
    let functions = &file.analysis.functions;
    let tries = file.analysis.calls.iter().filter(|call| is_try(file, call));
    let around = tries.flat_map(|call| std::iter::successors(call.function, |&inner| functions[inner].parent));
    around.map(|function| (&file.key, functions[function].range))
}

fn is_try(file: &File, call: &Call) -> bool {
    places::library_callee(file, call).is_some_and(|entry| entry.name == "try")
}
