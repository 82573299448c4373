//! Accessors and paths.

use std::borrow::Cow;

use rant_syntax::{
    SyntaxKind as K, TextRange, Token,
    ast::{self, AccessorPart, AstNode, Reach, Segment},
};

use super::{Fork, FrameKind, Resolver};
use crate::analysis::{
    flow::{Expr, MemberWrite, Use},
    ids::{DefId, RefId},
    tables::*,
};

/// How a path is used.
#[derive(Clone, Copy)]
pub(super) struct Usage {
    pub role: Role,
    pub has_fallback: bool,
}

impl Usage {
    pub fn new(role: Role) -> Self {
        Self { role, has_fallback: false }
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn accessor(&mut self, accessor: ast::Accessor<'a>) -> Expr {
        let mut printed = Expr::NOTHING;
        for part in accessor.parts() {
            let value = self.accessor_part(part);
            printed = match (printed, value) {
                (Expr::NOTHING, only) | (only, Expr::NOTHING) => only,
                _ => self.either(Some(printed), value),
            };
        }
        printed
    }

    fn accessor_part(&mut self, part: AccessorPart<'a>) -> Expr {
        match part {
            AccessorPart::Getter(getter) => return self.getter(getter),
            AccessorPart::Definition(definition) => self.definition(definition),
            AccessorPart::Setter(setter) => {
                let mut value = self.nested(setter.value());
                let role = if setter.is_compound() { Role::Update } else { Role::Write };
                if role == Role::Update {
                    value = self.either(Some(value), Expr::UNKNOWN);
                }
                self.write(setter.path(), Usage::new(role), setter.syntax().trimmed_range(), value);
            }
            AccessorPart::Attribute(attribute) if attribute.value().is_none() => return Expr::UNKNOWN,
            AccessorPart::Attribute(attribute) => {
                self.discard(attribute.value());
                self.has_attributes = true;
            }
        }
        Expr::NOTHING
    }

    fn getter(&mut self, getter: ast::Getter<'a>) -> Expr {
        let fallback = getter.fallback();
        let value = self.read(getter.path(), Usage { has_fallback: fallback.is_some(), ..Usage::new(Role::Read) });
        if fallback.is_none() && !getter.is_depth() {
            return value;
        }
        self.forks.push(Fork { height: self.stack.height() + 1, loop_start: None });
        self.discard(fallback);
        self.forks.pop();
        self.either(Some(value), Expr::UNKNOWN)
    }

    fn definition(&mut self, definition: ast::Definition<'a>) {
        let (extent, is_lazy) = (definition.syntax().trimmed_range(), definition.is_lazy());
        let lazy = definition.value().filter(|_| is_lazy);
        let (value, frame) = lazy.map(|lazy| self.lazily(lazy.range(), |resolver| resolver.sequence(lazy))).unzip();
        let value = value.unwrap_or_else(|| self.nested(definition.value()));
        let traits = |named| Definition { is_lazy, is_text: definition.is_text(), ..named };
        let id = self.define_path(definition.sigil(), definition.path(), DefKind::Variable, extent, traits, value);
        if let Some(frame) = frame {
            self.frames[frame].kind = FrameKind::Lazy(id);
        }
    }

    pub(super) fn read(&mut self, path: Option<ast::Path<'a>>, usage: Usage) -> Expr {
        let Some((path, last)) = path.and_then(|path| Some((path, path.segments().next_back()?))) else {
            return Expr::UNKNOWN;
        };
        let owner = self.owner(path, usage);
        self.step(path, owner, last, usage)
    }

    pub(super) fn write(&mut self, path: Option<ast::Path<'a>>, usage: Usage, extent: TextRange, value: Expr) {
        let Some((path, last)) = path.and_then(|path| Some((path, path.segments().next_back()?))) else {
            return self.draft.flow.record(Use::Escape, value);
        };
        let owner = self.owner(path, usage);
        self.draft.flow.item_writes.extend(owner.map(|owner| (path.syntax().trimmed_range(), owner)));
        match (owner, last) {
            (None, Segment::Name(name)) => {
                let reference = self.refer(path, name, usage);
                self.draft.flow.variable_writes.push((reference, value));
            }
            (Some(owner), Segment::Name(key)) => {
                let reference = self.refer_to_member(owner, key.range(), usage);
                self.draft.flow.member_writes.push(MemberWrite { reference, name: key.text().into(), extent, value });
            }
            _ => {
                self.step(path, owner, last, usage);
                self.draft.flow.record(Use::ComputedWrite, owner.unwrap_or_default());
                self.draft.flow.record(Use::Escape, value);
            }
        }
    }

    pub(super) fn write_member(
        &mut self,
        owner: Expr,
        key: TextRange,
        name: Cow<'a, str>,
        extent: TextRange,
        value: Expr,
    ) {
        let reference = self.refer_to_member(owner, key, Usage::new(Role::Write));
        self.draft.flow.member_writes.push(MemberWrite { reference, name, extent, value });
    }

    /// Reads all of the path but its last step.
    fn owner(&mut self, path: ast::Path<'a>, usage: Usage) -> Option<Expr> {
        let mut segments = path.segments();
        segments.next_back();
        segments.fold(None, |owner, segment| Some(self.step(path, owner, segment, Usage { role: Role::Read, ..usage })))
    }

    fn step(&mut self, path: ast::Path<'a>, owner: Option<Expr>, segment: Segment<'a>, usage: Usage) -> Expr {
        match (owner, segment) {
            (None, Segment::Name(name)) => return Expr::Access(self.refer(path, name, usage)),
            (Some(owner), Segment::Name(key)) => return Expr::Access(self.refer_to_member(owner, key.range(), usage)),
            (None, Segment::Dynamic(root)) if !root.is_braced() => return self.nested(root.content()),
            (_, Segment::Dynamic(key)) => {
                if owner.is_none() {
                    self.has_computed_names = true;
                    self.note_unseen_names();
                }
                self.discard(key.content());
            }
            (_, Segment::Slice(slice)) => slice.dynamic_bounds().for_each(|bound| self.discard(bound.content())),
            (_, Segment::Index(_) | Segment::PipeValue(_)) => {}
        }
        self.draft.flow.record(Use::ComputedRead, owner.unwrap_or_default());
        Expr::UNKNOWN
    }

    fn refer_to_member(&mut self, owner: Expr, range: TextRange, usage: Usage) -> RefId {
        self.lookups.push(None);
        self.add_reference(range, Reach::Local, usage, Some(owner))
    }

    pub(super) fn add_reference(&mut self, range: TextRange, reach: Reach, usage: Usage, owner: Option<Expr>) -> RefId {
        self.draft.flow.owners.push(owner);
        self.draft.references.push(Reference {
            range,
            role: usage.role,
            reach,
            has_fallback: usage.has_fallback,
            owner: None,
            target: Target::Unknown,
            others: Vec::new(),
            function: self.function(),
            value: Value::default(),
        })
    }

    /// Defines the name that a `$` or `%` stands before, or writes the key that the path ends in.
    pub(super) fn define_path(
        &mut self,
        sigil: Option<Token<'a>>,
        path: Option<ast::Path<'a>>,
        kind: DefKind,
        extent: TextRange,
        traits: impl FnOnce(Definition) -> Definition,
        value: Expr,
    ) -> Option<DefId> {
        let Some((reach, name)) = path.and_then(|path| Some((path.reach(), path.sole_name()?))) else {
            self.write(path, Usage::new(Role::Write), extent, value);
            return None;
        };
        let is_constant = sigil.is_some_and(|sigil| sigil.kind() == K::Percent);
        let definition = Definition { reach, is_constant, ..Definition::new(kind, name.text(), name.range(), extent) };
        Some(self.define(name.text(), traits(definition), value))
    }
}
