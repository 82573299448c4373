//! Finding the rows of the tables by their place in the text.

use rant_syntax::{TextRange, TextSize, ast::Reach};
use rustc_hash::FxHashMap;

use super::{
    Def, File,
    tables::{Call, DefRef, Reference, Scope},
};

/// A variable that can be named at some place, with what has to stand before its name there.
#[derive(Clone, Copy, Debug)]
pub struct Visible<'a> {
    pub def: Def<'a>,
    pub reach: Reach,
    /// The most carets that still reach it; `None` for a global, and for what a function has to capture.
    pub most_carets: Option<u32>,
}

impl File {
    /// The reference that the cursor is in, or at either end of.
    pub fn reference_at(&self, offset: TextSize) -> Option<&Reference> {
        self.references_in(TextRange::empty(offset)).last()
    }

    /// Those that touch `range`, in source order.
    pub fn references_in(&self, range: TextRange) -> &[Reference] {
        touching(&self.analysis.references, range, |reference| reference.range)
    }

    /// The definition whose name the cursor is in, or at either end of.
    pub fn definition_at(&self, offset: TextSize) -> Option<Def<'_>> {
        self.definitions_in(TextRange::empty(offset)).next_back()
    }

    /// Those whose names touch `range`, in source order.
    pub fn definitions_in(&self, range: TextRange) -> impl DoubleEndedIterator<Item = Def<'_>> {
        let analysis = &self.analysis;
        touching(&analysis.by_position, range, |&id| analysis.definitions[id].range).iter().map(|&id| self.own_def(id))
    }

    /// The steps that start in `range`.
    pub fn calls_in(&self, range: TextRange) -> &[Call] {
        touching(&self.analysis.calls, range, |call| TextRange::empty(call.range.start()))
    }

    /// The variables of this file, its modules and its prelude that an accessor or call at `offset` can name, the
    /// nearest first. One that is hidden is there if carets or a slash are certain to reach it.
    pub fn visible_at(&self, offset: TextSize) -> Vec<Visible<'_>> {
        let analysis = &self.analysis;
        let holds = |scope: &Scope| scope.range.contains_inclusive(offset);
        let Some(here) = analysis.scopes.rows().iter().filter(|scope| holds(scope)).max_by_key(|scope| scope.height)
        else {
            return Vec::new();
        };
        let bindings = analysis.bindings.iter().rev().map(|binding| (&analysis.scopes[binding.scope], binding));
        let mut bindings: Vec<_> = bindings.filter(|(scope, binding)| holds(scope) && binding.from <= offset).collect();
        bindings.sort_by_key(|(scope, _)| std::cmp::Reverse(scope.height));

        let carets_to = |height: usize| (here.height - height) as u32;
        let (mut visible, mut hiding) = (Vec::new(), FxHashMap::default());
        for (scope, binding) in bindings {
            let def = self.def(binding.definition);
            let most_carets = (scope.height >= here.floor).then(|| carets_to(scope.height));
            match hiding.insert(&*def.get().name, scope.height) {
                None => visible.push(Visible { def, reach: Reach::Local, most_carets }),
                Some(nearer) if nearer > scope.height && most_carets.is_some() => {
                    visible.push(Visible { def, reach: Reach::Descope(carets_to(nearer) + 1), most_carets });
                }
                Some(_) => {}
            }
        }
        visible.extend(self.globals().into_iter().map(|def| {
            let reach = if hiding.contains_key(&*def.name) { Reach::Global } else { Reach::Local };
            Visible { def, reach, most_carets: None }
        }));
        visible
    }

    /// Those of this file, its modules and its prelude, each name once, sorted.
    pub fn globals(&self) -> Vec<Def<'_>> {
        let files = std::iter::once(self).chain(self.analysis.imports.iter().rev().map(|import| &**import));
        let own =
            |file: &'_ File| file.analysis.exports.globals.values().map(|ids| DefRef::own(ids[0])).collect::<Vec<_>>();
        let mut globals: Vec<_> = files.flat_map(|file| own(file).into_iter().map(|global| file.def(global))).collect();
        globals.sort_by_key(|global| &*global.get().name);
        globals.dedup_by_key(|global| &*global.get().name);
        globals
    }

    /// Whether this file or one of its modules has a variable of this name anywhere, or may have.
    pub fn may_define(&self, name: &str) -> bool {
        let analysis = &self.analysis;
        analysis.has_unseen_names
            || analysis.bindings.iter().any(|binding| *self.def(binding.definition).name == *name)
            || std::iter::once(self).chain(analysis.imports.iter().map(|import| &**import)).any(|file| {
                file.analysis.exports.globals.contains_key(name) || file.analysis.exports.leaked.contains(name)
            })
    }
}

/// `rows` are in source order, and their ranges do not nest.
fn touching<T>(rows: &[T], range: TextRange, range_of: impl Fn(&T) -> TextRange) -> &[T] {
    let rows = &rows[rows.partition_point(|row| range_of(row).end() < range.start())..];
    let starts_in_time = |row: &T| range_of(row).start() <= range.end();
    // Most ranges are a single place, and a second search would only miss the cache.
    let rows = if rows.get(2).is_some_and(starts_in_time) { rows } else { &rows[..rows.len().min(2)] };
    &rows[..rows.partition_point(starts_in_time)]
}
