//! Resolves names by walking the tree in the order in which the engine runs it, with the engine's own scopes.

mod access;
mod call;
mod callers;
mod function;
mod modules;
mod replay;
mod scopes;
mod unbound;
mod walk;

use std::ops::Range;

use rant_syntax::{NameId, ScopeStack, TextRange, ast::AstNode};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    File, FileKey,
    flow::{Draft, Expr},
    ids::{DefId, FrameId, FunctionId, RefId, ScopeId, Table},
    library::Library,
    tables::*,
    values,
};

/// `file` has its tree but no analysis yet. `require` finds the module for a path.
pub fn analyse(file: &File, prelude: Module, require: &mut dyn FnMut(&str) -> Module) -> Analysis {
    let mut resolver = Resolver::new(file, require);
    resolver.import_prelude(prelude);
    let program = file.parse.program();
    let printed = resolver.scoped(file.parse.root().range(), |resolver| resolver.sequence(program));
    resolver.draft.flow.result = resolver.jumped.result(printed, program.range());
    resolver.resolve_unbound();
    let evaluated = values::evaluate(file, &mut resolver.draft);
    resolver.resolve_callers(&evaluated.leaving);
    finish(resolver.draft, &evaluated.defining)
}

struct Resolver<'a> {
    file: &'a File,
    library: &'static Library,
    require: &'a mut dyn FnMut(&str) -> Module,
    draft: Draft<'a>,
    /// Maps names to places in `bindings`.
    stack: ScopeStack<'a, usize>,
    scope: ScopeId,
    frame: Option<FrameId>,
    frames: Table<FrameId, Frame>,
    /// One for each of the analysis's bindings.
    slots: Vec<Slot>,
    lookups: Table<RefId, Option<Lookup>>,
    steps: Vec<replay::Step>,
    captures: FxHashSet<(FrameId, NameId)>,
    /// Definitions in a frame's own scope, with what the frame might have captured under their name.
    over_captures: Vec<(DefId, FrameId, NameId, Option<DefRef>)>,
    /// Such a definition may land in, or trade places with one in, the scopes of a caller.
    descoped_in_frames: FxHashSet<NameId>,
    /// The first reference after code that the analysis cannot see.
    unseen_from: Option<RefId>,
    has_computed_names: bool,
    /// Globals that are defined in the program's own scope, and so whatever happens.
    certain_globals: FxHashSet<DefId>,
    frame_of: FxHashMap<FunctionId, FrameId>,
    import_places: FxHashMap<FileKey, u16>,
    /// Made when first needed, after the walk.
    bindings_by_name: Option<unbound::BindingsByName>,
    /// The open scopes that may run any number of times, outermost first.
    forks: Vec<Fork>,
    /// An attribute has been set that the next block will take.
    has_attributes: bool,
    /// The `@return` in the innermost function.
    jumped: function::Jumped,
    /// The parts of the sequences being walked.
    parts: Vec<Expr>,
}

/// A function's body or a lazy value. It runs on top of scopes other than those that it is written in.
struct Frame {
    kind: FrameKind,
    parent: Option<FrameId>,
    /// The innermost function's frame, which may be this one.
    function: Option<(FrameId, FunctionId)>,
    range: TextRange,
    steps: Range<usize>,
    /// The height of its own scope.
    base: usize,
    first_definition: DefId,
    /// What it defines in its caller's scopes.
    leaks: Vec<Leak>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FrameKind {
    Function(FunctionId),
    /// With the variable that it is the value of, unless it is an argument.
    Lazy(Option<DefId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Leak {
    name: NameId,
    definition: DefRef,
    skipped: usize,
    is_conditional: bool,
}

/// The resolver's side of a [`Binding`].
struct Slot {
    name: NameId,
    /// It may not have been made, and what it hides may then be reached.
    is_conditional: bool,
    /// The binding that it replaced in the same scope.
    previous: Option<usize>,
}

#[derive(Clone, Copy)]
struct Fork {
    height: usize,
    /// The first reference that a later round of a repeater could reach again.
    loop_start: Option<RefId>,
}

#[derive(Clone, Copy)]
struct Lookup {
    name: NameId,
    frame: Option<FrameId>,
    /// The first definition that had not yet been made.
    next_definition: DefId,
    /// The function that captures the name.
    captor: Option<FrameId>,
    outcome: Outcome,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Found,
    /// Found outside the function, with this frame in between, which passes it on only if it captures it too.
    Relayed(FrameId),
    /// Found inside the function, where the compiler does not see it.
    Untracked,
    NotFound,
    /// The carets leave the frame, or find nothing in it. `lexical` is what the frame would capture.
    Left {
        skipped: Option<usize>,
        lexical: Option<DefRef>,
    },
}

impl<'a> Resolver<'a> {
    fn new(file: &'a File, require: &'a mut dyn FnMut(&str) -> Module) -> Self {
        let mut draft = Draft::default();
        let scope =
            draft.analysis.scopes.push(Scope { range: file.parse.root().range(), parent: None, height: 0, floor: 0 });
        Self {
            file,
            library: Library::of(file.dialect),
            require,
            draft,
            stack: ScopeStack::default(),
            scope,
            frame: None,
            frames: Table::default(),
            slots: Vec::new(),
            lookups: Table::default(),
            steps: Vec::new(),
            captures: FxHashSet::default(),
            over_captures: Vec::new(),
            descoped_in_frames: FxHashSet::default(),
            unseen_from: None,
            has_computed_names: false,
            certain_globals: FxHashSet::default(),
            frame_of: FxHashMap::default(),
            import_places: FxHashMap::default(),
            bindings_by_name: None,
            forks: Vec::new(),
            has_attributes: false,
            jumped: function::Jumped::default(),
            parts: Vec::new(),
        }
    }

    fn note_unseen_names(&mut self) {
        self.draft.analysis.has_unseen_names = true;
        let loop_start = self.forks.iter().find_map(|fork| fork.loop_start);
        self.unseen_from.get_or_insert(loop_start.unwrap_or(self.draft.references.next_id()));
    }

    fn function_around(&self, frame: Option<FrameId>) -> Option<(FrameId, FunctionId)> {
        self.frames[frame?].function
    }

    fn function(&self) -> Option<FunctionId> {
        self.function_around(self.frame).map(|(_, function)| function)
    }
}

/// `defining` are the writes that turned out to define a key.
fn finish(draft: Draft<'_>, defining: &FxHashSet<RefId>) -> Analysis {
    let mut analysis = draft.analysis;
    let mut ids = draft.references.ids();
    analysis.references = draft.references.into_rows();
    analysis.references.retain(|_| ids.next().is_some_and(|id| !defining.contains(&id)));
    analysis.references.sort_by_cached_key(|reference| reference.range.start());
    analysis.calls = draft.calls.into_rows();
    analysis.calls.sort_by_cached_key(|call| call.range.start());
    analysis.by_position = analysis.definitions.ids().collect();
    analysis.by_position.sort_by_cached_key(|&id| analysis.definitions[id].range.start());
    for reference in analysis.references.iter().filter(|reference| reference.role != Role::Write) {
        for id in reference.reached().filter_map(DefRef::in_this_file) {
            analysis.definitions[id].is_read = true;
        }
    }
    analysis
}
