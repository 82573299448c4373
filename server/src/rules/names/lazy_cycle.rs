use rant_syntax::{
    Node, SyntaxKind as K,
    ast::{self, AstNode},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{excuses::Excuses, places};
use crate::{
    analysis::{DefId, DefKind, DefRef, File, Reference, Role, Target},
    rules::{Context, Example, Rule, Severity},
};

pub static RULE: Rule = Rule {
    code: "lazy-cycle",
    severity: Severity::Error,
    summary: "A lazy value that needs itself",
    explanation:
        "A value after `?=` is worked out when it is first read. If that reads the same variable again, directly or
        through other lazy ones, it fails.",
    examples: &[Example::new("<$hen ?= <egg>><$egg ?= <hen>><hen>", "<$egg ?= first><$hen ?= <egg>><hen>")
        .mended_prints("first")],
};

/// Of a longer cycle, the message names only the start.
const MAX_NAMED: usize = 6;

/// For each lazy variable, the reads of lazy variables that its value makes.
type Needs<'a> = FxHashMap<DefId, Vec<(DefId, &'a Reference)>>;

pub fn check(context: &mut Context<'_>) {
    let (file, excuses) = (context.file, Excuses::new(context));
    let lazy = file.analysis.definitions.iter().filter(|(_, row)| row.is_lazy && row.kind == DefKind::Variable);
    let lazy: Vec<_> = lazy.map(|(id, _)| id).collect();
    let mut needs = if lazy.is_empty() { Needs::default() } else { needs(file) };
    // Depth first, using up each need, so that a variable which is met again has none left.
    for start in lazy {
        let (mut path, mut depths) = (vec![start], FxHashMap::from_iter([(start, 0)]));
        while let Some(&last) = path.last() {
            match needs.get_mut(&last).and_then(Vec::pop) {
                None => drop((path.pop(), depths.remove(&last))),
                Some((next, read)) => match depths.get(&next) {
                    Some(_) if excuses.cover_absence(read) => {}
                    Some(&depth) => report(context, read, &path[depth..]),
                    None => {
                        depths.insert(next, path.len());
                        path.push(next);
                    }
                },
            }
        }
    }
}

fn needs(file: &File) -> Needs<'_> {
    let references = &file.analysis.references;
    let writes = references.iter().filter(|reference| reference.role == Role::Write);
    let written: FxHashSet<_> = writes.flat_map(Reference::reached).filter_map(DefRef::in_this_file).collect();
    let mut needs = Needs::default();
    for read in references.iter().rev().filter(|read| !read.has_fallback && read.others.is_empty()) {
        if let Target::Defined(needed) = read.target
            && let Some(needed) = needed.in_this_file().filter(|&id| file.own_def(id).is_lazy && !written.contains(&id))
            && let Some((needing, is_certain)) = lazy_around(file, read)
            && (is_certain || needing == needed)
        {
            needs.entry(needing).or_default().push((needed, read));
        }
    }
    needs
}

/// The lazy variable whose value makes this read, and whether it always does. Two reads that are each behind a
/// condition may never both run.
fn lazy_around(file: &File, read: &Reference) -> Option<(DefId, bool)> {
    let mut is_certain = true;
    for pair in places::ancestors(file, read.range.start()).windows(2).rev() {
        if let Some(lazy) = ast::Definition::cast(pair[0]).filter(|definition| definition.is_lazy()) {
            return Some((file.definition_at(lazy.path()?.sole_name()?.range().start())?.id, is_certain));
        }
        match pair[0].kind() {
            K::Function => return None,
            K::Block | K::Conditional => is_certain = false,
            K::Getter if pair[1].kind() == K::Sequence => is_certain = false,
            K::Operation => is_certain &= !pair[0].tokens().any(|token| matches!(token.kind(), K::Bar | K::Ampersand)),
            K::CallStep if pair[1].kind() == K::Argument => is_certain &= calls_library(file, pair[0]),
            _ => {}
        }
    }
    None
}

/// Any other function may have lazy parameters.
fn calls_library(file: &File, step: Node<'_>) -> bool {
    places::call_of(file, step).is_some_and(|call| places::library_callee(file, call).is_some())
}

fn report(context: &mut Context<'_>, read: &Reference, cycle: &[DefId]) {
    let file = context.file;
    let mut through: Vec<_> =
        cycle[1..].iter().take(MAX_NAMED).map(|&id| format!("`{}`", file.own_def(id).name)).collect();
    through.extend((cycle.len() > MAX_NAMED + 1).then(|| "and more".to_owned()));
    let through = if through.is_empty() { String::new() } else { format!(", through {}", through.join(", ")) };
    let first = file.own_def(cycle[0]);
    let message = format!("the lazy value of `{}` needs itself{through}, so reading it fails", first.name);
    context.report(&RULE, read.range, message).relate(first.range, format!("`{}` is defined here", first.name));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn cycles_of_any_length() {
        check(&RULE, "<$x ?= <«x»>><x>").fails().says("`x` needs itself, so");
        check(&RULE, "<$/x ?= {</«x»>}><x>").fails();
        check(&RULE, "<$a ?= <b> + 1><$b ?= [upper: <c>]><$c ?= <«a»>><a>").fails().says("through `b`, `c`");
    }

    #[test]
    fn silent_where_the_value_can_be_worked_out() {
        check(&RULE, "<$x = 1><$x ?= <x>><$y ?= <y ? 2>><x><y>").prints("3");
        check(&RULE, "<$m ?= (:: f = [?] {<m/g>}; g = 1)>[m/f]").prints("1");
        check(&RULE, "<$a ?= <b>><$b ?= <a>><b = 1><a>").prints("1");
        check(&RULE, "<$a ?= @if @true: {<b>}><$b ?= @if @false: {<a>} @else: {1}><a>").prints("1");
        check(&RULE, "[$skip: @lazy p] {1}<$a ?= [skip: <b>]><$b ?= <a>><b>").prints("1");
    }
}
