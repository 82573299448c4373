//! Calls, spreads and pipes.

use rant_syntax::{
    Dialect, SyntaxKind, TextRange,
    ast::{self, AstNode, Segment},
};

use super::{Emitter, PREFIX, access};
use crate::analysis::library::Library;

impl<'a> Emitter<'a> {
    /// Whether the call gives one result and leaves its caller's output alone, as `[cat]` and `[num-fmt]` do not.
    pub(super) fn only_returns(&self, call: ast::Call<'a>) -> bool {
        let is_safe = |name| name != "cat" && Library::of(self.dialect).get(name).is_some();
        self.dialect == Dialect::Alpha10
            || call.steps().all(|step| !is_temporal(step) && callee(step).is_some_and(is_safe))
    }

    pub(super) fn gathered_call(&mut self, call: ast::Call<'a>, is_sunk: bool) {
        // A sink has no effect on a pipe.
        let is_piped = call.steps().nth(1).is_some();
        match !is_piped && call.steps().any(is_temporal) {
            true => self.muted(is_sunk, |emitter| emitter.call(call, None)),
            false => self.call(call, Some(if is_sunk && !is_piped { "drop" } else { "one" })),
        }
    }

    /// The result is piped into the support function `receiver`.
    pub(super) fn call(&mut self, call: ast::Call<'a>, receiver: Option<&str>) {
        let (had_pipe_value, is_piped) = (self.surroundings.has_pipe_value, call.steps().nth(1).is_some());
        self.place(call.range());
        self.push("[");
        self.separated(call.steps().enumerate(), " |> ", |emitter, (index, step)| {
            emitter.surroundings.has_pipe_value |= index > 0;
            emitter.step(step, index > 0, is_piped);
        });
        self.surroundings.has_pipe_value = had_pipe_value;
        self.push(&receiver.map_or("]".to_owned(), |receiver| format!(" |> /{PREFIX}{receiver}]")));
    }

    fn step(&mut self, step: ast::CallStep<'a>, takes_pipe: bool, is_piped: bool) {
        match callee(step) {
            Some("rep") => self.surroundings.may_repeat = true,
            Some(name @ ("return" | "break" | "continue")) if self.dialect == Dialect::Alpha10 => {
                self.check_jump(name, step.range());
            }
            _ => {}
        }
        match step.path().filter(|path| takes_pipe && access::is_computed(*path)) {
            // While Rant computes such a callee, it gives every pipe that runs meanwhile this pipe's value.
            Some(path) => {
                self.push(&format!("/{PREFIX}apply: "));
                self.arguments(step, is_piped);
                self.push(if step.arguments().next().is_some() { "; " } else { "" });
                self.callee_as_argument(path);
            }
            None => {
                self.path(step.path(), 0);
                self.push(if step.arguments().next().is_some() { ": " } else { "" });
                self.arguments(step, is_piped);
            }
        }
    }

    fn callee_as_argument(&mut self, path: ast::Path<'a>) {
        match path.segments().next() {
            Some(Segment::Dynamic(value)) if !value.is_braced() => self.sequence(value.content()),
            _ => self.enclosed("<", ">", |emitter| emitter.path(Some(path), 1)),
        }
    }

    fn arguments(&mut self, step: ast::CallStep<'a>, is_piped: bool) {
        let temporal_count = step.arguments().filter(|argument| argument.is_temporal()).count();
        let count = step.arguments().count();
        self.separated(step.arguments().enumerate(), "; ", |emitter, (index, argument)| {
            let spread = |kind| matches!(kind, SyntaxKind::Star | SyntaxKind::DoubleStar | SyntaxKind::SpreadLabel);
            if let Some(mark) = argument.syntax().tokens().find(|token| spread(token.kind())) {
                emitter.push(mark.text());
            }
            // The last argument is computed first, right after the callee.
            if temporal_count > 0 && !is_piped && index + 1 == count {
                emitter.support("each", "");
            }
            emitter.sequence(argument.value());
            match (argument.is_temporal(), argument.is_spread()) {
                (true, _) if is_piped => emitter.support("at-least-once", ""),
                (true, _) => emitter.support("temporal", &temporal_count.to_string()),
                (_, true) => emitter.support("spread", ""),
                _ => {}
            }
        });
    }

    pub(super) fn pipe_value(&mut self, range: TextRange) {
        if !self.surroundings.has_pipe_value {
            self.refuse("`[]` inside a function or a deferred block", range);
        }
        self.push("[]");
    }
}

fn callee(step: ast::CallStep<'_>) -> Option<&str> {
    Some(step.path()?.sole_name()?.text())
}

fn is_temporal(step: ast::CallStep<'_>) -> bool {
    step.arguments().any(ast::Argument::is_temporal)
}
