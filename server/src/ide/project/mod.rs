//! Names across files.
//!
//! A file's analysis sees its modules, but not the files that require it. Those matter too: a module runs on top of
//! their scopes, shares their globals, and may be given keys by them.

mod beneath;
pub mod functions;
mod nesting;

use std::{
    borrow::Cow,
    cell::{OnceCell, RefCell},
    hash::Hash,
    rc::Rc,
    sync::Arc,
};

use rant_syntax::{TextRange, TextSize, ast::Reach, literal};
use rustc_hash::FxHashMap;

pub use self::nesting::leaves_its_frame;
use self::{
    beneath::{Beneath, Search},
    functions::Callers,
};
use crate::analysis::{Def, DefId, DefKind, File, FileKey, Known, Reference, Role, library::Type};

/// Some files, with indexes that are made when first needed.
pub struct Project<'a> {
    pub files: &'a [Arc<File>],
    named: Cache<(String, bool), Namesakes<'a>>,
    beneath: Cache<Search<'a>, Beneath<'a>>,
    callers: OnceCell<Callers<'a>>,
    /// For each file, the places in `files` of those that are it or import it, in order.
    programs: OnceCell<FxHashMap<&'a FileKey, Vec<usize>>>,
}

/// A variable's name, or a key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name<'a> {
    pub text: Cow<'a, str>,
    pub is_key: bool,
}

/// A reference, with all that it may reach.
pub struct Use<'a> {
    pub file: &'a File,
    pub reference: &'a Reference,
    /// The likeliest first.
    pub reached: Vec<Def<'a>>,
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
        let reached = reference.reached().map(|reached| file.def(reached)).collect();
        let mut found = Use { file, reference, reached, may_be_global: false, is_unbounded: false };
        let name = Name::used(file, reference);
        let further = match reference.owner {
            Some(owner) => self.keys_added_to(file.known(owner), &name, file),
            None => self.variables_beyond(&mut found, &name),
        };
        let known = found.reached.clone();
        found.reached.extend(further.into_iter().filter(|def| !known.contains(def)));
        found
    }

    pub fn namesakes(&self, name: &Name) -> Rc<Namesakes<'a>> {
        self.named.get((name.text.to_string(), name.is_key), || {
            let definitions = |file: &'a File| file.analysis.definitions.ids().map(|id| file.own_def(id));
            let all: Vec<_> =
                self.mentioning(name).flat_map(definitions).filter(|&def| Name::defined(def) == *name).collect();
            let is_added = |def: &Def| owner_of(*def).is_some_and(|owner| owner.may_gain_member(&def.name, def.file));
            let shared = all.iter().copied().filter(|def| def.reach == Reach::Global || is_added(def)).collect();
            Namesakes { all, shared }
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
        let programs = self.programs.get_or_init(|| {
            let mut programs = FxHashMap::<_, Vec<_>>::default();
            for (index, file) in self.files.iter().enumerate() {
                let parts = file.analysis.imports.iter().chain([file]);
                parts.for_each(|part| programs.entry(&part.key).or_default().push(index));
            }
            programs
        });
        let mut both = [first, second].map(|file| programs.get(&file.key).map_or(&[][..], Vec::as_slice));
        both.sort_by_key(|programs| programs.len());
        both[0].iter().any(|program| both[1].binary_search(program).is_ok())
    }

    fn variables_beyond(&self, found: &mut Use<'a>, name: &Name) -> Vec<Def<'a>> {
        let mut further = Vec::new();
        found.may_be_global = found.reference.reach == Reach::Global;
        if let Some(search) = Search::of(found.file, found.reference) {
            let beneath = self.beneath.get(search, || search.run(self));
            found.may_be_global = beneath.is_possible;
            found.is_unbounded = beneath.is_unbounded;
            further = beneath.open_among(&self.namesakes(name).all);
        }
        found.is_unbounded |= beneath::is_unfollowed(self, found.file, found.reference);
        if found.may_be_global {
            further.extend(self.globals(name, found.file));
        }
        further.retain(|&def| found.reference.role != Role::Call || may_be_function(def));
        further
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

impl<'a> Name<'a> {
    pub fn used(file: &'a File, reference: &Reference) -> Self {
        Self { text: literal::unquote(&file.text[reference.range]), is_key: reference.owner.is_some() }
    }

    pub fn defined(def: Def<'a>) -> Self {
        Self { text: Cow::Borrowed(&def.get().name), is_key: def.kind == DefKind::Member }
    }
}

/// The name under the cursor.
pub struct Subject<'a> {
    pub name: Name<'a>,
    pub range: TextRange,
    /// `None` on a definition.
    pub reference: Option<&'a Reference>,
    /// What it is, or may reach.
    pub definitions: Vec<Def<'a>>,
}

impl<'a> Subject<'a> {
    pub fn at(project: &Project<'a>, file: &'a File, offset: TextSize) -> Option<Self> {
        if let Some(reference) = file.reference_at(offset) {
            let (name, definitions) = (Name::used(file, reference), project.resolve(file, reference).reached);
            return Some(Self { name, range: reference.range, reference: Some(reference), definitions });
        }
        let def = file.definition_at(offset)?;
        Some(Self { name: Name::defined(def), range: def.range, reference: None, definitions: vec![def] })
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

fn may_be_function(def: Def) -> bool {
    def.known().sure().is_none_or(|value| value.kind() == Type::Function)
}
