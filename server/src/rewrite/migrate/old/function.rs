//! Function definitions and lambdas.

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K,
    ast::{self, AstNode},
};
use rustc_hash::FxHashSet;

use super::Rewriter;

/// Ends the name of a parameter that is copied into a variable.
const GIVEN: &str = "-given";

impl<'a> Rewriter<'a> {
    pub(super) fn function(&mut self, function: ast::Function<'a>) -> String {
        let (written, mut copies) = (self.written_names(function), String::new());
        self.children(function.syntax(), |rewriter, child| {
            let node = child.into_node()?;
            let Some(name) = ast::Parameter::cast(node).and_then(ast::Parameter::name) else {
                return (node.kind() == K::Body).then(|| rewriter.body(node, &copies));
            };
            let mut spelled = rewriter.variable(name.text());
            if written.contains(name.text()) {
                copies.push_str(&format!("<${spelled} = <{spelled}{GIVEN}>>"));
                spelled.push_str(GIVEN);
            }
            Some(rewriter.parameter(node, &spelled))
        })
    }

    /// Only alpha10 lets a function change its parameters.
    fn written_names(&self, function: ast::Function<'a>) -> FxHashSet<&'a str> {
        let body =
            function.body().filter(|_| self.dialect == Dialect::Alpha10 && function.parameters().next().is_some());
        let nodes = body.into_iter().flat_map(|body| body.syntax().descendants()).filter_map(Element::into_node);
        let paths = nodes
            .filter(|node| matches!(node.kind(), K::Setter | K::Definition))
            .filter_map(|write| write.node(K::Path));
        paths.filter_map(|path| Some(ast::Path::cast(path)?.sole_name()?.text())).collect()
    }

    fn parameter(&mut self, parameter: Node<'a>, name: &str) -> String {
        let is_empty_by_default = self.dialect == Dialect::Alpha10;
        self.children(parameter, |_, child| match child.kind() {
            K::Name => Some(name.to_owned()),
            K::Question if is_empty_by_default => Some(" ? <>".to_owned()),
            _ => None,
        })
    }

    fn body(&mut self, body: Node<'a>, opening: &str) -> String {
        let outer = std::mem::take(&mut self.scopes);
        let text = self.children(body, |_, child| (child.kind() == K::LBrace).then(|| format!("{{{opening}")));
        self.scopes = outer;
        if body.token(K::LBrace).is_some() { text } else { format!("{{{text}}}") }
    }
}
