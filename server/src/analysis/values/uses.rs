//! Which maps get out of the analysis's sight, and which values get out of their scopes.

use rant_syntax::ast::Reach;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Evaluator, Leaving};
use crate::analysis::{
    flow::{Expr, Use},
    ids::{FunctionId, MapId},
    library::Type,
    tables::*,
};

impl Evaluator<'_, '_> {
    pub(super) fn follow_uses(&mut self) {
        if self.draft.analysis.maps.rows().is_empty() && self.draft.analysis.imports.is_empty() {
            return;
        }
        let mut uses = std::mem::take(&mut self.draft.flow.uses);
        uses.extend(self.argument_uses());
        let mut maps = Vec::new();
        for (usage, expr) in uses {
            maps.extend(self.map(expr).map(|map| (usage, map)));
        }
        maps.extend(self.mixed_maps().into_iter().map(|map| (Use::Escape, map)));
        if self.file.parse.is_malformed() {
            maps.extend(self.draft.analysis.maps.ids().map(|map| (Use::ComputedWrite, map)));
        }
        self.spread(maps);
    }

    fn argument_uses(&mut self) -> Vec<(Use, Expr)> {
        let mut uses = Vec::new();
        let arguments = std::mem::take(&mut self.draft.flow.arguments);
        for (index, &(call, position, argument)) in arguments.iter().enumerate() {
            let callee = self.value(self.draft.flow.callees[call]);
            let entry = match callee.shape {
                Shape::Library(entry) if callee.is_sure => Some(entry),
                _ => None,
            };
            // The arguments were recorded last to first.
            let partner = match position {
                Some(0) => index.checked_sub(1),
                Some(1) => Some(index + 1),
                _ => None,
            };
            let partner = partner.and_then(|partner| arguments.get(partner)).filter(|partner| partner.0 == call);
            let is_link = entry.is_some_and(|entry| entry.name == "set-proto")
                && partner
                    .is_some_and(|partner| self.value(partner.2).map().is_some() && self.value(partner.2).is_sure);
            match entry {
                _ if is_link => {}
                Some(entry) if entry.effects.reads_only => uses.push((Use::Observe, argument)),
                _ => uses.push((Use::Escape, argument)),
            }
        }
        uses
    }

    /// The maps that share a variable, a name or an output with something else, or lie where any code can reach them.
    fn mixed_maps(&mut self) -> Vec<MapId> {
        let mut mixed = Vec::new();
        let definitions = self.draft.analysis.definitions.ids().map(DefRef::own);
        for definition in
            definitions.chain(self.writes.keys().copied().filter(|written| written.file.is_some())).collect::<Vec<_>>()
        {
            let is_global = definition.in_this_file().is_some_and(|id| self.own(id).reach == Reach::Global);
            let value = self.definition(definition);
            if is_global || !value.is_sure {
                mixed.extend(self.initial(definition).map());
                let writes = self.writes.get(&definition).cloned().unwrap_or_default();
                mixed.extend(writes.into_iter().filter_map(|write| self.map(write)));
            }
        }
        for id in self.draft.references.ids() {
            if !self.draft.references[id].others.is_empty() {
                let reached: Vec<_> = self.draft.references[id].reached().collect();
                mixed.extend(reached.into_iter().filter_map(|definition| self.definition(definition).map()));
            }
        }
        for parts in std::mem::take(&mut self.draft.flow.joins) {
            let printing: Vec<_> = parts
                .map(|index| self.value(self.draft.flow.parts[index]))
                .filter(|part| *part != Value::NOTHING)
                .collect();
            mixed.extend(printing.iter().filter(|_| printing.len() > 1).filter_map(|part| part.map()));
        }
        mixed
    }

    fn spread(&mut self, mut unvisited: Vec<(Use, MapId)>) {
        let mut visited = FxHashSet::default();
        while let Some((usage, id)) = unvisited.pop() {
            if !visited.insert((usage, id)) {
                continue;
            }
            let map = &mut self.draft.analysis.maps[id];
            map.is_observed = true;
            map.is_open |= matches!(usage, Use::Escape | Use::ComputedWrite);
            let (to_members, to_prototypes) = match usage {
                Use::ComputedWrite => continue,
                Use::ComputedRead => (Use::Escape, usage),
                Use::Escape | Use::Observe => (usage, usage),
            };
            unvisited.extend(map.prototypes.iter().map(|&prototype| (to_prototypes, prototype)));
            unvisited.extend(self.member_values(id).into_iter().filter_map(|value| Some((to_members, value.map()?))));
        }
    }

    /// The maps and functions among a map's own values.
    fn member_values(&mut self, map: MapId) -> Vec<Value> {
        let layers = self.draft.analysis.layers(map);
        let members: Vec<_> =
            layers.flat_map(|(file, layer)| layer.members.values().map(move |&id| DefRef { file, id })).collect();
        let values = members.into_iter().map(|member| self.definition(member));
        values.filter(|value| matches!(value.kind(), Type::Map | Type::Function)).collect()
    }

    pub(super) fn find_leaving(&mut self) -> FxHashMap<FunctionId, Leaving> {
        let results =
            self.draft.analysis.functions.ids().map(|id| (Leaving::ReturnedBy(id), self.draft.flow.results[id]));
        let results: Vec<_> = results.chain([(Leaving::Exported, self.draft.flow.result)]).collect();
        let mut unvisited: Vec<_> = results.into_iter().map(|(way, result)| (way, self.value(result))).collect();
        let (mut leaving, mut visited) = (FxHashMap::default(), FxHashSet::default());
        while let Some((way, value)) = unvisited.pop() {
            match value.shape {
                Shape::Function(None, function) => drop(leaving.entry(function).or_insert(way)),
                Shape::Map(map) if self.draft.analysis.maps[map].layers.is_empty() && visited.insert(map) => {
                    self.draft.analysis.maps[map].is_exported = matches!(way, Leaving::Exported);
                    unvisited.extend(self.member_values(map).into_iter().map(|member| (way, member)));
                }
                _ => {}
            }
        }
        leaving
    }
}
