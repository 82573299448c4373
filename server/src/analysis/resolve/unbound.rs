//! The names that no open scope held: globals, the library, later definitions, and mistakes.

use rant_syntax::{NameId, ast::Reach};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{FrameKind, Lookup, Outcome, Resolver, scopes::MAX_ALTERNATIVES};
use crate::analysis::{
    ids::{DefId, FrameId, RefId},
    tables::*,
};

/// For each name, its bindings in the order in which they were made.
pub(super) type BindingsByName = FxHashMap<NameId, Vec<usize>>;

impl Resolver<'_> {
    pub(super) fn resolve_unbound(&mut self) {
        let mut globals = FxHashMap::default();
        for id in self.lookups.ids() {
            let Some(lookup) = self.lookups[id] else { continue };
            let reference = &self.draft.references[id];
            let is_doubtful = reference.role == Role::Call
                && reference.reached().all(|reached| self.function_defined_by(reached).is_none());
            if matches!(lookup.outcome, Outcome::Found | Outcome::Relayed(_)) && !is_doubtful {
                continue;
            }
            let name = &self.file.text[reference.range];
            let global = *globals.entry(lookup.name).or_insert_with(|| self.outer_global(name));
            self.resolve(id, lookup, global);
        }
        self.note_hidden_globals();
        self.note_loose_definitions();
    }

    fn resolve(&mut self, id: RefId, lookup: Lookup, outer_global: Option<Target>) {
        let name = &self.file.text[self.draft.references[id].range];
        let mut own_globals = self.own_globals(name, lookup.next_definition);
        let global = outer_global.filter(|global| self.outranks_own(*global) || own_globals.is_empty());
        let global = global.or_else(|| own_globals.first().copied().map(Target::Defined));
        let (target, others) = match lookup.outcome {
            Outcome::Left { skipped: None, lexical } if self.holds_capture(lookup, lexical) => {
                (lexical.map(Target::Defined).or(global).unwrap_or(Target::Unknown), Vec::new())
            }
            Outcome::Left { .. } => (Target::Caller, own_globals),
            Outcome::Untracked if global.is_none() && !self.may_come_from_elsewhere(name, lookup) => {
                (self.draft.references[id].definition().map_or(Target::Unknown, Target::Early), Vec::new())
            }
            Outcome::NotFound => {
                let target = self.unbound_target(id, lookup, global, outer_global.is_some());
                own_globals.extend(outer_global.and_then(Target::definition));
                own_globals.retain(|&other| Some(other) != target.definition());
                (target, own_globals)
            }
            _ => return self.draft.flow.call_fallbacks.extend(global.map(|global| (id, global))),
        };
        let reference = &mut self.draft.references[id];
        reference.target = target;
        reference.others.extend(others);
    }

    fn holds_capture(&self, lookup: Lookup, lexical: Option<DefRef>) -> bool {
        lookup.frame.is_some_and(|frame| match self.frames[frame].kind {
            FrameKind::Function(_) => self.captures.contains(&(frame, lookup.name)),
            FrameKind::Lazy(_) => lexical.is_some(),
        })
    }

    fn unbound_target(&mut self, id: RefId, lookup: Lookup, global: Option<Target>, has_outer_global: bool) -> Target {
        let reference = &self.draft.references[id];
        let (name, reach) = (&self.file.text[reference.range], reference.reach);
        let is_before_unseen = lookup.frame.is_none() && self.unseen_from.is_some_and(|first| id < first);
        let is_doubtful = !reference.others.is_empty()
            || self.is_leaked(name)
            || (self.draft.analysis.has_unseen_names && !is_before_unseen);
        if let Some(FrameKind::Lazy(Some(variable))) = lookup.frame.map(|frame| self.frames[frame].kind)
            && lookup.captor.is_none()
            && reach == Reach::Local
            && global.is_some()
            && let own = &self.draft.analysis.definitions[variable]
            && *own.name == *name
            && own.reach != Reach::Global
        {
            // By the time that it is read, the variable hides the global.
            return Target::Defined(DefRef::own(variable));
        }
        match global {
            Some(Target::Defined(first)) if !has_outer_global && !is_doubtful => {
                return self.own_global_target(first, name, lookup);
            }
            Some(global) => return global,
            None if is_doubtful => return Target::Unknown,
            None if reach == Reach::Global || lookup.frame.is_none() => return Target::Missing,
            None => {}
        }
        if self.may_come_from_elsewhere(name, lookup) {
            return Target::Caller;
        }
        lookup.captor.and_then(|frame| self.later_binding(frame, lookup.name)).map_or(Target::Missing, Target::Early)
    }

    /// A global of this file's own may still come too late.
    fn own_global_target(&self, first: DefRef, name: &str, lookup: Lookup) -> Target {
        let earliest = self.draft.analysis.exports.globals.get(name).map_or(first.id, |ids| ids[0]);
        match lookup.captor.map(|frame| &self.frames[frame]) {
            Some(frame) if frame.parent.is_none() && earliest >= frame.first_definition => Target::Early(first),
            None if lookup.frame.is_none()
                && earliest >= lookup.next_definition
                && self.certain_globals.contains(&earliest) =>
            {
                Target::Missing
            }
            _ => Target::Defined(first),
        }
    }

    /// Whether the code runs on top of scopes, other than those around it, that might hold the name.
    fn may_come_from_elsewhere(&mut self, name: &str, lookup: Lookup) -> bool {
        let running = lookup.captor.map_or(lookup.frame, |frame| self.frames[frame].parent);
        let Some(range) = running.map(|frame| self.frames[frame].range) else {
            return self.may_be_defined_unseen(name);
        };
        let slots = self.bindings_named(lookup.name);
        let (first, last) = (slots.first().copied(), slots.last().copied());
        let is_outside = |slot: usize| !range.contains(self.draft.analysis.bindings[slot].from);
        first.into_iter().chain(last).any(is_outside) || self.may_be_defined_unseen(name)
    }

    /// The binding that a function would have captured had it been created later.
    fn later_binding(&mut self, frame: FrameId, name: NameId) -> Option<DefRef> {
        self.bindings_named(name);
        let (analysis, range) = (&self.draft.analysis, self.frames[frame].range);
        let slots = self.bindings_by_name.as_ref()?.get(&name)?;
        let later = slots.partition_point(|&slot| analysis.bindings[slot].from < range.end());
        let mut candidates = slots[later..].iter().take(MAX_ALTERNATIVES).map(|&slot| &analysis.bindings[slot]);
        candidates
            .find(|binding| analysis.scopes[binding.scope].range.contains_range(range))
            .map(|binding| binding.definition)
    }

    pub(super) fn bindings_named(&mut self, name: NameId) -> &[usize] {
        let by_name = self.bindings_by_name.get_or_insert_with(|| {
            let mut by_name = BindingsByName::default();
            self.slots.iter().enumerate().for_each(|(index, slot)| by_name.entry(slot.name).or_default().push(index));
            by_name
        });
        by_name.get(&name).map_or(&[], Vec::as_slice)
    }

    fn may_be_defined_unseen(&self, name: &str) -> bool {
        self.draft.analysis.has_unseen_names || self.is_leaked(name)
    }

    fn is_leaked(&self, name: &str) -> bool {
        let analysis = &self.draft.analysis;
        analysis.exports.leaked.contains(name)
            || analysis.imports.iter().any(|import| import.analysis.exports.leaked.contains(name))
    }

    /// The latest one that stands before `next`, then the others.
    fn own_globals(&self, name: &str, next: DefId) -> Vec<DefRef> {
        let Some(ids) = self.draft.analysis.exports.globals.get(name) else { return Vec::new() };
        let (before, after) = ids.split_at(ids.partition_point(|&id| id < next));
        before.iter().rev().chain(after).take(MAX_ALTERNATIVES).map(|&id| DefRef::own(id)).collect()
    }

    /// A global that this file does not define.
    pub(super) fn outer_global(&self, name: &str) -> Option<Target> {
        let imported = || {
            self.draft.analysis.imports.iter().enumerate().rev().find_map(|(index, import)| {
                let id = *import.analysis.exports.globals.get(name)?.last()?;
                Some(Target::Defined(DefRef { file: Some(index as u16), id }))
            })
        };
        let host = || self.file.config.host.globals.iter().any(|global| global == name).then_some(Target::Host);
        self.library.get(name).map(Target::Library).or_else(imported).or_else(host)
    }

    /// The library's names cannot be defined anew.
    fn outranks_own(&self, global: Target) -> bool {
        matches!(global, Target::Library(_)) && self.has_constants()
    }

    fn note_hidden_globals(&mut self) {
        for id in self.draft.analysis.definitions.ids() {
            let definition = &self.draft.analysis.definitions[id];
            if definition.shadows.is_some() {
                continue;
            }
            let outer = self.outer_global(&definition.name);
            let own = self.own_globals(&definition.name, id).first().copied().filter(|own| own.id < id);
            let is_global = definition.reach == Reach::Global;
            let definition = &mut self.draft.analysis.definitions[id];
            if is_global {
                let certain = own.filter(|own| self.certain_globals.contains(&own.id)).map(Target::Defined);
                definition.replaces = outer.filter(|outer| matches!(outer, Target::Library(_))).or(certain);
            } else {
                definition.shadows = own.map(Target::Defined).or(outer);
            }
        }
        for &(id, frame, name, hidden) in &self.over_captures {
            let is_captured = match self.frames[frame].kind {
                FrameKind::Function(_) => self.captures.contains(&(frame, name)),
                FrameKind::Lazy(variable) => {
                    let definitions = &self.draft.analysis.definitions;
                    let is_beside = |hidden: DefId| definitions[hidden].function == definitions[id].function;
                    variable.is_some() && hidden.and_then(DefRef::in_this_file).is_some_and(is_beside)
                }
            };
            let definition = &mut self.draft.analysis.definitions[id];
            definition.replaces = definition.shadows.filter(|_| is_captured);
        }
    }

    /// A name that is looked up in unknown scopes may touch any variable of that name.
    fn note_loose_definitions(&mut self) {
        let (text, is_malformed) = (&self.file.text, self.file.parse.is_malformed());
        // A parameter that is left out lets a read through to the caller's variable.
        let parameters = self.draft.analysis.functions.rows().iter().flat_map(|function| &function.parameters);
        let omissible = parameters.filter(|parameter| self.is_omissible(parameter));
        let omissible: FxHashSet<_> =
            omissible.map(|parameter| &text[self.draft.analysis.definitions[parameter.definition].range]).collect();
        let analysis = &mut self.draft.analysis;
        let mut defined = None;
        for id in self.lookups.ids().filter(|&id| self.lookups[id].is_some()) {
            let reference = &mut self.draft.references[id];
            let name = &text[reference.range];
            if matches!(reference.target, Target::Missing | Target::Early(_)) && is_malformed {
                let names =
                    || analysis.definitions.rows().iter().map(|definition| &*definition.name).collect::<FxHashSet<_>>();
                if defined.get_or_insert_with(names).contains(name) {
                    reference.others.extend(reference.target.definition());
                    reference.target = Target::Unknown;
                }
            }
            let is_bound = matches!(reference.target, Target::Defined(DefRef { file: None, .. }) | Target::Library(_));
            if !is_bound && !analysis.exports.borrowed.contains(name) {
                analysis.exports.borrowed.insert(name.into());
            }
        }
        let borrowers: Vec<_> = analysis.imports.iter().map(|import| &import.analysis).chain([&*analysis]).collect();
        let is_borrowed = |name| {
            borrowers
                .iter()
                .map(|borrower| &borrower.exports)
                .any(|exports| exports.borrowed.contains(name) || exports.leaked.contains(name))
        };
        let loose = analysis.definitions.iter().filter(|(_, definition)| {
            (analysis.has_unseen_names && (self.has_computed_names || definition.reach == Reach::Global))
                || is_borrowed(&*definition.name)
                || omissible.contains(&*definition.name)
        });
        self.draft.flow.loose = loose.map(|(id, _)| id).collect();
    }
}
