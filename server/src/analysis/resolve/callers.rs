//! The names that a function looks up in its caller's scopes, followed to the calls that are known.

use rant_syntax::{NameId, ast::Varity};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{FrameKind, Lookup, Outcome, Resolver, Site, scopes::MAX_ALTERNATIVES};
use crate::analysis::{
    ids::{DefId, FrameId, FunctionId, RefId, ScopeId},
    tables::*,
    values::Leaving,
};

/// How many callers deep a search goes.
const MAX_DEPTH: usize = 64;

/// A name that is looked for beyond a frame and this many more scopes.
type Search = (FrameId, NameId, usize);

#[derive(Default)]
struct Callers {
    /// Where each frame is run from, with the number of arguments.
    sites: FxHashMap<FrameId, Vec<(Site, Option<usize>)>>,
    bindings: FxHashMap<(ScopeId, NameId), Vec<usize>>,
    found: FxHashMap<Search, Vec<DefRef>>,
}

impl Resolver<'_> {
    pub(super) fn resolve_callers(&mut self, leaving: &FxHashMap<FunctionId, Leaving>) {
        let omissible = self.omissible_parameters();
        let mut callers = None;
        for id in self.lookups.ids() {
            let Some(lookup) = self.lookups[id] else { continue };
            let reference = &self.draft.references[id];
            let own = reference.definition().and_then(DefRef::in_this_file);
            let omitted = own.and_then(|own| omissible.get(&own)).map(|&(frame, position)| (frame, Some(position)));
            let beyond = self.unanswered_frame(lookup, reference.target).map(|frame| (frame, None));
            let Some((frame, position)) = omitted.or(beyond) else { continue };
            let skipped = match lookup.outcome {
                Outcome::Left { skipped, .. } if position.is_none() => skipped.unwrap_or(0),
                _ => 0,
            };
            let callers = callers.get_or_insert_with(|| self.callers());
            let mut found = self.beyond(callers, (frame, lookup.name, skipped), position, 0);
            found.retain(|&other| position.is_none() || Some(other) != reference.definition());
            match position {
                Some(_) => self.draft.references[id].others.extend(found),
                None => self.settle(id, lookup, frame, found, leaving),
            }
        }
    }

    /// The optional parameters that have no default, with their positions.
    fn omissible_parameters(&self) -> FxHashMap<DefId, (FrameId, usize)> {
        let functions = self.draft.analysis.functions.iter().filter(|_| self.has_constants());
        let parameters =
            functions.flat_map(|(id, function)| function.parameters.iter().enumerate().map(move |each| (id, each)));
        let omissible = parameters
            .filter(|(_, (_, parameter))| parameter.varity == Varity::Optional && parameter.default.is_none());
        omissible.map(|(id, (position, parameter))| (parameter.definition, (self.frame_of[&id], position))).collect()
    }

    /// The frame whose callers decide what the reference reaches.
    fn unanswered_frame(&self, lookup: Lookup, target: Target) -> Option<FrameId> {
        match (lookup.outcome, target) {
            (Outcome::Relayed(middle), Target::Defined(_)) => {
                Some(middle).filter(|&middle| !self.captures.contains(&(middle, lookup.name)))
            }
            (Outcome::NotFound, Target::Caller) if lookup.is_captured => {
                self.frames[self.function_around(lookup.site.frame)?.0].parent
            }
            (_, Target::Caller) => lookup.site.frame,
            _ => None,
        }
    }

    fn settle(
        &mut self,
        id: RefId,
        lookup: Lookup,
        frame: FrameId,
        mut found: Vec<DefRef>,
        leaving: &FxHashMap<FunctionId, Leaving>,
    ) {
        let reference = &self.draft.references[id];
        let target = match (lookup.outcome, reference.target) {
            (_, Target::Defined(lexical))
                if found.is_empty() && self.is_left_behind(lexical, lookup, frame, leaving) =>
            {
                Target::Early(lexical)
            }
            (_, Target::Defined(lexical)) if found.iter().all(|&other| other == lexical) => return,
            (_, Target::Defined(lexical)) => {
                found.push(lexical);
                Target::Caller
            }
            (Outcome::Left { lexical, .. }, _) => {
                let name = &self.file.text[self.draft.references[id].range];
                let is_alone = found.is_empty() && self.draft.references[id].others.is_empty();
                found.extend(lexical.or_else(|| self.outer_global(name)?.definition()).filter(|_| is_alone));
                Target::Caller
            }
            _ if found.len() == 1 => Target::Defined(found.remove(0)),
            _ => Target::Caller,
        };
        let reference = &mut self.draft.references[id];
        let mut seen = FxHashSet::default();
        found.append(&mut reference.others);
        found.retain(|&other| seen.insert(other));
        (reference.target, reference.others) = (target, found);
    }

    /// Whether `middle` runs only after the definition's scope has closed, with nothing to take its place.
    fn is_left_behind(
        &mut self,
        lexical: DefRef,
        lookup: Lookup,
        middle: FrameId,
        leaving: &FxHashMap<FunctionId, Leaving>,
    ) -> bool {
        let (FrameKind::Function(function), Some(own)) = (self.frames[middle].kind, lexical.in_this_file()) else {
            return false;
        };
        let is_only_one = self.bindings_named(lookup.name).len() == 1;
        let definition = &self.draft.analysis.definitions[own];
        let has_left = match leaving.get(&function) {
            Some(Leaving::Exported) => true,
            Some(&Leaving::ReturnedBy(outer)) => definition.function == Some(outer),
            None => false,
        };
        has_left
            && is_only_one
            && definition.shadows.is_none()
            && !self.draft.analysis.has_unseen_names
            && !self.file.parse.is_malformed()
    }

    fn callers(&self) -> Callers {
        let mut callers = Callers::default();
        for (id, call) in self.draft.calls.iter() {
            if let Shape::Function(None, function) = call.callee.shape {
                callers
                    .sites
                    .entry(self.frame_of[&function])
                    .or_default()
                    .push((self.call_sites[id], call.argument_count));
            }
        }
        let lazy = |(id, frame): (FrameId, &super::Frame)| match frame.kind {
            FrameKind::Lazy(variable) => Some((DefRef::own(variable?), id)),
            FrameKind::Function(_) => None,
        };
        let lazy: FxHashMap<_, _> = self.frames.iter().filter_map(lazy).collect();
        for (id, reference) in self.draft.references.iter().filter(|(_, reference)| reference.role != Role::Write) {
            if let (Some(&frame), Some(lookup)) =
                (reference.definition().and_then(|read| lazy.get(&read)), self.lookups[id])
            {
                callers.sites.entry(frame).or_default().push((lookup.site, None));
            }
        }
        for (index, (slot, binding)) in self.slots.iter().zip(&self.draft.analysis.bindings).enumerate() {
            callers.bindings.entry((binding.scope, slot.name)).or_default().push(index);
        }
        callers
    }

    /// What the search finds from each known call, or from those that leave out the argument at `omitted`.
    fn beyond(&self, callers: &mut Callers, search: Search, omitted: Option<usize>, depth: usize) -> Vec<DefRef> {
        let (frame, name, skipped) = search;
        let key = (frame, name, omitted.map_or(skipped, |position| usize::MAX - position));
        if let Some(found) = callers.found.get(&key) {
            return found.clone();
        }
        callers.found.insert(key, Vec::new());
        let mut sites = callers.sites.get(&frame).filter(|_| depth < MAX_DEPTH).cloned().unwrap_or_default();
        sites.retain(|&(_, count)| count.zip(omitted).is_none_or(|(count, position)| count <= position));
        let mut found = Vec::new();
        for (site, _) in sites {
            for definition in self.at_site(callers, site, name, skipped, depth) {
                if found.len() < MAX_ALTERNATIVES && !found.contains(&definition) {
                    found.push(definition);
                }
            }
        }
        callers.found.insert(key, found.clone());
        found
    }

    fn at_site(&self, callers: &mut Callers, site: Site, name: NameId, skipped: usize, depth: usize) -> Vec<DefRef> {
        let analysis = &self.draft.analysis;
        let Scope { height, floor, .. } = analysis.scopes[site.scope];
        let outward = std::iter::successors(Some(site.scope), |&scope| analysis.scopes[scope].parent);
        let nearest = outward.skip(skipped).find_map(|scope| {
            let slots = callers.bindings.get(&(scope, name))?;
            let slot = *slots[..slots.partition_point(|&slot| slot < site.bindings)].last()?;
            Some((analysis.scopes[scope].height, analysis.bindings[slot].definition))
        });
        let Some(frame) = site.frame else { return Vec::from_iter(nearest.map(|(_, definition)| definition)) };
        let further = skipped.checked_sub(height - floor + 1);
        let is_captured =
            matches!(self.frames[frame].kind, FrameKind::Lazy(_)) || self.captures.contains(&(frame, name));
        match nearest {
            Some((found, definition)) if further.is_none() && (found >= floor || is_captured) => vec![definition],
            _ => self.beyond(callers, (frame, name, further.unwrap_or(0)), None, depth + 1),
        }
    }
}
