//! What each name holds. A variable's value is all that is ever assigned to it, whatever the order.

mod calls;
mod imports;
mod members;
mod uses;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    File,
    flow::{Draft, Expr},
    ids::{DefId, FunctionId, Id, MapId, RefId},
    library::Type,
    tables::*,
};

/// How many names one value is followed through.
const MAX_DEPTH: usize = 64;

pub(super) struct Evaluated {
    /// The writes that define a key.
    pub defining: FxHashSet<RefId>,
    pub leaving: FxHashMap<FunctionId, Leaving>,
}

/// How a function gets out of the scopes that it is written in.
#[derive(Clone, Copy)]
pub(super) enum Leaving {
    Exported,
    ReturnedBy(FunctionId),
}

pub(super) fn evaluate(file: &File, draft: &mut Draft<'_>) -> Evaluated {
    let mut evaluator = Evaluator::new(file, draft);
    let defining = evaluator.attach_members();
    evaluator.follow_uses();
    let leaving = evaluator.find_leaving();
    evaluator.fill_tables();
    Evaluated { defining, leaving }
}

struct Evaluator<'e, 'a> {
    file: &'e File,
    draft: &'e mut Draft<'a>,
    writes: FxHashMap<DefRef, Vec<Expr>>,
    given: FxHashMap<DefId, Vec<Expr>>,
    /// Definitions that more may be assigned to than `writes` shows.
    unsure: FxHashSet<DefRef>,
    /// The values of this file's definitions, until something changes.
    remembered: Vec<Option<Value>>,
    results: FxHashMap<FunctionId, Value>,
    imports: imports::Imports,
    depth: usize,
}

impl<'e, 'a> Evaluator<'e, 'a> {
    fn new(file: &'e File, draft: &'e mut Draft<'a>) -> Self {
        let mut writes = FxHashMap::<_, Vec<_>>::default();
        for &(reference, value) in &draft.flow.variable_writes {
            draft.references[reference]
                .reached()
                .for_each(|definition| writes.entry(definition).or_default().push(value));
        }
        let mut given = FxHashMap::<_, Vec<_>>::default();
        draft.flow.given.iter().for_each(|&(parameter, value)| given.entry(parameter).or_default().push(value));
        let unsure = draft.flow.loose.iter().map(|&id| DefRef::own(id)).collect();
        let imports = imports::Imports::new(&draft.analysis.imports);
        Self {
            file,
            draft,
            writes,
            given,
            unsure,
            remembered: Vec::new(),
            results: FxHashMap::default(),
            imports,
            depth: 0,
        }
    }

    fn forget(&mut self) {
        self.remembered.clear();
        self.results.clear();
    }

    fn value(&mut self, expr: Expr) -> Value {
        if let Expr::Known(shape) = expr {
            return Value::sure(shape);
        }
        if self.depth == MAX_DEPTH {
            return Value::default();
        }
        self.depth += 1;
        let value = match expr {
            Expr::Known(_) => Value::default(),
            Expr::Module(index) => self.module(index),
            Expr::Access(reference) => self.access(reference),
            Expr::Result(call) => self.result(call),
            Expr::Joined { start, end } => self.joined(start as usize..end as usize),
        };
        self.depth -= 1;
        value
    }

    /// The one part that prints anything. Beside parts that might, a map at the end is still the best guess.
    fn joined(&mut self, parts: std::ops::Range<usize>) -> Value {
        let mut joined = Value::NOTHING;
        for index in parts {
            let part = self.value(self.draft.flow.parts[index]);
            joined = match (joined, part) {
                (Value::NOTHING, only) | (only, Value::NOTHING) => only,
                (_, Value { shape: Shape::Map(_), .. }) => part.unsure(),
                _ => Value::default(),
            };
        }
        joined
    }

    fn access(&mut self, id: RefId) -> Value {
        if let Some(owner) = self.draft.flow.owners[id] {
            return self.member_access(id, owner).value;
        }
        let reference = &self.draft.references[id];
        let (target, is_only) = match reference.role {
            Role::Call => self.callee_target(id),
            _ => (reference.target, reference.others.is_empty()),
        };
        self.target_value(target).sure_if(is_only)
    }

    fn target_value(&mut self, target: Target) -> Value {
        match target {
            Target::Defined(definition) => self.definition(definition),
            Target::Early(definition) => self.definition(definition).unsure(),
            Target::Library(entry) if entry.parameters.is_some() => Value::sure(Shape::Library(entry)),
            Target::Library(entry) => Value::sure(Shape::Of(entry.returns)),
            _ => Value::default(),
        }
    }

    fn definition(&mut self, definition: DefRef) -> Value {
        let Some(id) = definition.in_this_file() else { return self.merged(definition) };
        if self.remembered.len() <= id.index() {
            self.remembered.resize(self.draft.analysis.definitions.rows().len(), None);
        }
        if let Some(value) = self.remembered[id.index()] {
            return value;
        }
        self.remembered[id.index()] = Some(Value::default());
        let value = self.merged(definition);
        self.remembered[id.index()] = Some(value);
        value
    }

    fn merged(&mut self, definition: DefRef) -> Value {
        let mut value = self.initial(definition);
        // Taken out, so that a write that leads back here ends.
        if let Some(writes) = self.writes.remove(&definition) {
            for &write in &writes {
                value = value.merge(self.value(write));
            }
            self.writes.insert(definition, writes);
        }
        value.sure_if(!self.unsure.contains(&definition))
    }

    fn initial(&mut self, definition: DefRef) -> Value {
        match definition.file {
            None if self.given.contains_key(&definition.id) => self.guess_parameter(definition.id),
            None => self.value(self.draft.flow.initial[definition.id]),
            Some(index) => self.imported_definition(index, definition.id),
        }
    }

    /// What the known calls agree on. Other calls may pass anything.
    fn guess_parameter(&mut self, parameter: DefId) -> Value {
        let given = self.given.remove(&parameter).unwrap_or_default();
        let values: Vec<_> = given.iter().map(|&argument| self.value(argument)).collect();
        self.given.insert(parameter, given);
        let guess = values.into_iter().reduce(Value::merge).unwrap_or_default();
        match guess.shape {
            Shape::Literal(kind, ..) => Value::sure(Shape::Of(kind)).unsure(),
            _ => guess.unsure(),
        }
    }

    fn map(&mut self, expr: Expr) -> Option<MapId> {
        self.value(expr).map()
    }

    fn fill_tables(&mut self) {
        self.forget();
        for id in self.draft.analysis.definitions.ids() {
            self.draft.analysis.definitions[id].value = self.definition(DefRef::own(id));
        }
        for id in self.draft.analysis.functions.ids() {
            self.draft.analysis.functions[id].result = self.value(self.draft.flow.results[id]);
        }
        for (path, owner) in std::mem::take(&mut self.draft.flow.item_writes) {
            let owner = self.value(owner);
            self.draft.analysis.item_writes.push(ItemWrite { path, owner });
        }
        self.draft.analysis.result = self.value(self.draft.flow.result).sure_if(!self.file.parse.has_errors());
        for id in self.draft.references.ids() {
            match self.draft.flow.owners[id] {
                Some(owner) => self.fill_member(id, owner),
                None => self.draft.references[id].value = self.access(id),
            }
        }
        self.settle_callees();
        for id in self.draft.calls.ids() {
            self.draft.calls[id].callee = match self.draft.flow.callees[id] {
                Expr::Access(reference) => self.draft.references[reference].value,
                callee => self.value(callee),
            };
        }
        self.note_altered();
    }

    fn own(&self, id: DefId) -> &Definition {
        &self.draft.analysis.definitions[id]
    }
}

impl Value {
    const NOTHING: Self = Self { shape: Shape::Of(Type::Nothing), is_sure: true };

    fn sure(shape: Shape) -> Self {
        let shape = if shape == Shape::Of(Type::Unknown) { Shape::Unknown } else { shape };
        Self { shape, is_sure: shape != Shape::Unknown }
    }

    fn sure_if(self, condition: bool) -> Self {
        Self { is_sure: self.is_sure && condition, ..self }
    }

    fn unsure(self) -> Self {
        self.sure_if(false)
    }

    fn map(self) -> Option<MapId> {
        match self.shape {
            Shape::Map(id) => Some(id),
            _ => None,
        }
    }

    pub(super) fn kind(self) -> Type {
        match self.shape {
            Shape::Unknown => Type::Unknown,
            Shape::Of(kind) | Shape::Literal(kind, ..) => kind,
            Shape::Map(_) => Type::Map,
            Shape::Function(..) | Shape::Library(_) => Type::Function,
        }
    }

    /// What a variable holds that is given both. An empty start is only a placeholder for a map or a function.
    fn merge(self, later: Self) -> Self {
        let is_object = |value: Self| matches!(value.shape, Shape::Map(_) | Shape::Function(..) | Shape::Library(_));
        match (self.kind(), later.kind()) {
            _ if self.shape == later.shape => self.sure_if(later.is_sure),
            (Type::Nothing, _) if is_object(later) => later.sure_if(self.is_sure),
            _ if is_object(self) => self.unsure(),
            _ if is_object(later) => later.unsure(),
            (first, second) if first == second => Self::sure(Shape::Of(first)).sure_if(self.is_sure && later.is_sure),
            _ => Self::default(),
        }
    }
}
