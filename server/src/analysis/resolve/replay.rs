//! Goes through the program's steps as a run would, into each known call, to see what the names reach whose meaning
//! depends on the caller. Every choice of every block is taken, once.

use std::ops::Range;

use rant_syntax::{
    Dialect, NameId, ScopeStack,
    ast::{Reach, Varity},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{FrameKind, Resolver, scopes::MAX_ALTERNATIVES};
use crate::analysis::{
    flow::Expr,
    ids::{CallId, FrameId, RefId},
    library::Type,
    tables::*,
};

const MAX_CALL_DEPTH: usize = 64;
/// Calls multiply, so the replay stops after this many times the program's steps, plus an allowance for small ones.
const ROUNDS: usize = 4;
const ALLOWANCE: usize = 50_000;

#[derive(Clone, Copy)]
pub(super) enum Step {
    Open,
    Close,
    Define(NameId, DefRef, Reach),
    Refer(RefId),
    /// The frame's own steps follow.
    Create(FrameId),
    Call(CallId),
}

/// What each reference reached, in the order of the runs.
pub(super) type Observed = FxHashMap<RefId, Vec<DefRef>>;

struct Replay<'r, 'a> {
    resolver: &'r Resolver<'a>,
    /// The only names that are followed.
    names: &'r FxHashSet<NameId>,
    stack: ScopeStack<'a, DefRef>,
    globals: FxHashMap<NameId, DefRef>,
    /// What each frame captured when it was last created.
    closures: FxHashMap<FrameId, Vec<(NameId, DefRef)>>,
    /// The lazy variables that have not been read yet.
    unforced: FxHashMap<DefRef, FrameId>,
    running: Vec<FrameId>,
    entered: FxHashSet<FrameId>,
    /// The frames whose run can make a difference.
    relevant: FxHashSet<FrameId>,
    budget: usize,
    observed: Observed,
}

impl Resolver<'_> {
    pub(super) fn replay(&self, names: &FxHashSet<NameId>) -> Observed {
        let mut replay = Replay {
            resolver: self,
            names,
            stack: self.stack.with_same_names(),
            globals: FxHashMap::default(),
            closures: FxHashMap::default(),
            unforced: FxHashMap::default(),
            running: Vec::new(),
            entered: FxHashSet::default(),
            relevant: self.relevant_frames(names),
            budget: self.steps.len() * ROUNDS + ALLOWANCE,
            observed: Observed::default(),
        };
        replay.run(0..self.steps.len(), &[]);
        // What no known call reaches may still call something itself.
        replay.stack.open();
        for frame in self.frames.ids() {
            if !replay.entered.contains(&frame) {
                replay.stack.open();
                replay.enter(frame, None);
                replay.stack.close(drop);
            }
        }
        replay.observed
    }

    /// Those that use one of the names, and those that create or may run one that does.
    fn relevant_frames(&self, names: &FxHashSet<NameId>) -> FxHashSet<FrameId> {
        let (mut unvisited, mut callers) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        let mut open: Vec<FrameId> = Vec::new();
        for (index, &step) in self.steps.iter().enumerate() {
            while open.pop_if(|frame| self.frames[*frame].steps.end <= index).is_some() {}
            let (current, name) = (open.last().copied(), self.name_in(step));
            unvisited.extend(current.filter(|_| name.is_some_and(|name| names.contains(&name))));
            match step {
                Step::Create(frame) => open.push(frame),
                Step::Call(call) => {
                    callers.entry(self.frame_called(self.draft.calls[call].callee)).or_default().extend(current)
                }
                _ => {}
            }
        }
        let mut relevant = FxHashSet::default();
        while let Some(frame) = unvisited.pop() {
            if relevant.insert(frame) {
                unvisited
                    .extend(self.frames[frame].parent.iter().chain(callers.get(&Some(frame)).into_iter().flatten()));
            }
        }
        relevant
    }

    fn name_in(&self, step: Step) -> Option<NameId> {
        match step {
            Step::Define(name, ..) => Some(name),
            Step::Refer(id) => Some(self.lookups[id]?.name),
            _ => None,
        }
    }

    fn frame_called(&self, callee: Value) -> Option<FrameId> {
        match callee.shape {
            Shape::Function(None, function) => self.frame_of.get(&function).copied(),
            _ => None,
        }
    }
}

impl Replay<'_, '_> {
    /// `omitted` are the parameters that get no argument.
    fn run(&mut self, mut steps: Range<usize>, omitted: &[DefRef]) {
        while let Some(index) = steps.next() {
            self.budget = self.budget.saturating_sub(1);
            match self.resolver.steps[index] {
                Step::Open => self.stack.open(),
                Step::Close => self.stack.close(drop),
                Step::Define(name, definition, reach)
                    if self.names.contains(&name) && !omitted.contains(&definition) =>
                {
                    self.define(name, definition, reach);
                }
                Step::Define(..) => {}
                Step::Refer(id) => self.refer(id),
                Step::Create(frame) => {
                    self.create(frame);
                    steps.start = self.resolver.frames[frame].steps.end;
                }
                Step::Call(call) => self.call(call),
            }
        }
    }

    fn define(&mut self, name: NameId, definition: DefRef, reach: Reach) {
        match reach {
            Reach::Global => self.globals.insert(name, definition),
            _ => self.stack.define(name, definition, reach.carets()),
        };
    }

    fn visible(&self, name: NameId, reach: Reach) -> impl Iterator<Item = DefRef> {
        let locals = self.stack.visible(name, reach.carets()).filter(move |_| reach != Reach::Global);
        let global = self.globals.get(&name).copied();
        // Before Ranty, defining a global anew assigns to it, also for the functions that have captured it.
        let is_reassigned = |captured: DefRef| {
            let definitions = &self.resolver.draft.analysis.definitions;
            self.resolver.file.dialect != Dialect::Ranty
                && captured.in_this_file().is_some_and(|id| definitions[id].reach == Reach::Global)
        };
        locals.map(move |(_, local)| global.filter(|_| is_reassigned(local)).unwrap_or(local)).chain(global)
    }

    /// A call passes over what is no function, and may pass over what is unknown.
    fn look_up(&self, name: NameId, reference: &Reference) -> Vec<DefRef> {
        let mut reached = Vec::new();
        for definition in self.visible(name, reference.reach) {
            let kind = if reference.role == Role::Call { self.value(definition).kind() } else { Type::Function };
            reached.extend(matches!(kind, Type::Function | Type::Unknown).then_some(definition));
            if kind == Type::Function {
                break;
            }
        }
        reached
    }

    /// Only this file's, whose numbers mean something here.
    fn value(&self, definition: DefRef) -> Value {
        definition.in_this_file().map_or(Value::default(), |id| self.resolver.draft.analysis.definitions[id].value)
    }

    fn refer(&mut self, id: RefId) {
        let (reference, Some(lookup)) = (&self.resolver.draft.references[id], self.resolver.lookups[id]) else {
            return;
        };
        let mut reached = reference.definition();
        if self.names.contains(&lookup.name) {
            let found = self.look_up(lookup.name, reference);
            reached = found.first().copied();
            let observed = self.observed.entry(id).or_default();
            for definition in found {
                observed.extend(
                    (observed.len() < MAX_ALTERNATIVES && !observed.contains(&definition)).then_some(definition),
                );
            }
        }
        if let Some(frame) =
            reached.and_then(|reached| self.unforced.remove(&reached)).filter(|_| reference.role != Role::Write)
        {
            self.enter(frame, None);
        }
    }

    fn create(&mut self, frame: FrameId) {
        if !self.relevant.contains(&frame) || self.budget == 0 {
            return;
        }
        self.budget = self.budget.saturating_sub(self.names.len());
        let kind = self.resolver.frames[frame].kind;
        let capture = |&name: &NameId| match kind {
            FrameKind::Function(_) if !self.resolver.captures.contains(&(frame, name)) => None,
            FrameKind::Function(_) => Some((name, self.visible(name, Reach::Local).next()?)),
            FrameKind::Lazy(_) => Some((name, self.stack.visible(name, 0).next()?.1)),
        };
        self.closures.insert(frame, self.names.iter().filter_map(capture).collect());
        match kind {
            FrameKind::Lazy(Some(variable)) => drop(self.unforced.insert(DefRef::own(variable), frame)),
            FrameKind::Lazy(None) => self.enter(frame, None),
            FrameKind::Function(_) => {}
        }
    }

    fn call(&mut self, id: CallId) {
        let call = &self.resolver.draft.calls[id];
        let observed = match self.resolver.draft.flow.callees[id] {
            Expr::Access(reference) => self.observed.get(&reference).and_then(|observed| observed.last()),
            _ => None,
        };
        if let Some(frame) = self.resolver.frame_called(observed.map_or(call.callee, |&observed| self.value(observed)))
        {
            self.enter(frame, call.argument_count);
        }
    }

    fn enter(&mut self, frame: FrameId, argument_count: Option<usize>) {
        let is_spent = self.budget == 0 || self.running.len() == MAX_CALL_DEPTH;
        let Some(closure) = self.closures.get(&frame).filter(|_| !is_spent && !self.running.contains(&frame)) else {
            return;
        };
        self.stack.open();
        for &(name, definition) in closure {
            self.stack.define(name, definition, 0);
        }
        self.entered.insert(frame);
        self.running.push(frame);
        let steps = &self.resolver.frames[frame].steps;
        // Without the steps that open and close the scope that was just filled.
        self.run(steps.start + 1..steps.end - 1, &self.omitted(frame, argument_count));
        self.running.pop();
        self.stack.close(drop);
    }

    fn omitted(&self, frame: FrameId, argument_count: Option<usize>) -> Vec<DefRef> {
        let (FrameKind::Function(function), Some(count)) = (self.resolver.frames[frame].kind, argument_count) else {
            return Vec::new();
        };
        let unfilled = self.resolver.draft.analysis.functions[function].parameters.iter().skip(count);
        let omitted = unfilled.filter(|parameter| self.resolver.is_omissible(parameter));
        omitted.map(|parameter| DefRef::own(parameter.definition)).collect()
    }
}

impl Resolver<'_> {
    /// Whether a call that leaves it out leaves it undefined.
    pub(super) fn is_omissible(&self, parameter: &Parameter) -> bool {
        parameter.varity == Varity::Optional && parameter.default.is_none() && self.has_constants()
    }
}
