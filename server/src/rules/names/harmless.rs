//! Code whose failure is caught, or that never runs.

use rant_syntax::{
    TextRange, TextSize,
    ast::{self, AstNode, Item, Reach},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::places;
use crate::analysis::{Call, Callee, DefKind, DefRef, Definition, File, FileKey, Role};

/// In source order, and none inside another. Each range starts just before the code that it stands for.
pub fn code(file: &File) -> Vec<TextRange> {
    let mut ranges = Vec::from_iter(tried_functions(file).into_iter().chain(unread_lazy_values(file)));
    ranges.sort_by_key(|range| range.start());
    ranges.dedup_by(|inner, outer| outer.contains_range(*inner));
    ranges
}

fn unread_lazy_values(file: &File) -> impl Iterator<Item = TextRange> {
    let is_idle = |row: &Definition| row.is_lazy && !row.is_read && row.reach == Reach::Local;
    let definitions = &file.analysis.definitions;
    // A value that is replaced before its first read is never worked out either.
    let mut first_uses = FxHashMap::default();
    for used in &file.analysis.references {
        if let Some(id) = used.definition().and_then(DefRef::in_this_file).filter(|&id| definitions[id].is_lazy) {
            first_uses.entry(id).or_insert(used.role);
        }
    }
    let variables = definitions.iter().filter(move |(id, row)| {
        row.kind == DefKind::Variable && (is_idle(row) || first_uses.get(id) == Some(&Role::Write))
    });
    let arguments = file.analysis.calls.iter().filter_map(move |call| {
        let Callee::Defined(home, function) = file.known(call.callee).callee()? else { return None };
        let idle = function.parameters.iter().map(move |each| is_idle(&home.analysis.definitions[each.definition]));
        let step = idle.clone().any(|is_idle| is_idle).then(|| places::step(file, call))??;
        let given = step.arguments().zip(idle.skip(usize::from(call.is_piped_into)));
        Some(given.filter(|&(_, is_idle)| is_idle).map(|(argument, _)| argument.range()))
    });
    let arguments = arguments.flatten().map(|range| TextRange::new(range.start() - TextSize::new(1), range.end()));
    variables.map(|(_, variable)| TextRange::new(variable.range.end(), variable.extent.end())).chain(arguments)
}

/// The functions that are handed to `[try]` or to a function that uses it, and those that they call.
fn tried_functions(file: &File) -> FxHashSet<TextRange> {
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
    let function_in = |action: ast::Sequence<'_>| match action.sole_item()? {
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
