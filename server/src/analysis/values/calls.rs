//! Which function a call reaches, and what it gives.

use super::Evaluator;
use crate::analysis::{
    ids::{CallId, FunctionId, RefId},
    library::Type,
    tables::*,
};

impl Evaluator<'_, '_> {
    pub(super) fn result(&mut self, call: CallId) -> Value {
        let callee = self.value(self.draft.flow.callees[call]);
        let result = match callee.shape {
            Shape::Library(entry) => Value::sure(Shape::Of(entry.returns)),
            Shape::Function(None, function) => self.function_result(function),
            Shape::Function(Some(index), function) => {
                let result = self.draft.analysis.imports[usize::from(index)].analysis.functions[function].result;
                self.import(index, result)
            }
            _ => Value::default(),
        };
        result.sure_if(callee.is_sure)
    }

    fn function_result(&mut self, function: FunctionId) -> Value {
        if let Some(&result) = self.results.get(&function) {
            return result;
        }
        self.results.insert(function, Value::default());
        let result = self.value(self.draft.flow.results[function]);
        self.results.insert(function, result);
        result
    }

    /// A call passes over the variables that hold no function. Also returns whether it can reach nothing else.
    pub(super) fn callee_target(&mut self, id: RefId) -> (Target, bool) {
        let reference = &self.draft.references[id];
        let fallback = self.draft.flow.call_fallbacks.get(&id).copied();
        let (nearest, is_only) = (reference.target, reference.others.is_empty() && fallback.is_none());
        if !matches!(nearest, Target::Defined(_)) || is_only {
            return (nearest, is_only);
        }
        let callable = self.callable_targets(id, fallback);
        (callable.first().copied().unwrap_or(nearest), callable.len() <= 1)
    }

    /// Last come those that would have to be assigned a function out of sight.
    fn callable_targets(&mut self, id: RefId, fallback: Option<Target>) -> Vec<Target> {
        let mut targets: Vec<_> = self.draft.references[id].reached().map(Target::Defined).chain(fallback).collect();
        targets.retain(|&target| self.may_be_function(target));
        targets.sort_by_key(|&target| !matches!(self.target_value(target).kind(), Type::Function | Type::Unknown));
        targets
    }

    fn may_be_function(&mut self, target: Target) -> bool {
        let value = self.target_value(target);
        !value.is_sure || value.kind() == Type::Function
    }

    /// Leaves each call's reference with only the targets that it may really reach.
    pub(super) fn settle_callees(&mut self) {
        let mut functions = None;
        for id in self.draft.references.ids() {
            let reference = &self.draft.references[id];
            let is_variable = reference.owner.is_none() && matches!(reference.target, Target::Defined(_));
            let is_plain =
                reference.others.is_empty() && reference.value.is_sure && reference.value.kind() == Type::Function;
            let fallback = self.draft.flow.call_fallbacks.get(&id).copied();
            if reference.role != Role::Call || !is_variable || (is_plain && fallback.is_none()) {
                continue;
            }
            let callable = self.callable_targets(id, fallback);
            let reference = &self.draft.references[id];
            let (target, others) = match callable.split_first() {
                Some((&first, rest)) => (first, rest.iter().filter_map(|other| other.definition()).collect()),
                None if reference.function.is_none() => (reference.target, Vec::new()),
                None => {
                    let functions = functions.get_or_insert_with(|| self.possible_functions());
                    self.callee_in_caller(id, functions)
                }
            };
            let reference = &mut self.draft.references[id];
            (reference.target, reference.others) = (target, others);
        }
    }

    /// A function that has captured no function under the name goes on to look in its caller's scopes. That is how
    /// `<$f>` before `[$f] {… [f] …}` allows recursion.
    fn callee_in_caller(&mut self, id: RefId, functions: &FunctionsByName) -> (Target, Vec<DefRef>) {
        let reference = &self.draft.references[id];
        let captured = reference.target;
        let Some(named) = functions.get(&self.file.text[reference.range]) else { return (captured, Vec::new()) };
        let replacing = named.iter().find(|function| self.own(function.id).replaces == Some(captured));
        let (target, value) = replacing.map_or((Target::Caller, Value::default()), |function| {
            (Target::Defined(*function), self.own(function.id).value.unsure())
        });
        let others = named.iter().copied().filter(|_| replacing.is_none()).chain(captured.definition()).collect();
        self.draft.references[id].value = value;
        (target, others)
    }

    fn possible_functions(&self) -> FunctionsByName {
        let mut functions = FunctionsByName::default();
        for (id, definition) in self.draft.analysis.definitions.iter() {
            let is_possible = !definition.value.is_sure || definition.value.kind() == Type::Function;
            if is_possible && definition.kind != DefKind::Member {
                functions.entry(definition.name.clone()).or_default().push(DefRef::own(id));
            }
        }
        functions
    }
}

type FunctionsByName = rustc_hash::FxHashMap<Box<str>, Vec<DefRef>>;
