//! Calls, with their pipes.

use rant_syntax::ast::{self, AstNode, Segment};

use super::{Resolver, access::Usage, replay::Step};
use crate::analysis::{
    flow::Expr,
    ids::{DefId, FunctionId},
    library::Entry,
    tables::*,
};

impl<'a> Resolver<'a> {
    pub(super) fn call(&mut self, call: ast::Call<'a>) -> Expr {
        let mut result = Expr::UNKNOWN;
        for (index, step) in call.steps().enumerate() {
            result = self.call_step(call, step, index > 0 && !step.uses_pipe_value());
        }
        let Some(pipe) = call.assignment_pipe() else { return result };
        let extent = call.range();
        if pipe.sigil().is_none() {
            self.write(pipe.path(), Usage::new(Role::Write), extent, result);
        } else {
            self.define_path(pipe.sigil(), pipe.path(), DefKind::Variable, extent, |definition| definition, result);
        }
        Expr::NOTHING
    }

    fn call_step(&mut self, call: ast::Call<'a>, step: ast::CallStep<'a>, is_piped_into: bool) -> Expr {
        let callee = self.read(step.path(), Usage::new(Role::Call));
        let (function, entry) = (self.evident_function(callee), self.evident_entry(callee));
        let (written, is_spread) = (step.arguments().count(), step.arguments().any(ast::Argument::is_spread));
        let count = written + usize::from(is_piped_into);
        let name = step.path().and_then(|path| match path.segments().next_back()? {
            Segment::Name(name) => Some(name.range()),
            _ => None,
        });
        self.draft.flow.callees.push(callee);
        let id = self.draft.calls.push(Call {
            range: step.syntax().trimmed_range(),
            name,
            callee: Value::default(),
            argument_count: (!is_spread).then_some(count),
            is_piped_into,
            function: self.function(),
        });

        let is_lazy = function.is_some_and(|function| self.has_lazy_parameter(function));
        let is_temporal = step.arguments().any(ast::Argument::is_temporal);
        let mut arguments = step.arguments().zip(count - written..count);
        let mut last = count;
        let mut backwards = step.arguments().rev().map(|argument| {
            last -= 1;
            (argument, last)
        });
        // The engines work from the last argument to the first, unless they have to wrap them up for later.
        while let Some((argument, position)) = if is_lazy { arguments.next() } else { backwards.next() } {
            let value = match argument.value().filter(|_| is_lazy) {
                Some(value) => self.lazily(value.range(), |resolver| resolver.sequence(value)).0,
                None => self.nested(argument.value()),
            };
            if let Some(parameter) = function
                .filter(|_| !is_spread && !is_temporal)
                .and_then(|function| self.parameter_at(function, position))
            {
                self.draft.flow.given.push((parameter, value));
            }
            if value.may_be_map() {
                self.draft.flow.arguments.push((id, (!is_spread && !is_temporal).then_some(position), value));
            }
        }

        self.steps.push(Step::Call(id));
        if let Some(function) = function {
            self.receive_leaks(function, call.range().end());
        }
        self.has_attributes |= entry.is_some_and(|entry| entry.effects.sets_attribute);
        if entry.is_some_and(|entry| entry.name == "require") {
            self.require_call(call, step.arguments().next().filter(|_| count == 1));
        }
        if is_temporal { Expr::UNKNOWN } else { Expr::Result(id) }
    }

    /// The function of this file that a name was defined as.
    fn evident_function(&self, callee: Expr) -> Option<FunctionId> {
        let Expr::Access(reference) = callee else { return None };
        let mut reached = self.draft.references[reference].reached();
        reached.find_map(|definition| self.function_defined_by(definition))
    }

    pub(super) fn function_defined_by(&self, definition: DefRef) -> Option<FunctionId> {
        match self.draft.flow.initial[definition.in_this_file()?] {
            Expr::Known(Shape::Function(None, function)) => Some(function),
            _ => None,
        }
    }

    fn evident_entry(&self, callee: Expr) -> Option<&'static Entry> {
        let Expr::Access(id) = callee else { return None };
        self.lookups[id].filter(|_| self.evident_function(callee).is_none())?;
        self.library.get(&self.file.text[self.draft.references[id].range])
    }

    fn parameter_at(&self, function: FunctionId, position: usize) -> Option<DefId> {
        let parameter = self.draft.analysis.functions[function].parameters.get(position)?;
        (!parameter.varity.is_variadic()).then_some(parameter.definition)
    }

    fn has_lazy_parameter(&self, function: FunctionId) -> bool {
        let analysis = &self.draft.analysis;
        analysis.functions[function]
            .parameters
            .iter()
            .any(|parameter| analysis.definitions[parameter.definition].is_lazy)
    }
}
