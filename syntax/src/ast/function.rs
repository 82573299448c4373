//! Functions and calls.

use super::*;
use crate::{Element, SyntaxKind as K, Token};

/// How many arguments a parameter takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Varity {
    #[default]
    Required,
    /// `name?`
    Optional,
    /// `name*`: all the rest.
    Star,
    /// `name+`: all the rest, and at least one.
    Plus,
}

impl Varity {
    pub(crate) fn of(mark: K) -> Self {
        match mark {
            K::Question => Self::Optional,
            K::Star => Self::Star,
            K::Plus => Self::Plus,
            _ => Self::Required,
        }
    }

    pub fn is_variadic(self) -> bool {
        matches!(self, Self::Star | Self::Plus)
    }

    /// What follows the parameter's name.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Required => "",
            Self::Optional => "?",
            Self::Star => "*",
            Self::Plus => "+",
        }
    }
}

impl<'a> Function<'a> {
    /// `None` for a lambda.
    pub fn path(self) -> Option<Path<'a>> {
        child(self.0)
    }

    /// The `$` or `%`.
    pub fn sigil(self) -> Option<Token<'a>> {
        access::sigil(self.0)
    }

    pub fn parameters(self) -> impl Iterator<Item = Parameter<'a>> + Clone {
        children(self.0)
    }

    pub fn is_text(self) -> bool {
        self.0.token(K::TextKw).is_some()
    }

    pub fn body(self) -> Option<Sequence<'a>> {
        child(self.0.node(K::Body)?)
    }
}

impl<'a> Parameter<'a> {
    pub fn name(self) -> Option<Token<'a>> {
        self.0.token(K::Name)
    }

    pub fn varity(self) -> Varity {
        self.0.tokens().next_back().map_or(Varity::Required, |last| Varity::of(last.kind()))
    }

    pub fn is_lazy(self) -> bool {
        self.0.token(K::LazyKw).is_some()
    }

    pub fn is_text(self) -> bool {
        self.0.token(K::TextKw).is_some()
    }

    pub fn default(self) -> Option<Sequence<'a>> {
        child::<Sequence<'_>>(self.0).filter(|default| !default.is_empty())
    }
}

impl<'a> Call<'a> {
    /// One, or several joined by `|>`.
    pub fn steps(self) -> impl DoubleEndedIterator<Item = CallStep<'a>> + Clone {
        children(self.0)
    }

    pub fn assignment_pipe(self) -> Option<AssignmentPipe<'a>> {
        child(self.0)
    }
}

impl<'a> CallStep<'a> {
    pub fn path(self) -> Option<Path<'a>> {
        child(self.0)
    }

    /// `[f:]` has one, which is empty.
    pub fn arguments(self) -> impl DoubleEndedIterator<Item = Argument<'a>> + Clone {
        children(self.0)
    }

    /// Whether the step places the piped value itself, with `[]`. If not, that value is its first argument.
    pub fn uses_pipe_value(self) -> bool {
        fn holds_pipe_value(node: Node<'_>) -> bool {
            match Call::cast(node) {
                Some(call) => call.steps().next().is_some_and(CallStep::uses_pipe_value),
                None => node.children().any(|child| match child {
                    Element::Token(token) => token.kind() == K::PipeValue,
                    Element::Node(node) => holds_pipe_value(node),
                }),
            }
        }
        holds_pipe_value(self.0)
    }
}

impl<'a> Argument<'a> {
    pub fn value(self) -> Option<Sequence<'a>> {
        child(self.0)
    }

    /// Whether a `*` turns the value into any number of arguments.
    pub fn is_spread(self) -> bool {
        self.0.token(K::Star).is_some()
    }

    /// Whether a `**` or `*label*` repeats the call for each of the value's items.
    pub fn is_temporal(self) -> bool {
        self.0.tokens().any(|token| matches!(token.kind(), K::DoubleStar | K::SpreadLabel))
    }
}

impl<'a> AssignmentPipe<'a> {
    /// The `$` or `%`, if the pipe defines its target.
    pub fn sigil(self) -> Option<Token<'a>> {
        access::sigil(self.0)
    }

    pub fn path(self) -> Option<Path<'a>> {
        child(self.0)
    }
}
