//! The keys of maps.

use rant_syntax::Dialect;
use rustc_hash::FxHashSet;

use super::Evaluator;
use crate::analysis::{
    flow::{Expr, MemberWrite, Use},
    ids::{MapId, RefId},
    tables::*,
};

/// A write may go through a key that a later one defines, so the writes are tried again, this often at most.
const MAX_ROUNDS: usize = 8;

pub(super) struct MemberAccess {
    pub value: Value,
    owner: Value,
    target: Target,
}

impl Evaluator<'_, '_> {
    /// Gives each map the keys that are written to it. Returns the writes that define one.
    pub(super) fn attach_members(&mut self) -> FxHashSet<RefId> {
        let mut writes = std::mem::take(&mut self.draft.flow.member_writes);
        let mut defining = FxHashSet::default();
        for _ in 0..MAX_ROUNDS {
            let count = writes.len();
            writes.retain(|write| self.attach(write, &mut defining).is_none());
            let has_linked = self.link_prototypes();
            self.forget();
            if writes.is_empty() || (writes.len() == count && !has_linked) {
                break;
            }
        }
        writes.iter().for_each(|write| self.draft.flow.record(Use::Escape, write.value));
        defining
    }

    fn attach(&mut self, write: &MemberWrite<'_>, defining: &mut FxHashSet<RefId>) -> Option<()> {
        let owner = self.draft.flow.owners[write.reference]?;
        let map = self.map(owner)?;
        let (analysis, reference) = (&mut self.draft.analysis, &self.draft.references[write.reference]);
        if let Some(member) = analysis.own_member(map, &write.name) {
            analysis.maps[map].is_rewritten |= member.file.is_some();
            self.writes.entry(member).or_default().push(write.value);
        } else if reference.role == Role::Write {
            let definition = Definition {
                function: reference.function,
                is_shorthand: self.file.text[write.extent].starts_with('<'),
                ..Definition::new(DefKind::Member, &write.name, reference.range, write.extent)
            };
            let id = self.draft.add_definition(definition, write.value);
            self.draft.analysis.maps[map].members.insert((*write.name).into(), id);
            defining.insert(write.reference);
        } else {
            // `+=` on an inherited key gives the map a key of its own.
            self.draft.analysis.maps[map].is_rewritten = true;
            return None;
        }
        Some(())
    }

    /// Returns whether it found a new link.
    fn link_prototypes(&mut self) -> bool {
        let mut has_linked = false;
        for index in 1..self.draft.flow.arguments.len() {
            let [(call, Some(1), prototype), (same, Some(0), map)] = self.draft.flow.arguments[index - 1..=index]
            else {
                continue;
            };
            if call == same
                && self.file.dialect == Dialect::Ranty
                && matches!(self.value(self.draft.flow.callees[call]).shape, Shape::Library(entry) if entry.name == "set-proto")
                && let (Some(map), Some(prototype)) = (self.map(map), self.map(prototype))
                && !self.draft.analysis.maps[map].prototypes.contains(&prototype)
            {
                self.draft.analysis.maps[map].prototypes.push(prototype);
                has_linked = true;
            }
        }
        has_linked
    }

    pub(super) fn member_access(&mut self, id: RefId, owner: Expr) -> MemberAccess {
        let owner = self.value(owner);
        let unknown = MemberAccess { value: Value::default(), owner, target: Target::Unknown };
        let Some(map) = owner.map() else { return unknown };
        let (analysis, reference) = (&self.draft.analysis, &self.draft.references[id]);
        let is_closed = owner.is_sure && analysis.is_closed(map);
        let name = rant_syntax::literal::unquote(&self.file.text[reference.range]);
        let Some(member) = analysis.members_named(map, &name).next() else {
            return MemberAccess { target: if is_closed { Target::Missing } else { Target::Unknown }, ..unknown };
        };
        // Whoever requires the module may have assigned to it by the time that a function runs.
        let is_shared = analysis.maps[map].is_exported && reference.function.is_some();
        let is_sure =
            is_closed && !analysis.maps[map].is_rewritten && analysis.members_named(map, &name).nth(1).is_none();
        let value = self.definition(member);
        let is_settled = !is_shared || matches!(value.shape, Shape::Map(_) | Shape::Function(..));
        MemberAccess { value: value.sure_if(is_sure && is_settled), owner, target: Target::Defined(member) }
    }

    pub(super) fn fill_member(&mut self, id: RefId, owner: Expr) {
        let access = self.member_access(id, owner);
        let reference = &mut self.draft.references[id];
        (reference.owner, reference.target, reference.value) = (Some(access.owner), access.target, access.value);
        if let Some(map) = access.owner.map().filter(|_| reference.role != Role::Write) {
            reference.others =
                self.draft.analysis.members_named(map, &self.file.text[reference.range]).skip(1).collect();
        }
    }
}

impl Analysis {
    fn own_member(&self, map: MapId, name: &str) -> Option<DefRef> {
        self.layers(map).find_map(|(file, layer)| Some(DefRef { file, id: *layer.members.get(name)? }))
    }

    /// The map's own, then those that it hides in its prototypes.
    pub(in crate::analysis) fn members_named(&self, map: MapId, name: &str) -> impl Iterator<Item = DefRef> {
        self.lineage(map).filter_map(move |map| self.own_member(map, name))
    }

    /// The map as the imports know it, and as this file does.
    pub(in crate::analysis) fn layers(&self, id: MapId) -> impl Iterator<Item = (FileIndex, &Map)> {
        let map = &self.maps[id];
        map.layers.iter().map(|&(file, layer)| (file, &self.tables_of(file).maps[layer])).chain([(None, map)])
    }

    /// The map and all its prototypes, nearest first.
    pub(in crate::analysis) fn lineage(&self, map: MapId) -> impl Iterator<Item = MapId> + use<> {
        let mut ancestors = self.maps[map].prototypes.clone();
        let mut visited = 0;
        while let Some(&ancestor) = ancestors.get(visited).filter(|_| visited < super::MAX_DEPTH) {
            let further = self.maps[ancestor]
                .prototypes
                .iter()
                .filter(|&further| *further != map && !ancestors.contains(further));
            ancestors.extend(further.copied().collect::<Vec<_>>());
            visited += 1;
        }
        std::iter::once(map).chain(ancestors)
    }

    /// Whether the map can have no keys but the known ones.
    pub(in crate::analysis) fn is_closed(&self, map: MapId) -> bool {
        self.lineage(map).enumerate().all(|(depth, map)| depth < super::MAX_DEPTH && !self.maps[map].is_open)
    }

    pub(in crate::analysis) fn tables_of(&self, file: FileIndex) -> &Self {
        file.map_or(self, |index| &self.imports[usize::from(index)].analysis)
    }
}
