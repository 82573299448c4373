//! The part of `ineffective-descope` that is about carets which leave their function.

use std::cell::LazyCell;

use rant_syntax::{
    TextRange,
    ast::{self, AstNode, Reach},
};
use rustc_hash::FxHashMap;

use super::{excuses::Excuses, ineffective_descope::RULE, places};
use crate::{
    analysis::{
        DefKind, File, FunctionId, Reference, Target,
        library::{Library, Type},
    },
    rules::Context,
    text::Edit,
};

/// A function with more calls is taken to call itself.
const MAX_CALLS: usize = 64;

/// They read the caller's scopes. That must fail if no caller can have the name.
pub fn check(context: &mut Context<'_>, excuses: &Excuses<'_>) {
    let (file, analysis) = (context.file, &context.file.analysis);
    let is_module = matches!(file.known(analysis.result).kind(), Type::Map | Type::Function);
    if is_module || analysis.has_unseen_names || file.parse.is_malformed() {
        return;
    }
    let homes = LazyCell::new(|| homes(file));
    let leaves = |used: &&Reference| used.target == Target::Caller && matches!(used.reach, Reach::Descope(_));
    for used in analysis.references.iter().filter(leaves).filter(|used| !used.has_fallback) {
        let (name, Some(function)) = (&file.text[used.range], used.function) else { continue };
        let is_own = homes.get(name) == Some(&Some(function)) && cannot_recur(file, function);
        if (!is_own && homes.contains_key(name)) || excuses.cover_absence(used) {
            continue;
        }
        let Some(path) = places::innermost::<ast::Path<'_>>(file, used.range.start()) else { continue };
        let carets = TextRange::new(path.syntax().trimmed_range().start(), used.range.start());
        let message =
            format!("the carets look for `{name}` outside this function, where nothing defines it, so this fails");
        let diagnostic = context.report(&RULE, carets.cover(used.range), message);
        if is_own {
            diagnostic.fix(format!("Write `{name}`"), [Edit::delete(carets)]);
        }
    }
}

/// Every name that is defined anywhere, with the function that it is confined to.
fn homes(file: &File) -> FxHashMap<&str, Option<FunctionId>> {
    let library = Library::of(file.dialect).entries().iter().map(|entry| entry.name);
    let imported = file.analysis.imports.iter().flat_map(|import| import.analysis.definitions.rows());
    let host = file.config.host.globals.iter().map(String::as_str);
    let mut homes: FxHashMap<_, _> =
        library.chain(host).chain(imported.map(|row| &*row.name)).map(|name| (name, None)).collect();
    for row in file.analysis.definitions.rows().iter().filter(|row| row.kind != DefKind::Member) {
        let home = row.function.filter(|_| row.reach == Reach::Local);
        homes.entry(&row.name).and_modify(|known| *known = home.filter(|_| *known == home)).or_insert(home);
    }
    homes
}

/// A function that calls itself is its own caller.
fn cannot_recur(file: &File, function: FunctionId) -> bool {
    let calls = file.calls_in(file.analysis.functions[function].range);
    let is_plain = |call| places::library_callee(file, call).is_some_and(|entry| entry.effects.reads_only);
    calls.len() <= MAX_CALLS && calls.iter().all(is_plain)
}

#[cfg(test)]
mod tests {
    use super::RULE;
    use crate::rules::fixture::check;

    #[test]
    fn no_caller_has_the_name() {
        check(&RULE, "[$f: x] {<x><«^x»>}[f: a]").fails().fixed("", "[$f: x] {<x><x>}[f: a]").prints("aa");
        check(&RULE, "[$f] {<«^nope»>}[f]").fails().offers(&[]);
    }

    #[test]
    fn silent_where_a_caller_may_have_it() {
        check(&RULE, "[$f: x] {<^x>}[$g: x] {[f: a]}[g: b]").prints("b");
        check(&RULE, "<$f>[$f: x] {@if <x> @eq a: {[f: b]} @else: {<^^x>}}[f: a]").prints("a");
        check(&RULE, "(:: greet = [?] {<^hero>})");
    }
}
