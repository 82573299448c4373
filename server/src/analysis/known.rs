//! Definitions and values together with the file that they belong to.

use std::ops::Deref;

use rant_syntax::{TextRange, ast::Varity};

use super::{
    File,
    ids::DefId,
    library::{Entry, Type},
    tables::*,
};

/// A definition in any file.
#[derive(Clone, Copy, Debug)]
pub struct Def<'a> {
    pub file: &'a File,
    pub id: DefId,
}

/// What is known of a value.
#[derive(Clone, Copy, Debug)]
pub struct Known<'a> {
    file: &'a File,
    value: Value,
}

#[derive(Clone, Copy, Debug)]
pub enum Callee<'a> {
    Defined(&'a File, &'a Function),
    Library(&'static Entry),
}

impl File {
    pub fn def(&self, definition: DefRef) -> Def<'_> {
        Def { file: self.import(definition.file), id: definition.id }
    }

    pub fn own_def(&self, id: DefId) -> Def<'_> {
        Def { file: self, id }
    }

    /// `value` must come from this file's tables.
    pub fn known(&self, value: Value) -> Known<'_> {
        Known { file: self, value }
    }

    /// Whether the spelling of a key may reach this file's output, or the key may be used where the analysis cannot
    /// see: its map is printed, passed on, or read with a computed key.
    pub fn exposes(&self, member: Def<'_>) -> bool {
        let analysis = &self.analysis;
        let holds = |map| analysis.members_named(map, &member.name).any(|held| self.def(held) == member);
        analysis.maps.iter().any(|(id, map)| map.is_observed && holds(id))
    }

    fn import(&self, index: FileIndex) -> &Self {
        index.map_or(self, |index| &self.analysis.imports[usize::from(index)])
    }
}

impl<'a> Def<'a> {
    pub fn get(self) -> &'a Definition {
        &self.file.analysis.definitions[self.id]
    }

    pub fn known(self) -> Known<'a> {
        self.file.known(self.value)
    }
}

impl Deref for Def<'_> {
    type Target = Definition;

    fn deref(&self) -> &Definition {
        self.get()
    }
}

impl PartialEq for Def<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && (std::ptr::eq(self.file, other.file) || self.file.key == other.file.key)
    }
}

impl Eq for Def<'_> {}

impl<'a> Known<'a> {
    /// Otherwise it is a good guess: enough to navigate by, not to warn.
    pub fn is_sure(self) -> bool {
        self.value.is_sure
    }

    pub fn sure(self) -> Option<Self> {
        self.is_sure().then_some(self)
    }

    pub fn kind(self) -> Type {
        self.value.kind()
    }

    /// Where the value is written out, for a number, a boolean, plain text, a list or a tuple.
    pub fn literal(self) -> Option<(&'a File, TextRange)> {
        match self.value.shape {
            Shape::Literal(_, file, range) => Some((self.file.import(file), range)),
            _ => None,
        }
    }

    pub fn callee(self) -> Option<Callee<'a>> {
        match self.value.shape {
            Shape::Function(file, function) => {
                let file = self.file.import(file);
                Some(Callee::Defined(file, &file.analysis.functions[function]))
            }
            Shape::Library(entry) => Some(Callee::Library(entry)),
            _ => None,
        }
    }

    /// A map's known keys, its own and those that it inherits, the nearest first.
    pub fn members(self) -> Vec<Def<'a>> {
        let Shape::Map(map) = self.value.shape else { return Vec::new() };
        let analysis = &self.file.analysis;
        let mut members = Vec::new();
        let mut passed: Vec<&Map> = Vec::new();
        for (file, layer) in analysis.lineage(map).flat_map(|map| analysis.layers(map)) {
            let is_hidden = |name: &str| passed.iter().any(|nearer| nearer.members.contains_key(name));
            let mut ids: Vec<_> =
                layer.members.iter().filter(|(name, _)| !is_hidden(name)).map(|(_, &id)| id).collect();
            ids.sort_unstable();
            members.extend(ids.into_iter().map(|id| self.file.def(DefRef { file, id })));
            passed.push(layer);
        }
        members
    }

    pub fn member(self, name: &str) -> Option<Def<'a>> {
        let Shape::Map(map) = self.value.shape else { return None };
        self.file.analysis.members_named(map, name).next().map(|member| self.file.def(member))
    }

    /// Whether `dependent`, which requires this value's file, may give the map a key of this name.
    pub fn may_gain_member(self, name: &str, dependent: &File) -> bool {
        let Shape::Map(map) = self.value.shape else { return false };
        let identity = |file: &File, id| {
            let (origin, id) = file.analysis.maps[id].layers.first().copied().unwrap_or((None, id));
            (file.import(origin).key.clone(), id)
        };
        let lineage: Vec<_> = self.file.analysis.lineage(map).map(|map| identity(self.file, map)).collect();
        let analysis = &dependent.analysis;
        let mut altered =
            analysis.exports.altered.iter().filter(|&&altered| lineage.contains(&identity(dependent, altered)));
        altered.any(|&altered| !analysis.is_closed(altered) || analysis.members_named(altered, name).next().is_some())
    }
}

impl<'a> Callee<'a> {
    pub fn parameters(self) -> Vec<(&'a str, Varity)> {
        match self {
            Self::Defined(file, function) => {
                let name = |parameter: &Parameter| &*file.analysis.definitions[parameter.definition].name;
                function.parameters.iter().map(|parameter| (name(parameter), parameter.varity)).collect()
            }
            Self::Library(entry) => entry.parameters.iter().flatten().map(|each| (each.name, each.varity)).collect(),
        }
    }
}

impl Target {
    /// The definition that is reached, or meant.
    pub fn definition(self) -> Option<DefRef> {
        match self {
            Self::Defined(definition) | Self::Early(definition) => Some(definition),
            _ => None,
        }
    }
}

impl Reference {
    pub fn definition(&self) -> Option<DefRef> {
        self.target.definition()
    }

    /// Every definition that it may reach, the likeliest first.
    pub fn reached(&self) -> impl Iterator<Item = DefRef> {
        self.definition().into_iter().chain(self.others.iter().copied())
    }
}
