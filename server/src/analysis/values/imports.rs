//! Values from other files, restated in this file's tables.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Evaluator;
use crate::analysis::{
    File, FileKey,
    ids::{DefId, MapId},
    tables::*,
};

/// A map, by the import whose literal makes it.
type Origin = (FileIndex, MapId);

#[derive(Default)]
pub(super) struct Imports {
    places: FxHashMap<FileKey, u16>,
    /// Where else each map is changed.
    alterations: FxHashMap<Origin, Vec<(FileIndex, MapId)>>,
    maps: FxHashMap<Origin, MapId>,
}

impl Imports {
    pub fn new(files: &[Arc<File>]) -> Self {
        let places = files.iter().zip(0..).map(|(file, index)| (file.key.clone(), index)).collect();
        let mut imports = Self { places, ..Self::default() };
        for (file, index) in files.iter().zip(0..) {
            for &map in &file.analysis.exports.altered {
                let Some(origin) = imports.origin(files, index, map) else { continue };
                imports.alterations.entry(origin).or_default().push((Some(index), map));
            }
        }
        imports
    }

    /// This file's index for what the import at `index` calls `inner`.
    fn place(&self, files: &[Arc<File>], index: u16, inner: FileIndex) -> Option<FileIndex> {
        let Some(inner) = inner else { return Some(Some(index)) };
        let inner = &files[usize::from(index)].analysis.imports[usize::from(inner)];
        // Two imports may have seen a file at different moments, and its tables then differ.
        self.places
            .get(&inner.key)
            .filter(|&&place| Arc::ptr_eq(&files[usize::from(place)], inner))
            .map(|&place| Some(place))
    }

    fn origin(&self, files: &[Arc<File>], index: u16, map: MapId) -> Option<Origin> {
        let (inner, map) = files[usize::from(index)].analysis.maps[map].layers.first().copied().unwrap_or((None, map));
        Some((self.place(files, index, inner)?, map))
    }
}

impl Evaluator<'_, '_> {
    pub(super) fn module(&mut self, index: u16) -> Value {
        self.import(index, self.draft.analysis.imports[usize::from(index)].analysis.result)
    }

    /// A prelude's values only stand in for the host's, so nothing but its functions' signatures is taken for sure.
    pub(super) fn imported_definition(&mut self, index: u16, id: DefId) -> Value {
        let import = &self.draft.analysis.imports[usize::from(index)];
        let value = import.analysis.definitions[id].value;
        let is_stand_in =
            import.path() == self.file.config.host.prelude.as_deref() && !matches!(value.shape, Shape::Function(..));
        self.import(index, value).sure_if(!is_stand_in)
    }

    pub(super) fn import(&mut self, index: u16, value: Value) -> Value {
        let place = |inner| self.imports.place(&self.draft.analysis.imports, index, inner);
        let shape = match value.shape {
            Shape::Literal(kind, inner, range) => place(inner).map(|file| Shape::Literal(kind, file, range)),
            Shape::Function(inner, function) => place(inner).map(|file| Shape::Function(file, function)),
            Shape::Map(map) => self.import_map(index, map).map(Shape::Map),
            shape => Some(shape),
        };
        shape.map_or(Value::default(), |shape| Value { shape, ..value })
    }

    fn import_map(&mut self, index: u16, map: MapId) -> Option<MapId> {
        let origin = self.imports.origin(&self.draft.analysis.imports, index, map)?;
        if let Some(&known) = self.imports.maps.get(&origin) {
            return Some(known);
        }
        let mut imported = Map { layers: vec![origin], ..Map::default() };
        imported.layers.extend(self.imports.alterations.get(&origin).into_iter().flatten());
        let mut prototypes = Vec::new();
        for &(file, layer) in &imported.layers {
            let layer = &self.draft.analysis.tables_of(file).maps[layer];
            imported.is_open |= layer.is_open;
            imported.is_rewritten |= layer.is_rewritten;
            prototypes.extend(layer.prototypes.iter().filter_map(|&prototype| Some((file?, prototype))));
        }
        imported.is_open |= self.depth >= super::MAX_DEPTH || self.file.parse.is_malformed();
        let id = self.draft.analysis.maps.push(imported);
        self.imports.maps.insert(origin, id);
        if self.depth < super::MAX_DEPTH {
            self.depth += 1;
            let prototypes =
                prototypes.into_iter().filter_map(|(file, prototype)| self.import_map(file, prototype)).collect();
            self.draft.analysis.maps[id].prototypes = prototypes;
            self.depth -= 1;
        }
        Some(id)
    }

    pub(super) fn note_altered(&mut self) {
        let analysis = &mut self.draft.analysis;
        let is_altered =
            |map: &Map| map.is_open || map.is_rewritten || !map.members.is_empty() || !map.prototypes.is_empty();
        let altered = analysis.maps.iter().filter(|(_, map)| !map.layers.is_empty() && is_altered(map));
        analysis.exports.altered = altered.map(|(id, _)| id).collect();
    }
}
