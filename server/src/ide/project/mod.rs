//! Names across files.
//!
//! A file's analysis sees its modules, but not the files that require it. Those matter too: a module runs on top of
//! their scopes, shares their globals, and may be given keys by them.

mod beneath;
pub mod functions;
mod name;
mod nesting;

use std::{
    cell::{OnceCell, RefCell},
    hash::Hash,
    rc::Rc,
    sync::Arc,
};

use rant_syntax::{TextSize, ast::Reach};
use rustc_hash::FxHashMap;

use self::{
    beneath::{Beneath, Locals, Search},
    functions::Callers,
};
pub use self::{
    name::{Name, Subject},
    nesting::{is_deferred, leaves_its_frame},
};
use crate::analysis::{Def, DefId, DefKind, File, FileKey, Known, Reference, Role, Target, library::Type};

/// Some files, with indexes that are made when first needed.
pub struct Project<'a> {
    pub files: &'a [Arc<File>],
    named: Cache<(String, bool), Namesakes<'a>>,
    beneath: Cache<Search<'a>, Beneath<'a>>,
    callers: OnceCell<Callers<'a>>,
    /// For each file, the places in `files` of those that are it or import it, in order.
    programs: OnceCell<FxHashMap<&'a FileKey, Vec<usize>>>,
}

/// A reference, with all that it may reach.
pub struct Use<'a> {
    pub file: &'a File,
    pub reference: &'a Reference,
    /// The likeliest first.
    pub reached: Vec<Def<'a>>,
}

/// What a use may reach besides, however unlikely: enough to keep a rename safe, too much to show.
#[derive(Default)]
pub struct Conceivable<'a> {
    pub definitions: Vec<Def<'a>>,
    /// The search may go on as far as the globals.
    pub may_be_global: bool,
    /// It runs on top of scopes that cannot be listed, so it may reach any variable of its name.
    pub is_unbounded: bool,
}

/// The definitions of one name.
pub struct Namesakes<'a> {
    pub all: Vec<Def<'a>>,
    /// The globals among them, or the keys that a file adds to another's map.
    shared: Vec<Def<'a>>,
    locals: OnceCell<Locals<'a>>,
}

struct Cache<K, V>(RefCell<FxHashMap<K, Rc<V>>>);

impl<'a> Project<'a> {
    pub fn new(files: &'a [Arc<File>]) -> Self {
        let (named, beneath) = (Cache(RefCell::default()), Cache(RefCell::default()));
        Self { files, named, beneath, callers: OnceCell::new(), programs: OnceCell::new() }
    }

    /// Every reference that is spelled so.
    pub fn uses(&self, name: &Name) -> Vec<Use<'a>> {
        let references = |file: &'a File| file.analysis.references.iter().map(move |reference| (file, reference));
        let spelled = self.mentioning(name).flat_map(references).filter(|&(file, it)| Name::used(file, it) == *name);
        spelled.map(|(file, reference)| self.resolve(file, reference)).collect()
    }

    pub fn resolve(&self, file: &'a File, reference: &'a Reference) -> Use<'a> {
        let mut reached: Vec<_> = reference.reached().map(|reached| file.def(reached)).collect();
        let name = Name::used(file, reference);
        let mut further = match reference.owner {
            Some(owner) => self.keys_added_to(file.known(owner), &name, file),
            None => self.variables_elsewhere(file, reference, &name),
        };
        further.retain(|&def| !reached.contains(&def) && may_answer(reference, def));
        reached.extend(further);
        Use { file, reference, reached }
    }

    pub fn conceivable(&self, found: &Use<'a>) -> Conceivable<'a> {
        let (file, reference, name) = (found.file, found.reference, Name::used(found.file, found.reference));
        let Some(search) = Search::of(file, reference) else {
            return Conceivable { may_be_global: reference.reach == Reach::Global, ..Conceivable::default() };
        };
        let beneath = self.beneath.get(search, || search.run(self));
        let mut definitions = beneath.open_among(self.namesakes(&name).locals(), None);
        definitions.extend(if beneath.is_possible { self.globals(&name, file) } else { Vec::new() });
        definitions.retain(|&def| may_answer(reference, def));
        let is_deferred =
            reference.target == Target::Caller && self.callers().is_deferred(file, reference.range.start());
        Conceivable {
            definitions,
            may_be_global: beneath.is_possible,
            is_unbounded: beneath.is_unbounded || is_deferred,
        }
    }

    pub fn namesakes(&self, name: &Name) -> Rc<Namesakes<'a>> {
        self.named.get((name.text.to_string(), name.is_key), || {
            let definitions = |file: &'a File| file.analysis.definitions.ids().map(|id| file.own_def(id));
            let all: Vec<_> =
                self.mentioning(name).flat_map(definitions).filter(|&def| Name::defined(def) == *name).collect();
            let is_added = |def: &Def| owner_of(*def).is_some_and(|owner| owner.may_gain_member(&def.name, def.file));
            let shared = all.iter().copied().filter(|def| def.reach == Reach::Global || is_added(def)).collect();
            Namesakes { all, shared, locals: OnceCell::new() }
        })
    }

    /// The definitions that fill the same global, or the same key of a shared map.
    pub fn peers(&self, def: Def<'a>) -> Vec<Def<'a>> {
        let name = Name::defined(def);
        match owner_of(def) {
            Some(owner) => self.keys_added_to(owner, &name, def.file),
            None if def.reach == Reach::Global => self.globals(&name, def.file),
            None => Vec::new(),
        }
    }

    /// Whether some program runs both files.
    pub fn run_together(&self, first: &File, second: &File) -> bool {
        let mut both = [first, second].map(|file| self.programs(file));
        both.sort_by_key(|programs| programs.len());
        both[0].iter().any(|program| both[1].binary_search(program).is_ok())
    }

    fn programs(&self, file: &File) -> &[usize] {
        let programs = self.programs.get_or_init(|| {
            let mut programs = FxHashMap::<_, Vec<_>>::default();
            for (index, file) in self.files.iter().enumerate() {
                let parts = file.analysis.imports.iter().chain([file]);
                parts.for_each(|part| programs.entry(&part.key).or_default().push(index));
            }
            programs
        });
        programs.get(&file.key).map_or(&[], Vec::as_slice)
    }

    /// Those that only a file which requires this one brings within reach.
    fn variables_elsewhere(&self, file: &'a File, reference: &Reference, name: &Name) -> Vec<Def<'a>> {
        if self.programs(file).len() < 2 {
            return Vec::new();
        }
        let beneath = Search::of(file, reference).map(|search| self.beneath.get(search, || search.run(self)));
        let locals = beneath.as_ref().map(|beneath| beneath.open_among(self.namesakes(name).locals(), Some(file)));
        let may_be_global = beneath.map_or(reference.reach == Reach::Global, |beneath| beneath.is_possible);
        let globals = may_be_global.then(|| self.globals(name, file));
        locals.into_iter().chain(globals).flatten().collect()
    }

    fn globals(&self, name: &Name, file: &File) -> Vec<Def<'a>> {
        self.namesakes(name).shared.iter().copied().filter(|def| self.run_together(def.file, file)).collect()
    }

    fn keys_added_to(&self, owner: Known, name: &Name, file: &File) -> Vec<Def<'a>> {
        let is_added = |def: &Def| def.file.key != file.key && owner.may_gain_member(&name.text, def.file);
        self.namesakes(name).shared.iter().copied().filter(is_added).collect()
    }

    fn mentioning(&self, name: &Name) -> impl Iterator<Item = &'a File> {
        // A quote inside a key is written twice.
        let piece = name.text.split('"').next().unwrap_or_default();
        self.files.iter().map(|file| &**file).filter(move |file| file.text.contains(piece))
    }

    fn callers(&self) -> &Callers<'a> {
        self.callers.get_or_init(|| Callers::new(self.files))
    }
}

impl<'a> Namesakes<'a> {
    fn locals(&self) -> &Locals<'a> {
        self.locals.get_or_init(|| beneath::locals(&self.all))
    }
}

impl<K: Hash + Eq, V> Cache<K, V> {
    fn get(&self, key: K, make: impl FnOnce() -> V) -> Rc<V> {
        if let Some(value) = self.0.borrow().get(&key) {
            return value.clone();
        }
        let value = Rc::new(make());
        self.0.borrow_mut().insert(key, value.clone());
        value
    }
}

/// Tells a definition from all others, also after an edit that only respells names.
pub fn identity(def: Def<'_>) -> (&FileKey, DefId) {
    (&def.file.key, def.id)
}

/// The map that a key is written into by a path, as in `<kit/key = 1>`.
fn owner_of(def: Def<'_>) -> Option<Known<'_>> {
    let before = def.file.text[..def.range.start().into()].trim_end().strip_suffix('/')?.trim_end();
    let owner = def.file.reference_at(TextSize::of(before)).filter(|_| def.kind == DefKind::Member)?;
    Some(def.file.known(owner.value))
}

/// A call passes over what is no function.
fn may_answer(reference: &Reference, def: Def) -> bool {
    reference.role != Role::Call || def.known().sure().is_none_or(|value| value.kind() == Type::Function)
}
