//! Where values come from and go to, as the walk over the tree records it for the later passes.

use std::{borrow::Cow, ops::Range};

use rant_syntax::{TextRange, ast::Reach};
use rustc_hash::FxHashMap;

use super::{
    ids::{CallId, DefId, FunctionId, RefId, Table},
    library::Type,
    tables::*,
};

/// The tables while they are being filled.
#[derive(Default)]
pub(super) struct Draft<'a> {
    pub analysis: Analysis,
    pub references: Table<RefId, Reference>,
    pub calls: Table<CallId, Call>,
    pub flow: Flow<'a>,
}

#[derive(Default)]
pub(super) struct Flow<'a> {
    pub initial: Table<DefId, Expr>,
    /// For each reference to a key, what it is looked up in.
    pub owners: Table<RefId, Option<Expr>>,
    pub callees: Table<CallId, Expr>,
    pub results: Table<FunctionId, Expr>,
    pub result: Expr,
    pub variable_writes: Vec<(RefId, Expr)>,
    pub member_writes: Vec<MemberWrite<'a>>,
    pub item_writes: Vec<(TextRange, Expr)>,
    /// The arguments that may be maps, with their position where it is known.
    pub arguments: Vec<(CallId, Option<usize>, Expr)>,
    /// The arguments of calls to functions that are known by name, with their parameters.
    pub given: Vec<(DefId, Expr)>,
    pub uses: Vec<(Use, Expr)>,
    /// The parts of each [`Expr::Joined`].
    pub parts: Vec<Expr>,
    pub joins: Vec<Range<usize>>,
    /// For a call to a variable, the global that it reaches if the variable holds no function.
    pub call_fallbacks: FxHashMap<RefId, Target>,
    /// Definitions that may be read or written through names that have no single target.
    pub loose: Vec<DefId>,
}

/// How to find a value once all names are resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expr {
    Known(Shape),
    /// A value in another file's tables.
    Module(u16),
    Access(RefId),
    Result(CallId),
    /// Several things printed one after the other, of which some may print nothing.
    Joined {
        start: u32,
        end: u32,
    },
}

pub(super) struct MemberWrite<'a> {
    pub reference: RefId,
    pub name: Cow<'a, str>,
    pub extent: TextRange,
    pub value: Expr,
}

/// What happens to a value that is not followed further.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Use {
    /// Anything may be done to it and to all that it holds.
    Escape,
    /// It is looked at, with all that it holds.
    Observe,
    /// It is read with a computed key.
    ComputedRead,
    /// It is written with a computed key.
    ComputedWrite,
}

impl Default for Expr {
    fn default() -> Self {
        Self::UNKNOWN
    }
}

impl Expr {
    pub const UNKNOWN: Self = Self::Known(Shape::Unknown);
    pub const NOTHING: Self = Self::of(Type::Nothing);

    pub const fn of(kind: Type) -> Self {
        Self::Known(Shape::Of(kind))
    }

    pub fn literal(kind: Type, range: TextRange) -> Self {
        Self::Known(Shape::Literal(kind, None, range))
    }

    /// The type, if no name has to be resolved to tell.
    pub fn evident_type(self) -> Option<Type> {
        match self {
            Self::Known(Shape::Of(kind) | Shape::Literal(kind, ..)) => Some(kind),
            _ => None,
        }
    }

    pub fn may_be_map(self) -> bool {
        matches!(self, Self::Known(Shape::Map(_))) || !matches!(self, Self::Known(_))
    }
}

impl Flow<'_> {
    pub fn record(&mut self, usage: Use, value: Expr) {
        if value.may_be_map() {
            self.uses.push((usage, value));
        }
    }
}

impl Draft<'_> {
    pub fn add_definition(&mut self, definition: Definition, initial: Expr) -> DefId {
        self.flow.initial.push(initial);
        self.analysis.definitions.push(definition)
    }
}

impl Definition {
    pub(super) fn new(kind: DefKind, name: &str, range: TextRange, extent: TextRange) -> Self {
        Self {
            name: name.into(),
            range,
            extent,
            kind,
            reach: Reach::Local,
            is_constant: false,
            is_lazy: false,
            is_text: false,
            is_shorthand: false,
            is_read: false,
            function: None,
            shadows: None,
            replaces: None,
            value: Value::default(),
        }
    }
}
