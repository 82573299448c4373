//! The names that a function looks up or defines in its caller's scopes, followed through the calls that are known.

use rant_syntax::NameId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{FrameKind, Lookup, Outcome, Resolver};
use crate::analysis::{
    ids::{FrameId, FunctionId, RefId},
    tables::*,
    values::Leaving,
};

impl Resolver<'_> {
    pub(super) fn resolve_callers(&mut self, leaving: &FxHashMap<FunctionId, Leaving>) {
        let names = self.dynamic_names();
        if names.is_empty() {
            return;
        }
        let mut observed = self.replay(&names);
        for id in self.lookups.ids() {
            if let Some(lookup) = self.lookups[id].filter(|lookup| names.contains(&lookup.name)) {
                self.settle(id, lookup, observed.remove(&id).unwrap_or_default(), leaving);
            }
        }
    }

    fn dynamic_names(&self) -> FxHashSet<NameId> {
        let functions = self.draft.analysis.functions.rows();
        let parameters =
            functions.iter().flat_map(|function| &function.parameters).filter(|each| self.is_omissible(each));
        let omissible: FxHashSet<_> = parameters.map(|parameter| DefRef::own(parameter.definition)).collect();
        let mut names = self.descoped_in_frames.clone();
        for (id, reference) in self.draft.references.iter() {
            let Some(lookup) = self.lookups[id] else { continue };
            let is_omissible =
                || !omissible.is_empty() && reference.definition().is_some_and(|own| omissible.contains(&own));
            let is_bound_late = matches!(lookup.outcome, Outcome::NotFound | Outcome::Left { .. });
            let is_global_in_frame = lookup.frame.is_some() && is_bound_late && reference.definition().is_some();
            if reference.target == Target::Caller || self.gap(lookup).is_some() || is_global_in_frame || is_omissible()
            {
                names.insert(lookup.name);
            }
        }
        names
    }

    /// The function that stands between a reference and its definition, and does not capture the name.
    fn gap(&self, lookup: Lookup) -> Option<FrameId> {
        match lookup.outcome {
            Outcome::Relayed(middle) if !self.captures.contains(&(middle, lookup.name)) => Some(middle),
            _ => None,
        }
    }

    fn settle(&mut self, id: RefId, lookup: Lookup, mut found: Vec<DefRef>, leaving: &FxHashMap<FunctionId, Leaving>) {
        let target = match (self.draft.references[id].target, found.first().copied()) {
            (Target::Defined(lexical), None) if self.is_left_behind(lexical, lookup, leaving) => Target::Early(lexical),
            (Target::Caller, None) => {
                found.extend(self.likeliest(id, lookup));
                Target::Caller
            }
            (target @ Target::Early(_), _) | (target, None) => target,
            (target @ Target::Defined(own), Some(_)) if self.is_own_parameter(id, own) => target,
            (Target::Caller, Some(only)) if found.len() == 1 && lookup.outcome == Outcome::NotFound => {
                Target::Defined(only)
            }
            (Target::Caller, _) => Target::Caller,
            (target @ (Target::Library(_) | Target::Host), _) => target,
            (target, Some(first))
                if self.gap(lookup).is_some() && (target != Target::Defined(first) || found.len() > 1) =>
            {
                Target::Caller
            }
            (_, Some(first)) => Target::Defined(first),
        };
        let reference = &mut self.draft.references[id];
        let mut seen: FxHashSet<_> = target.definition().into_iter().collect();
        found.extend(reference.reached());
        found.retain(|&other| seen.insert(other));
        if target != reference.target || !found.is_empty() {
            reference.value.is_sure = false;
        }
        (reference.target, reference.others) = (target, found);
    }

    /// A parameter is what the writer means, even where no known call gives it a value.
    fn is_own_parameter(&self, id: RefId, definition: DefRef) -> bool {
        let functions = &self.draft.analysis.functions;
        let mut parameters =
            self.draft.references[id].function.into_iter().flat_map(|function| &functions[function].parameters);
        parameters.any(|parameter| DefRef::own(parameter.definition) == definition && self.is_omissible(parameter))
    }

    /// With no known call to go by: what a call beside the function's definition would find.
    fn likeliest(&self, id: RefId, lookup: Lookup) -> Option<DefRef> {
        let Outcome::Left { lexical, .. } = lookup.outcome else { return None };
        lexical.or_else(|| self.outer_global(&self.file.text[self.draft.references[id].range])?.definition())
    }

    /// Whether the function in between runs only after the definition's scope has closed, with nothing in its place.
    fn is_left_behind(&mut self, lexical: DefRef, lookup: Lookup, leaving: &FxHashMap<FunctionId, Leaving>) -> bool {
        let middle = self.gap(lookup).map(|middle| self.frames[middle].kind);
        let (Some(FrameKind::Function(function)), Some(own)) = (middle, lexical.in_this_file()) else { return false };
        let is_only_one = self.bindings_named(lookup.name).len() == 1;
        let definition = &self.draft.analysis.definitions[own];
        let has_left = match leaving.get(&function) {
            Some(Leaving::Exported) => true,
            Some(&Leaving::ReturnedBy(outer)) => definition.function == Some(outer),
            None => false,
        };
        let is_all_seen = !self.draft.analysis.has_unseen_names && !self.file.parse.is_malformed();
        has_left && is_only_one && definition.shadows.is_none() && is_all_seen
    }
}
