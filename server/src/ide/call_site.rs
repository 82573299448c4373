//! The call that the cursor is in, finished or not.

use rant_syntax::{
    Node, SyntaxKind as K, TextRange, TextSize,
    ast::{self, AstNode},
};

use super::tokens::Placed;
use crate::analysis::{Call, Callee, File};

pub struct CallSite<'a> {
    pub call: &'a Call,
    pub callee: Callee<'a>,
    /// The parameter that takes the argument at the cursor. `None` if there is none left, or a spread decides.
    pub parameter: Option<usize>,
}

impl<'a> CallSite<'a> {
    pub fn at(file: &'a File, offset: TextSize) -> Option<Self> {
        // A missing `]` is assumed right after the last token, so the white space after that counts as inside.
        let before = Placed::solid_before(file, offset)?;
        let mut open = before.ancestors.iter().rev().filter(|&&node| !is_closed_before(node, offset));
        let call = open.find(|node| matches!(node.kind(), K::Call | K::Body)).copied().and_then(ast::Call::cast)?;
        let mark = call.syntax().tokens().filter(|token| token.range().start() < offset && token.kind() == K::Pipe);
        let step = call.steps().nth(mark.count())?;
        if call.assignment_pipe().is_some_and(|pipe| pipe.syntax().trimmed_range().start() < offset) {
            return None;
        }
        let call = analysed(file, step)?;
        let callee = file.known(call.callee).callee()?;
        Some(Self { call, callee, parameter: parameter(step, call, callee, offset) })
    }
}

/// The analysis's row for a step.
pub fn analysed<'a>(file: &'a File, step: ast::CallStep<'_>) -> Option<&'a Call> {
    let range = step.syntax().trimmed_range();
    file.calls_in(TextRange::empty(range.start())).iter().find(|call| call.range == range)
}

fn is_closed_before(node: Node<'_>, offset: TextSize) -> bool {
    let last = node.children().next_back();
    last.is_some_and(|last| last.kind().is_closer() && !last.range().is_empty() && last.range().end() <= offset)
}

fn parameter(step: ast::CallStep<'_>, call: &Call, callee: Callee<'_>, offset: TextSize) -> Option<usize> {
    let passed = step.syntax().tokens().filter(|token| token.kind() == K::Semicolon && token.range().end() <= offset);
    let (passed, parameters) = (passed.count(), callee.parameters());
    let spread = step.arguments().take(passed).position(ast::Argument::is_spread);
    let least = spread.unwrap_or(passed) + usize::from(call.is_piped_into);
    let variadic = parameters.iter().position(|(_, varity)| varity.is_variadic()).filter(|&variadic| variadic <= least);
    variadic.or((least < parameters.len() && spread.is_none()).then_some(least))
}
