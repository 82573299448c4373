//! What the analysis of one file found. Every rule and feature reads these tables, and resolves nothing itself.

use std::sync::Arc;

use rant_syntax::{
    TextRange, TextSize,
    ast::{Reach, Varity},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    File, FileKey,
    ids::{DefId, FunctionId, MapId, ScopeId, Table},
    library::{Entry, Type},
};

#[derive(Debug, Default)]
pub struct Analysis {
    /// In the order in which they take effect, members among them.
    pub definitions: Table<DefId, Definition>,
    /// In source order.
    pub references: Vec<Reference>,
    /// Each step of each call, in source order.
    pub calls: Vec<Call>,
    pub functions: Table<FunctionId, Function>,
    pub requires: Vec<Require>,
    /// The reads, writes and calls with carets that stay within their function.
    pub descopes: Vec<Descope>,
    /// The writes to a key, index or slice.
    pub item_writes: Vec<ItemWrite>,
    /// What the program prints, which is its value as a module.
    pub result: Value,
    /// The prelude and every module, also those of modules.
    pub imports: Vec<Arc<File>>,
    /// Some names may be defined or used where the analysis cannot see: by a computed `[require]`, a module that
    /// cannot be read, or a computed name.
    pub has_unseen_names: bool,
    pub(super) by_position: Vec<DefId>,
    pub(super) scopes: Table<ScopeId, Scope>,
    pub(super) bindings: Vec<Binding>,
    pub(super) maps: Table<MapId, Map>,
    pub(super) exports: Exports,
}

#[derive(Debug)]
pub struct Definition {
    pub name: Box<str>,
    /// The name as written. For a module without an alias it lies inside the path, and a quoted key has its quotes.
    pub range: TextRange,
    /// The whole definition, without an accessor's angle brackets.
    pub extent: TextRange,
    pub kind: DefKind,
    pub reach: Reach,
    pub is_constant: bool,
    pub is_lazy: bool,
    pub is_text: bool,
    /// A key written as `(:: <name>)`, so that a reference has the same range.
    pub is_shorthand: bool,
    /// Something in this file may read or call it.
    pub is_read: bool,
    /// The function that it stands in.
    pub function: Option<FunctionId>,
    /// What it hides in an outer scope.
    pub shadows: Option<Target>,
    /// What it certainly takes the place of in its own scope. What a function captures lies in the body's scope.
    pub replaces: Option<Target>,
    /// What it holds at any time, all assignments considered.
    pub value: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefKind {
    Variable,
    /// Written as `[$name] {…}`.
    Function,
    Parameter,
    /// The name after `@edit`.
    Edit,
    Module,
    /// A map's key, defined by its first write.
    Member,
}

/// A use of a variable, or of a key after a slash.
#[derive(Debug)]
pub struct Reference {
    /// The name alone.
    pub range: TextRange,
    pub role: Role,
    pub reach: Reach,
    pub has_fallback: bool,
    /// For a key, what it is looked up in.
    pub owner: Option<Value>,
    pub target: Target,
    /// What else it may reach, the likeliest first.
    pub others: Vec<DefRef>,
    /// The function that it stands in.
    pub function: Option<FunctionId>,
    pub value: Value,
}

/// Each name of a path but the last is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Read,
    Write,
    /// With `+=` or the like.
    Update,
    Call,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Defined(DefRef),
    Library(&'static Entry),
    /// One of the configuration's `host.globals`.
    Host,
    /// It is looked up in the scopes of whoever calls the function. `others` has what the known calls would find.
    Caller,
    /// Known only at run time.
    Unknown,
    /// This definition is meant, but is out of reach when the function around the reference is created.
    Early(DefRef),
    /// Nothing in this file, its modules or the configuration defines it. A file that requires this one still may.
    Missing,
}

#[derive(Debug)]
pub struct Call {
    /// The step, without brackets.
    pub range: TextRange,
    /// The last name of its path.
    pub name: Option<TextRange>,
    pub callee: Value,
    /// With a piped value. `None` if a spread decides.
    pub argument_count: Option<usize>,
    /// A piped value comes before the written arguments.
    pub is_piped_into: bool,
    /// The function that it stands in.
    pub function: Option<FunctionId>,
}

#[derive(Debug)]
pub struct Function {
    pub range: TextRange,
    /// The last name of its path; `None` for a lambda.
    pub name: Option<TextRange>,
    pub parameters: Vec<Parameter>,
    pub parent: Option<FunctionId>,
    pub is_text: bool,
    pub result: Value,
}

#[derive(Debug)]
pub struct Parameter {
    pub definition: DefId,
    pub varity: Varity,
    pub default: Option<TextRange>,
}

/// `@require`, or `[require]` with a literal path.
#[derive(Debug)]
pub struct Require {
    pub request: String,
    /// The path as written, with its quotes.
    pub range: TextRange,
    pub definition: DefId,
    pub module: Module,
    /// It runs whenever the program does: not in a function, nor in one of several choices.
    pub is_certain: bool,
}

/// What a request for a module leads to.
#[derive(Clone, Debug)]
pub enum Module {
    Loaded(Arc<File>),
    /// The file is there, but cannot be read, or leads back to the one that asks for it.
    Opaque(FileKey),
    Missing,
}

#[derive(Debug)]
pub struct Descope {
    pub name: TextRange,
    pub carets: TextRange,
    /// What the name reaches without carets, unless that is global.
    pub nearest: Option<DefId>,
    pub reaches_nearest: bool,
    /// The fewest carets that pass `nearest`, if something lies beyond it.
    pub carets_past_nearest: Option<usize>,
}

#[derive(Debug)]
pub struct ItemWrite {
    pub path: TextRange,
    /// What the last step of the path writes into.
    pub owner: Value,
}

/// Means something only together with the file whose tables hold it: see [`File::known`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    pub(super) shape: Shape,
    /// Otherwise it is a good guess: enough to navigate by, not to warn.
    pub(super) is_sure: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Shape {
    #[default]
    Unknown,
    Of(Type),
    Literal(Type, FileIndex, TextRange),
    Map(MapId),
    Function(FileIndex, FunctionId),
    Library(&'static Entry),
}

/// A definition in this file or in one of its imports: see [`File::def`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DefRef {
    pub(super) file: FileIndex,
    pub(super) id: DefId,
}

/// A place in `imports`, or `None` for the file itself.
pub(super) type FileIndex = Option<u16>;

/// Only the scopes that hold more than plain text are recorded.
#[derive(Debug)]
pub(super) struct Scope {
    pub range: TextRange,
    pub parent: Option<ScopeId>,
    /// The program's own is 1.
    pub height: usize,
    /// The height of the innermost function body or lazy value, which no caret can be known to leave.
    pub floor: usize,
}

/// A definition's presence in a scope. One that leaves its function has a binding at each call.
#[derive(Debug)]
pub(super) struct Binding {
    pub definition: DefRef,
    pub scope: ScopeId,
    pub from: TextSize,
}

/// All the maps that one literal makes.
#[derive(Debug, Default)]
pub(super) struct Map {
    /// The keys that this file defines.
    pub members: FxHashMap<Box<str>, DefId>,
    /// The same map in other files: first where its literal stands, then where it is changed.
    pub layers: Vec<(FileIndex, MapId)>,
    pub prototypes: Vec<MapId>,
    /// It may have keys and values that the analysis does not see.
    pub is_open: bool,
    /// The spelling of its keys may reach the output.
    pub is_observed: bool,
    /// This file assigns to a key that another defines.
    pub is_rewritten: bool,
    pub is_exported: bool,
}

/// What a file does to those that require it, besides giving them its result.
#[derive(Debug, Default)]
pub(super) struct Exports {
    pub globals: FxHashMap<Box<str>, Vec<DefId>>,
    /// Definitions that descope out of the program, with how many more scopes they skip.
    pub descoped: Vec<(DefId, usize)>,
    /// Names that its functions define in their callers' scopes.
    pub leaked: FxHashSet<Box<str>>,
    /// Names that it looks for outside itself.
    pub borrowed: FxHashSet<Box<str>>,
    /// Other files' maps that it changes.
    pub altered: Vec<MapId>,
}

impl DefRef {
    pub(super) fn own(id: DefId) -> Self {
        Self { file: None, id }
    }

    /// `None` for a definition in another file.
    pub fn in_this_file(self) -> Option<DefId> {
        self.file.is_none().then_some(self.id)
    }
}

impl Module {
    pub fn key(&self) -> Option<&FileKey> {
        match self {
            Self::Loaded(file) => Some(&file.key),
            Self::Opaque(key) => Some(key),
            Self::Missing => None,
        }
    }
}
