//! A file's definitions by name, to tell what a wrong name was meant to be.

use std::cell::OnceCell;

use rant_syntax::{TextSize, ast::Reach};
use rustc_hash::FxHashMap;

use super::{places, spelling::Speller};
use crate::analysis::{
    Def, DefKind, File, Reference, Role,
    library::{Library, Type},
};

/// How many definitions of one name are looked at for one place.
const MAX_NAMESAKES: usize = 8;

/// Each name's definitions are in source order.
type ByName<'a> = FxHashMap<&'a str, Vec<Def<'a>>>;

pub struct Variables<'a> {
    file: &'a File,
    variables: ByName<'a>,
    keys: ByName<'a>,
    globals: FxHashMap<&'a str, Def<'a>>,
    speller: OnceCell<Speller<'a>>,
}

impl<'a> Variables<'a> {
    pub fn new(file: &'a File) -> Self {
        let (mut variables, mut keys) = (ByName::default(), ByName::default());
        for def in file.definitions_in(file.parse.root().range()) {
            let by_name = if def.kind == DefKind::Member { &mut keys } else { &mut variables };
            by_name.entry(&def.get().name).or_default().push(def);
        }
        let globals = file.globals().into_iter().map(|global| (&*global.get().name, global)).collect();
        Self { file, variables, keys, globals, speller: OnceCell::new() }
    }

    /// The variable that the bare name would reach at `offset`, as far as that is plain to see.
    pub fn visible(&self, name: &str, offset: TextSize) -> Option<Def<'a>> {
        let is_in_scope = |def: &Def<'_>| {
            def.extent.end() <= offset
                && places::scope_of(self.file, def).is_some_and(|scope| scope.range().contains(offset))
        };
        let (before, _) = around(&self.variables, name, offset);
        let mut candidates = before.iter().rev().take(MAX_NAMESAKES).chain(before.first()).copied();
        candidates.find(is_in_scope).or_else(|| self.globals.get(name).copied())
    }

    /// The last variable of this name before `offset`, else the first after it.
    pub fn namesake(&self, name: &str, offset: TextSize) -> Option<Def<'a>> {
        let (before, after) = around(&self.variables, name, offset);
        before.last().or(after.first()).copied()
    }

    /// As [`Self::namesake`], for the keys of maps.
    pub fn key(&self, name: &str, offset: TextSize) -> Option<Def<'a>> {
        let (before, after) = around(&self.keys, name, offset);
        before.last().or(after.first()).copied()
    }

    /// A name of nearly this spelling that would serve in its place.
    pub fn near(&self, reference: &Reference) -> Option<&'a str> {
        let speller = self.speller.get_or_init(|| {
            let own = self.variables.keys().copied();
            let library = Library::of(self.file.dialect).entries().iter().map(|entry| entry.name);
            let host = self.file.config.host.globals.iter().map(String::as_str);
            Speller::new(own.chain(self.globals.keys().copied()).chain(library).chain(host))
        });
        let near = speller.near(&self.file.text[reference.range]);
        let mut near = near.into_iter().take(MAX_NAMESAKES);
        near.clone()
            .find(|name| self.own_serves(name, reference))
            .or_else(|| near.find(|name| self.other_serves(name, reference)))
    }

    fn own_serves(&self, name: &str, reference: &Reference) -> bool {
        let def = match reference.reach {
            Reach::Global => self.globals.get(name).copied(),
            _ => self.visible(name, reference.range.start()),
        };
        def.is_some_and(|def| match reference.role {
            Role::Read => true,
            Role::Call => def.known().sure().is_none_or(|value| value.kind() == Type::Function),
            Role::Write | Role::Update => !def.is_constant,
        })
    }

    /// Reading one of the library's functions is too rare to be what was meant.
    fn other_serves(&self, name: &str, reference: &Reference) -> bool {
        match Library::of(self.file.dialect).get(name) {
            Some(entry) => reference.role == if entry.parameters.is_some() { Role::Call } else { Role::Read },
            None => self.file.config.host.globals.iter().any(|global| global == name),
        }
    }
}

fn around<'m, 'a>(by_name: &'m ByName<'a>, name: &str, offset: TextSize) -> (&'m [Def<'a>], &'m [Def<'a>]) {
    let named = by_name.get(name).map_or(&[][..], Vec::as_slice);
    named.split_at(named.partition_point(|def| def.range.start() < offset))
}
