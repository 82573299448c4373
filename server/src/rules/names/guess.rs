//! What a name that is not defined was meant to be.

use rant_syntax::{
    Dialect, SyntaxKind as K,
    ast::{self, AstNode, Reach},
};
use rustc_hash::FxHashMap;

use super::{edits, places, spelling::did_you_mean, variables::Variables};
use crate::{
    analysis::{
        Def, File, Reference, Role,
        library::{Library, successor},
    },
    rules::{Diagnostic, Fix},
    text::Edit,
    workspace::modules::binding_name,
};

/// How many of a file's modules are searched for the name.
const MAX_MODULES: usize = 32;

pub enum Guess<'a> {
    /// A variable of this name that is not in scope here.
    Elsewhere(Def<'a>),
    /// A key of this name, with the path to it.
    Key(String),
    Module,
    /// What the library of another dialect calls so, and its name here.
    Renamed(&'static str),
    Spelling(&'a str),
    OtherDialect(Dialect),
    None,
}

pub struct Guesser<'a> {
    file: &'a File,
    variables: Variables<'a>,
    modules: FxHashMap<&'a str, bool>,
}

impl<'a> Guesser<'a> {
    pub fn new(file: &'a File) -> Self {
        Self { file, variables: Variables::new(file), modules: FxHashMap::default() }
    }

    pub fn guess(&mut self, reference: &Reference) -> Guess<'a> {
        let (name, offset) = (&self.file.text[reference.range], reference.range.start());
        if let Some(guess) = self.in_module(reference) {
            return guess;
        }
        if !is_sole(self.file, reference) && self.is_module(name) {
            return Guess::Module;
        }
        let has_it = |dialect: &Dialect| Library::of(*dialect).get(name).is_some() && reference.role == Role::Call;
        (self.path_to_key(reference).map(Guess::Key))
            .or_else(|| self.variables.namesake(name, offset).map(Guess::Elsewhere))
            .or_else(|| self.renamed(reference).map(Guess::Renamed))
            .or_else(|| self.variables.near(reference).map(Guess::Spelling))
            .or_else(|| Dialect::ALL.into_iter().find(has_it).map(Guess::OtherDialect))
            .unwrap_or(Guess::None)
    }

    /// A key of a module, or a module that goes by an alias.
    fn in_module(&self, reference: &Reference) -> Option<Guess<'a>> {
        let (file, name) = (self.file, &self.file.text[reference.range]);
        file.analysis.requires.iter().take(MAX_MODULES).find_map(|require| {
            let module = file.own_def(require.definition);
            let guess = match binding_name(&require.request) == Some(name) {
                true => Guess::Spelling(&module.get().name),
                false => module.known().member(name).map(|_| Guess::Key(format!("{}/{name}", module.name)))?,
            };
            let is_visible = self.variables.visible(&module.name, reference.range.start()) == Some(module);
            (is_visible && reference.reach == Reach::Local).then_some(guess)
        })
    }

    fn is_module(&mut self, name: &'a str) -> bool {
        let File { modules, dialect, key, .. } = self.file;
        let find = || modules.find(*dialect, name, key.path(), &|_| false);
        *self.modules.entry(name).or_insert_with(|| find().is_some_and(|found| Some(&*found) != key.path()))
    }

    /// `[$module/greet]` defines no `greet`.
    fn path_to_key(&self, reference: &Reference) -> Option<String> {
        let offset = reference.range.start();
        let key = self.variables.key(&self.file.text[reference.range], offset)?;
        let path = places::innermost::<ast::Path<'_>>(self.file, key.range.start())?;
        let written = path.syntax().trimmed_range();
        self.variables.visible(path.root_name()?.text(), offset)?;
        let is_plain =
            path.reach() == Reach::Local && reference.reach == Reach::Local && path.syntax().nodes().next().is_none();
        (is_plain && written.end() == key.range.end() && written != key.range)
            .then(|| self.file.text[written].to_owned())
    }

    fn renamed(&self, reference: &Reference) -> Option<&'static str> {
        let (name, library) = (&self.file.text[reference.range], Library::of(self.file.dialect));
        let newer = successor(name).and_then(|newer| library.get(newer));
        let older = || library.entries().iter().find(|entry| successor(entry.name) == Some(name));
        let entry = newer.or_else(|| self.file.dialect.is_old().then(older)?)?;
        (reference.role == Role::Call).then_some(entry.name)
    }
}

impl Guess<'_> {
    pub fn message(&self, file: &File, reference: &Reference) -> String {
        let name = &file.text[reference.range];
        let failing = match reference.role {
            _ if file.parse.captor(reference.range.start()).is_some() => "creating the function that mentions it",
            Role::Read => "reading it",
            Role::Write | Role::Update => "assigning to it",
            Role::Call => "calling it",
        };
        let (state, advice) = match *self {
            Self::Elsewhere(def) if def.extent.end() > reference.range.start() => ("is not defined yet", String::new()),
            Self::Elsewhere(_) if reference.reach == Reach::Global => ("is not a global", String::new()),
            Self::Elsewhere(_) => ("is defined only in a scope that has ended", String::new()),
            Self::Key(_) | Self::Spelling(_) => ("is not defined", did_you_mean(self.meant())),
            Self::Module => ("is not defined", "; require the module first".to_owned()),
            Self::Renamed(meant) => ("is not defined", format!("; the dialect `{}` calls it `{meant}`", file.dialect)),
            Self::OtherDialect(_) if matches!(name, "break" | "continue" | "return") => {
                ("is not defined", format!("; write `@{name}`"))
            }
            Self::OtherDialect(other) => ("is not defined", format!("; it is a function of the dialect `{other}`")),
            Self::None if reference.role == Role::Write => {
                ("is not defined", "; a `$` before it defines it".to_owned())
            }
            Self::None => ("is not defined", String::new()),
        };
        format!("`{name}` {state}, so {failing} fails{advice}")
    }

    pub fn offer(&self, file: &File, reference: &Reference, diagnostic: &mut Diagnostic) {
        let name = &file.text[reference.range];
        if let Some(meant) = self.meant() {
            diagnostic.fix(format!("Write `{meant}`"), [Edit::replace(reference.range, meant)]);
        }
        match *self {
            Self::Module => {
                let require =
                    if file.dialect.is_old() { format!("[require: {name}]") } else { format!("@require \"{name}\"") };
                diagnostic.fix(format!("Require `{name}`"), [edits::insert_first(file, &require)]);
            }
            Self::Elsewhere(def) => {
                diagnostic.relate(def.range, format!("`{name}` is defined here"));
                diagnostic.fixes.extend(descope_definition(file, def, reference));
            }
            _ => {}
        }
    }

    fn meant(&self) -> Option<&str> {
        match self {
            Self::Key(path) => Some(path),
            Self::Spelling(name) | Self::Renamed(name) => Some(name),
            _ => None,
        }
    }
}

/// Lifts a definition out of the blocks that end before the reference.
fn descope_definition(file: &File, def: Def<'_>, reference: &Reference) -> Option<Fix> {
    let sigil =
        places::construct(file, def.range)?.tokens().find(|token| matches!(token.kind(), K::Dollar | K::Percent));
    let mut ended = places::ancestors(file, def.extent.start());
    ended.retain(|node| !node.range().contains_range(reference.range) && node.range().contains_range(def.extent));
    let is_plain = |kind| {
        matches!(
            kind,
            K::Block | K::BlockElement | K::Sequence | K::Conditional | K::Branch | K::Accessor | K::Definition
        )
    };
    let count = ended.iter().filter(|node| node.kind() == K::BlockElement).count();
    let is_possible = (def.reach, reference.reach) == (Reach::Local, Reach::Local)
        && def.extent.end() <= reference.range.start()
        && ended.iter().all(|node| is_plain(node.kind()) || node.range() == def.extent)
        && ended.first()?.kind() != K::BlockElement
        && ended.iter().filter(|node| node.kind() == K::Definition).all(|node| node.trimmed_range() == def.extent);
    let edit = Edit::insert(sigil?.range().end(), "^".repeat(count));
    (is_possible && count > 0)
        .then(|| edits::fix_in(file, file, format!("Define `{}` outside its block", def.name), edit))
}

fn is_sole(file: &File, reference: &Reference) -> bool {
    places::innermost::<ast::Path<'_>>(file, reference.range.start()).is_some_and(|path| path.sole_name().is_some())
}
