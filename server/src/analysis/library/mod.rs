//! The standard library of each dialect, declared in the `.ranty` files beside this one.

mod reader;
mod successor;

use std::sync::OnceLock;

use rant_syntax::{Dialect, ast::Varity};

pub use self::successor::successor;

/// The text of the declaration files, one for each topic.
pub const DECLARATIONS: [&str; 10] = [
    include_str!("blocks.ranty"),
    include_str!("formatting.ranty"),
    include_str!("general.ranty"),
    include_str!("lists.ranty"),
    include_str!("logic.ranty"),
    include_str!("maps.ranty"),
    include_str!("maths.ranty"),
    include_str!("random.ranty"),
    include_str!("text.ranty"),
    include_str!("types.ranty"),
];

/// Every global that one dialect's engine defines.
#[derive(Debug)]
pub struct Library {
    entries: Vec<Entry>,
}

impl Library {
    pub fn of(dialect: Dialect) -> &'static Library {
        static LIBRARIES: [OnceLock<Library>; Dialect::ALL.len()] = [const { OnceLock::new() }; Dialect::ALL.len()];
        LIBRARIES[dialect as usize].get_or_init(|| Self::load(dialect))
    }

    pub fn get(&self, name: &str) -> Option<&Entry> {
        let index = self.entries.binary_search_by_key(&name, |entry| entry.name).ok()?;
        Some(&self.entries[index])
    }

    /// Sorted by name.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    fn load(dialect: Dialect) -> Self {
        let mut entries: Vec<_> = DECLARATIONS.iter().flat_map(|source| reader::read(source, dialect)).collect();
        entries.sort_unstable_by_key(|entry| entry.name);
        Self { entries }
    }
}

/// A function or a constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: &'static str,
    /// Markdown, on one line.
    pub doc: String,
    /// `None` for a constant.
    pub parameters: Option<Vec<Parameter>>,
    /// A function's result, or a constant's own type.
    pub returns: Type,
    pub effects: Effects,
}

impl Entry {
    /// The least and the most arguments that the engine accepts; `None` for a constant.
    pub fn argument_range(&self) -> Option<(usize, Option<usize>)> {
        let parameters = self.parameters.as_ref()?;
        let varities = || parameters.iter().map(|parameter| parameter.varity);
        let least = varities().filter(|varity| matches!(varity, Varity::Required | Varity::Plus)).count();
        let unbounded = varities().any(|varity| matches!(varity, Varity::Star | Varity::Plus));
        Some((least, (!unbounded).then_some(parameters.len())))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub name: &'static str,
    pub varity: Varity,
    pub modes: Option<Modes>,
}

/// The words that mean something to a parameter. It may take other types too, as `rep` takes a number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modes {
    pub words: Vec<&'static str>,
    /// ASCII case only.
    pub ignore_case: bool,
    /// Any other string fails at run time.
    pub closed: bool,
}

/// What a result always is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Type {
    #[default]
    Unknown,
    /// Never prints anything.
    Nothing,
    Text,
    Int,
    Float,
    /// An int or a float.
    Number,
    Bool,
    List,
    Tuple,
    Map,
    Range,
    Function,
    Selector,
}

/// What a call does besides printing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    /// Is there to affect the next block.
    pub sets_attribute: bool,
    /// Can decide which element of the next block runs.
    pub selects: bool,
    /// Can make the next block a repeater.
    pub repeats: bool,
    /// Changes its first argument in place.
    pub mutates_first: bool,
    /// Neither changes, keeps, returns nor calls anything that it is given, nor any part of it.
    pub reads_only: bool,
}
