//! Functions and lazy values.

use rant_syntax::{
    SyntaxKind as K, TextRange, TextSize,
    ast::{self, AstNode, Segment, Varity},
};

use super::{Frame, FrameKind, Resolver, replay::Step};
use crate::analysis::{
    flow::{Expr, Use},
    ids::{FrameId, FunctionId},
    library::Type,
    tables::*,
};

/// The `@return`s of a function or program.
#[derive(Clone, Copy, Default)]
pub(super) enum Jumped {
    #[default]
    Never,
    /// There is one, with a value, and it ends here.
    Once(Expr, TextSize),
    Somewhere,
}

impl Jumped {
    pub fn result(self, printed: Expr, body: TextRange) -> Expr {
        match self {
            Self::Never => printed,
            Self::Once(value, end) if end == body.end() => value,
            _ => Expr::UNKNOWN,
        }
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn function_item(&mut self, function: ast::Function<'a>) -> Expr {
        let name = function.path().and_then(|path| match path.segments().next_back()? {
            Segment::Name(name) => Some(name.range()),
            _ => None,
        });
        let (range, is_text) = (function.range(), function.is_text());
        let row = Function {
            range,
            name,
            parameters: Vec::new(),
            parent: self.function(),
            is_text,
            result: Value::default(),
        };
        let id = self.draft.analysis.functions.push(row);
        self.draft.flow.results.push(Expr::UNKNOWN);
        let (result, frame) = self.in_frame(range, FrameKind::Function(id), |resolver| resolver.body(id, function));
        self.frame_of.insert(id, frame);
        self.draft.flow.results[id] = result;
        self.draft.flow.record(Use::Escape, result);

        let value = Expr::Known(Shape::Function(None, id));
        if function.sigil().is_none() {
            return value;
        }
        let traits = |named| Definition { is_text, ..named };
        self.define_path(function.sigil(), function.path(), DefKind::Function, range, traits, value);
        Expr::NOTHING
    }

    fn body(&mut self, id: FunctionId, function: ast::Function<'a>) -> Expr {
        let parameters = function.parameters().filter_map(|parameter| self.parameter(parameter)).collect();
        self.draft.analysis.functions[id].parameters = parameters;
        let Some(body) = function.body() else { return Expr::UNKNOWN };
        let outer = std::mem::take(&mut self.jumped);
        let printed = self.sequence(body);
        let jumped = std::mem::replace(&mut self.jumped, outer);
        if !matches!(jumped, Jumped::Never) {
            self.draft.flow.record(Use::Escape, printed);
        }
        jumped.result(printed, body.range())
    }

    fn parameter(&mut self, parameter: ast::Parameter<'a>) -> Option<Parameter> {
        let (name, varity) = (parameter.name()?, parameter.varity());
        self.discard(parameter.default());
        let definition = Definition {
            is_constant: self.has_constants(),
            is_lazy: parameter.is_lazy(),
            is_text: parameter.is_text(),
            ..Definition::new(DefKind::Parameter, name.text(), name.range(), parameter.syntax().trimmed_range())
        };
        let value = if varity.is_variadic() { Expr::of(Type::List) } else { Expr::UNKNOWN };
        let default = parameter.default().map(|default| default.syntax().trimmed_range());
        let varity = if default.is_some() { Varity::Optional } else { varity };
        Some(Parameter { definition: self.define(name.text(), definition, value), varity, default })
    }

    pub(super) fn jump(&mut self, jump: ast::Jump<'a>) -> Expr {
        let value = self.nested(jump.value());
        self.draft.flow.record(Use::Escape, value);
        if jump.keyword().is_some_and(|keyword| keyword.kind() == K::ReturnKw) {
            self.jumped = match self.jumped {
                Jumped::Never if value != Expr::NOTHING => Jumped::Once(value, jump.range().end()),
                _ => Jumped::Somewhere,
            };
        }
        Expr::UNKNOWN
    }

    /// Walks what runs later, in a scope of its own on top of whatever asks for its value.
    pub(super) fn lazily<T>(&mut self, range: TextRange, walk: impl FnOnce(&mut Self) -> T) -> (T, FrameId) {
        self.in_frame(range, FrameKind::Lazy(None), walk)
    }

    fn in_frame<T>(&mut self, range: TextRange, kind: FrameKind, walk: impl FnOnce(&mut Self) -> T) -> (T, FrameId) {
        let function = match kind {
            FrameKind::Function(function) => Some((self.frames.next_id(), function)),
            FrameKind::Lazy(_) => self.function_around(self.frame),
        };
        let (parent, base) = (self.frame, self.stack.height() + 1);
        let first_definition = self.draft.analysis.definitions.next_id();
        let frame = self.frames.push(Frame {
            kind,
            parent,
            function,
            range,
            steps: 0..0,
            base,
            first_definition,
            leaks: Vec::new(),
        });
        self.frame = Some(frame);
        let outer = (std::mem::take(&mut self.forks), std::mem::take(&mut self.has_attributes));
        self.steps.push(Step::Create(frame));
        let first_step = self.steps.len();
        let walked = self.scoped(range, walk);
        self.frames[frame].steps = first_step..self.steps.len();
        (self.forks, self.has_attributes) = outer;
        self.frame = parent;
        (walked, frame)
    }

    /// Makes the definitions that a function makes in its caller's scopes.
    pub(super) fn receive_leaks(&mut self, function: FunctionId, from: TextSize) {
        let leaks = self.frame_of.get(&function).map(|&frame| self.frames[frame].leaks.clone());
        for leak in leaks.unwrap_or_default() {
            self.bind(leak, from);
        }
    }

    pub(super) fn has_constants(&self) -> bool {
        self.file.dialect != rant_syntax::Dialect::Alpha10
    }
}
