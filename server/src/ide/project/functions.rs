//! Which code runs which, across files.

use std::{
    hash::{Hash, Hasher},
    sync::Arc,
};

use rant_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Name, identity, nesting};
use crate::analysis::{Callee, Def, DefId, DefKind, File, FileKey, FunctionId, Known, Role, Target};

/// A function's body, or a file's top level.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub file: &'a File,
    pub function: Option<FunctionId>,
}

/// A call or a require.
pub struct Site<'a> {
    pub frame: Frame<'a>,
    pub offset: TextSize,
    argument_count: Option<usize>,
}

/// A frame's file, and its function's range.
type Place<'a> = (&'a FileKey, Option<TextRange>);

#[derive(Default)]
pub struct Callers<'a> {
    files: &'a [Arc<File>],
    sites: FxHashMap<Place<'a>, Vec<Site<'a>>>,
    holders: FxHashMap<Place<'a>, Def<'a>>,
    /// The definitions that are used in another way than by a call that is known.
    handed_on: FxHashSet<(&'a FileKey, DefId)>,
    /// The names that some file looks for outside itself.
    borrowed: FxHashSet<&'a str>,
    has_lazy_parameters: bool,
}

impl<'a> Callers<'a> {
    pub fn new(files: &'a [Arc<File>]) -> Self {
        let mut callers = Self { files, ..Self::default() };
        for file in files {
            callers.add_sites(file);
            callers.add_uses(file);
            callers.holders.extend(holders(file).map(|(function, def)| ((&file.key, Some(function)), def)));
            let mut definitions = file.analysis.definitions.rows().iter();
            callers.has_lazy_parameters |= definitions.any(|def| def.is_lazy && def.kind == DefKind::Parameter);
        }
        callers
    }

    pub fn of(&self, frame: Frame<'a>) -> &[Site<'a>] {
        self.sites.get(&frame.place()).map_or(&[], Vec::as_slice)
    }

    /// Whether it may be run from other places than [`Self::of`] lists.
    pub fn escapes(&self, frame: Frame<'a>) -> bool {
        frame.function.is_some()
            && self.holders.get(&frame.place()).is_none_or(|&holder| {
                self.handed_on.contains(&identity(holder))
                    || self.borrowed.contains(&*holder.name)
                    || holder.kind == DefKind::Member && self.files.iter().any(|file| file.exposes(holder))
            })
    }

    /// Whether the code at `offset` may run later than its place in its frame says.
    pub fn is_deferred(&self, file: &File, offset: TextSize) -> bool {
        nesting::is_deferred(file, offset, self.has_lazy_parameters)
    }

    fn add_sites(&mut self, file: &'a File) {
        let mut add = |place, function, offset, argument_count| {
            self.sites.entry(place).or_default().push(Site { frame: Frame { file, function }, offset, argument_count });
        };
        for call in &file.analysis.calls {
            if let Some(place) = place_of(file.known(call.callee)) {
                add(place, call.function, call.range.end(), call.argument_count);
            }
        }
        for require in &file.analysis.requires {
            if let Some(key) = require.module.key() {
                add((key, None), file.own_def(require.definition).function, require.range.start(), None);
            }
        }
    }

    fn add_uses(&mut self, file: &'a File) {
        for reference in file.analysis.references.iter().filter(|reference| reference.role != Role::Write) {
            if !matches!(reference.target, Target::Defined(_) | Target::Library(_)) {
                self.borrowed.extend((!Name::used(file, reference).is_key).then(|| &file.text[reference.range]));
            }
            let called = place_of(file.known(reference.value)).filter(|_| reference.role == Role::Call);
            let reached = reference.reached().map(|reached| file.def(reached));
            self.handed_on.extend(reached.filter(|def| place_of(def.known()) != called).map(identity));
        }
    }
}

impl Site<'_> {
    pub fn may_omit(&self, position: Option<usize>) -> bool {
        self.argument_count.zip(position).is_none_or(|(count, position)| count <= position)
    }
}

impl<'a> Frame<'a> {
    fn place(self) -> Place<'a> {
        (&self.file.key, self.function.map(|id| self.file.analysis.functions[id].range))
    }
}

impl PartialEq for Frame<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.place() == other.place()
    }
}

impl Eq for Frame<'_> {}

impl Hash for Frame<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.place().hash(state);
    }
}

/// The range of each function that is written as a definition or as its value, with that definition.
pub fn holders(file: &File) -> impl Iterator<Item = (TextRange, Def<'_>)> {
    file.analysis.definitions.ids().map(|id| file.own_def(id)).filter_map(|def| match def.known().callee()? {
        Callee::Defined(home, function) if home.key == file.key && def.extent.contains_range(function.range) => {
            Some((function.range, def))
        }
        _ => None,
    })
}

fn place_of(value: Known<'_>) -> Option<Place<'_>> {
    match value.callee()? {
        Callee::Defined(file, function) => Some((&file.key, Some(function.range))),
        Callee::Library(_) => None,
    }
}
