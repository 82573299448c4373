//! Functions, their parameters and what they capture.
//!
//! Rant's compiler decides on captures by the definitions and reads that it has seen, so code that never runs steers it.

use std::collections::BTreeSet;

use rant_syntax::{
    Dialect, Node, SyntaxKind,
    ast::{self, AstNode, Reach, Varity},
};

use super::{super::names, Emitter, PREFIX, Surroundings, Tag, access};

/// The variables in a piece of code, not counting the functions inside it.
#[derive(Default)]
pub struct Names<'a> {
    pub read: BTreeSet<&'a str>,
    defined: BTreeSet<&'a str>,
}

impl<'a> Names<'a> {
    pub fn in_node(node: Node<'a>) -> Self {
        let mut names = Self::default();
        names.add(node);
        names
    }

    pub fn free(&self) -> impl Iterator<Item = &'a str> {
        self.read.difference(&self.defined).copied()
    }

    fn add(&mut self, node: Node<'a>) {
        let path = node.nodes().find_map(ast::Path::cast);
        match (node.kind(), path.and_then(ast::Path::root_name)) {
            (SyntaxKind::Definition, Some(name)) => _ = self.defined.insert(name.text()),
            (SyntaxKind::Function, _) => {
                return self.defined.extend(path.and_then(ast::Path::sole_name).map(|name| name.text()));
            }
            (_, Some(name)) if path.is_some_and(|path| path.reach() == Reach::Local) => {
                _ = self.read.insert(name.text())
            }
            _ => {}
        }
        node.nodes().for_each(|child| self.add(child));
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn function_definition(&mut self, function: ast::Function<'a>) {
        let (Some(path), Some(sigil)) = (function.path(), function.sigil()) else { return };
        // The compiler of alpha10 takes no note of a function's name, so the function around it captures that.
        self.capture(path.sole_name().map(|name| name.text()).filter(|name| self.surroundings.reads.contains(name)));
        self.place(function.range());
        match (access::computed_name(path), path.segments().count()) {
            (Some(_), 1) => self.write_named(sigil.text(), path, |emitter| emitter.lambda(function)),
            (Some(name), _) => self.refuse("a function stored under a computed variable's key", name.range()),
            (None, _) => {
                self.enclosed(&format!("[{}", sigil.text()), "", |emitter| emitter.path(Some(path), 0));
                self.signature_and_body(function);
            }
        }
    }

    pub(super) fn lambda(&mut self, function: ast::Function<'a>) {
        self.place(function.range());
        self.push("[?");
        self.signature_and_body(function);
    }

    fn signature_and_body(&mut self, function: ast::Function<'a>) {
        let body = function.body().filter(|_| self.dialect == Dialect::Alpha10);
        let reads = body.into_iter().flat_map(|body| Names::in_node(body.syntax()).read).collect();
        self.within(Surroundings { reads, ..Surroundings::default() }, |emitter| {
            for (index, parameter) in function.parameters().enumerate() {
                emitter.push(if index == 0 { ": " } else { "; " });
                emitter.parameter(index, parameter);
            }
            emitter.push("]{");
            function.parameters().enumerate().for_each(|(index, parameter)| emitter.bind(index, parameter));
            emitter.sequence(function.body());
            emitter.push("}");
        });
    }

    fn parameter(&mut self, index: usize, parameter: ast::Parameter<'a>) {
        match self.is_rebound(parameter) {
            true => self.push(&stand_in(index)),
            false => self.push(&names::variable(name_of(parameter))),
        }
        self.push(parameter.varity().suffix());
        match parameter.default() {
            Some(default) => self.enclosed(" ", "", |emitter| emitter.sequence(Some(default))),
            None if parameter.varity() != Varity::Optional => {}
            None if self.dialect == Dialect::Alpha10 => self.push(" <>"),
            None => self.push(&format!(" ({};)", Tag::Absent as u8)),
        }
    }

    /// Rant's parameters are constant, and it refuses to read an optional one without a fallback.
    fn is_rebound(&self, parameter: ast::Parameter<'a>) -> bool {
        self.dialect == Dialect::Alpha10 || parameter.varity() == Varity::Optional && parameter.default().is_none()
    }

    fn bind(&mut self, index: usize, parameter: ast::Parameter<'a>) {
        let (name, stand_in) = (name_of(parameter), stand_in(index));
        if self.dialect == Dialect::Alpha10 {
            self.push(&format!("<${} = <{stand_in}>>", names::variable(name)));
        } else if self.is_rebound(parameter) {
            self.declare([name]);
            self.support("write", &format!("\"%\"; 0; \"{name}\"; <{stand_in}>"));
        }
    }

    pub(super) fn within(&mut self, surroundings: Surroundings<'a>, emit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.surroundings, surroundings);
        emit(self);
        self.surroundings = outer;
    }

    /// Keeps the function from capturing these names.
    pub(super) fn declare(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.dead_code("$^", names);
    }

    /// Has the function capture these names, unless it has defined them.
    pub(super) fn capture(&mut self, names: impl IntoIterator<Item = &'a str>) {
        self.dead_code("", names);
    }

    fn dead_code(&mut self, prefix: &str, names: impl IntoIterator<Item = &'a str>) {
        let accessors: String = names.into_iter().map(|name| format!("<{prefix}{}>", names::variable(name))).collect();
        if !accessors.is_empty() {
            self.push(&format!("@if @false: {{{accessors}}}"));
        }
    }
}

fn name_of(parameter: ast::Parameter<'_>) -> &str {
    parameter.name().map_or("", |name| name.text())
}

fn stand_in(index: usize) -> String {
    format!("{PREFIX}argument{index}")
}
