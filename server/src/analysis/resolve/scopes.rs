//! Defining and looking up names in the scopes that are open at one moment of the walk.

use rant_syntax::{
    NameId, SyntaxKind as K, TextRange, TextSize, Token,
    ast::{self, AstNode, Reach},
};

use super::{Leak, Lookup, Outcome, Resolver, Slot, access::Usage, replay::Step};
use crate::analysis::{
    flow::Expr,
    ids::{DefId, FrameId, Id, RefId},
    tables::*,
};

/// Bounds the lists and searches that would otherwise grow with the square of a file.
pub(super) const MAX_ALTERNATIVES: usize = 16;
const MAX_LOOP_REFERENCES: usize = 1000;

impl<'a> Resolver<'a> {
    pub(super) fn scoped<T>(&mut self, range: TextRange, walk: impl FnOnce(&mut Self) -> T) -> T {
        self.stack.open();
        self.steps.push(Step::Open);
        let parent = self.scope;
        let scope = Scope { range, parent: Some(parent), height: self.stack.height(), floor: self.floor() };
        self.scope = self.draft.analysis.scopes.push(scope);
        let walked = walk(self);
        self.steps.push(Step::Close);
        self.stack.close(drop);
        self.scope = parent;
        walked
    }

    /// The height of the innermost frame's own scope.
    fn floor(&self) -> usize {
        self.frame.map_or(0, |frame| self.frames[frame].base)
    }

    pub(super) fn define(&mut self, name: &'a str, definition: Definition, value: Expr) -> DefId {
        let (reach, from, kind) = (definition.reach, definition.extent.end(), definition.kind);
        let id = self.draft.add_definition(Definition { function: self.function(), ..definition }, value);
        let (spelling, name, skipped) = (name, self.stack.intern(name), reach.carets());
        self.steps.push(Step::Define(name, DefRef::own(id), reach));
        if reach == Reach::Global {
            self.draft.analysis.exports.globals.entry(spelling.into()).or_default().push(id);
            self.certain_globals.extend((self.frame.is_none() && self.forks.is_empty()).then_some(id));
            return id;
        }
        self.note_hidden(id, name, skipped, kind);
        self.bind(Leak { name, definition: DefRef::own(id), skipped, is_conditional: false }, from);
        id
    }

    fn note_hidden(&mut self, id: DefId, name: NameId, skipped: usize, kind: DefKind) {
        let height = self.stack.height().saturating_sub(skipped);
        if height < self.floor() {
            return;
        }
        let mut visible = self.stack.visible(name, skipped).peekable();
        let replaced =
            visible.next_if(|&(found, _)| found == height).filter(|&(_, slot)| !self.slots[slot].is_conditional);
        let definition_of = |(_, slot): (usize, usize)| self.draft.analysis.bindings[slot].definition;
        let (replaced, hidden) = (replaced.map(definition_of), visible.next().map(definition_of));
        if let Some(frame) =
            self.frame.filter(|_| height == self.floor() && replaced.is_none() && kind != DefKind::Parameter)
        {
            self.over_captures.push((id, frame, name, hidden));
        }
        let definition = &mut self.draft.analysis.definitions[id];
        (definition.replaces, definition.shadows) = (replaced.map(Target::Defined), hidden.map(Target::Defined));
    }

    /// Puts a definition into a scope, or leaves that to the callers if the scope is theirs.
    pub(super) fn bind(&mut self, leak: Leak, from: TextSize) {
        let (current, floor) = (self.stack.height(), self.floor());
        let height = current.saturating_sub(leak.skipped);
        let is_conditional = leak.is_conditional || self.forks.last().is_some_and(|fork| fork.height > height);
        if self.frame.is_some() && leak.skipped > 0 {
            self.descoped_in_frames.insert(leak.name);
        }
        if let Some(frame) = self.frame.filter(|_| height < floor) {
            let leaks = &mut self.frames[frame].leaks;
            let leak = Leak { skipped: leak.skipped - (current - floor + 1), is_conditional, ..leak };
            if leaks.len() < MAX_ALTERNATIVES && !leaks.contains(&leak) {
                leaks.push(leak);
            }
            if let Some(id) = leak.definition.in_this_file() {
                self.draft.analysis.exports.leaked.insert(self.draft.analysis.definitions[id].name.clone());
            }
            return;
        }
        if let Some(id) = leak.definition.in_this_file().filter(|_| height == 0) {
            self.draft.analysis.exports.descoped.push((id, leak.skipped - current));
        }
        let scopes = &self.draft.analysis.scopes;
        let scope = (height..current).fold(self.scope, |scope, _| scopes[scope].parent.unwrap_or(scope));
        let previous = self.stack.define_above(floor, leak.name, self.slots.len(), leak.skipped);
        self.slots.push(Slot { name: leak.name, is_conditional, previous });
        self.draft.analysis.bindings.push(Binding { definition: leak.definition, scope, from });
        self.reach_back(leak, height);
    }

    /// In a repeater's next round, what stands before a descoped definition reaches it too.
    fn reach_back(&mut self, leak: Leak, height: usize) {
        let Some(start) = self.forks.iter().filter(|fork| fork.height > height).find_map(|fork| fork.loop_start) else {
            return;
        };
        for id in (start.index()..self.draft.references.rows().len()).rev().take(MAX_LOOP_REFERENCES).map(RefId::new) {
            let reference = &mut self.draft.references[id];
            let is_same_name = self.lookups[id].is_some_and(|lookup| lookup.name == leak.name);
            if is_same_name && reference.reach != Reach::Global && reference.others.len() < MAX_ALTERNATIVES {
                reference.others.push(leak.definition);
            }
        }
    }

    pub(super) fn refer(&mut self, path: ast::Path<'a>, token: Token<'a>, usage: Usage) -> RefId {
        let (name, reach) = (self.stack.intern(token.text()), path.reach());
        let id = self.add_reference(token.range(), reach, usage, None);
        let captor = self.captor(token.range().start());
        self.captures.extend(captor.map(|captor| (captor, name)));
        let outcome = match reach {
            Reach::Local => self.look_up(id, name, captor),
            Reach::Descope(_) => self.look_past(id, name, reach.carets(), path),
            Reach::Global => Outcome::NotFound,
        };
        self.steps.push(Step::Refer(id));
        let next_definition = self.draft.analysis.definitions.next_id();
        self.lookups.push(Some(Lookup { name, frame: self.frame, next_definition, captor, outcome }));
        id
    }

    fn captor(&self, name: TextSize) -> Option<FrameId> {
        let start = self.frame.and_then(|_| self.file.parse.captor(name))?;
        let mut outward = std::iter::successors(self.frame, |&frame| self.frames[frame].parent);
        outward.find(|&frame| self.frames[frame].range.start() == start)
    }

    fn look_up(&mut self, id: RefId, name: NameId, captor: Option<FrameId>) -> Outcome {
        let Some(height) = self.reach(id, name, 0, 0) else { return Outcome::NotFound };
        let is_outside = |frame: FrameId, height| height < self.frames[frame].base;
        if captor.is_some_and(|captor| !self.stack.visible(name, 0).any(|(height, _)| is_outside(captor, height))) {
            return Outcome::Untracked;
        }
        let Some((own, _)) = self.function_around(self.frame).filter(|&(own, _)| is_outside(own, height)) else {
            return Outcome::Found;
        };
        if captor != Some(own) {
            return Outcome::Relayed(own);
        }
        let middle = self.function_around(self.frames[own].parent).map(|(middle, _)| middle);
        middle.filter(|&middle| is_outside(middle, height)).map_or(Outcome::Found, Outcome::Relayed)
    }

    fn look_past(&mut self, id: RefId, name: NameId, skipped: usize, path: ast::Path<'a>) -> Outcome {
        let (height, floor) = (self.stack.height(), self.floor());
        let found = self.reach(id, name, skipped, floor);
        if found.is_none() && self.frame.is_some() {
            let outside = self.stack.visible(name, height - floor + 1).next();
            let lexical = outside.map(|(_, slot)| self.draft.analysis.bindings[slot].definition);
            return Outcome::Left { skipped: skipped.checked_sub(height - floor + 1), lexical };
        }
        let mut visible = self.stack.visible(name, 0);
        let (nearest, has_more) = (visible.next(), visible.next().is_some_and(|(next, _)| next >= floor));
        let carets = path.syntax().tokens().filter(|token| token.kind() == K::Caret).map(Token::range);
        self.draft.analysis.descopes.push(Descope {
            name: self.draft.references[id].range,
            carets: carets.reduce(TextRange::cover).unwrap_or_default(),
            nearest: nearest.and_then(|(_, slot)| self.draft.analysis.bindings[slot].definition.in_this_file()),
            reaches_nearest: nearest.map(|(nearest, _)| nearest) == found,
            carets_past_nearest: nearest.filter(|_| has_more).map(|(nearest, _)| height - nearest + 1),
        });
        if found.is_some() { Outcome::Found } else { Outcome::NotFound }
    }

    /// Fills in what the reference may reach, from `floor` up, and returns the height of the nearest.
    ///
    /// A call lists all that it might pass over: which of them hold a function is known only later.
    fn reach(&mut self, id: RefId, name: NameId, skipped: usize, floor: usize) -> Option<usize> {
        let is_call = self.draft.references[id].role == Role::Call;
        let (mut nearest, mut others) = (None, Vec::new());
        'scopes: for (height, slot) in self.stack.visible(name, skipped).take_while(|&(height, _)| height >= floor) {
            for slot in std::iter::successors(Some(slot), |&slot| self.slots[slot].previous) {
                let definition = self.draft.analysis.bindings[slot].definition;
                match nearest {
                    None => nearest = Some((height, definition)),
                    Some(_) if others.len() == MAX_ALTERNATIVES => break 'scopes,
                    Some(_) => others.push(definition),
                }
                match self.slots[slot].is_conditional {
                    true => {}
                    false if is_call && self.function_defined_by(definition).is_none() => continue 'scopes,
                    false => break 'scopes,
                }
            }
        }
        let (height, definition) = nearest?;
        let reference = &mut self.draft.references[id];
        (reference.target, reference.others) = (Target::Defined(definition), others);
        Some(height)
    }
}
