//! Accessors and paths.

use rant_syntax::{
    Dialect, Element, SyntaxKind, TextRange,
    ast::{self, AccessorPart, AstNode, Reach, Segment},
    literal,
};

use super::{super::names, Emitter, PREFIX};

/// Whether the getter finds the same value from one scope further in.
pub fn ignores_scopes(getter: ast::Getter<'_>) -> bool {
    let is_fixed = |path: ast::Path<'_>| !matches!(path.reach(), Reach::Descope(_)) && !is_computed(path);
    getter.fallback().is_none() && getter.path().is_some_and(is_fixed)
}

pub fn is_computed(path: ast::Path<'_>) -> bool {
    path.syntax().descendants().any(|part| part.kind() == SyntaxKind::DynamicKey)
}

/// The `{…}` that spells the name of the path's variable.
pub fn computed_name(path: ast::Path<'_>) -> Option<ast::DynamicKey<'_>> {
    match path.segments().next()? {
        Segment::Dynamic(root) if root.is_braced() => Some(root),
        _ => None,
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn access(&mut self, part: AccessorPart<'a>, accessor: TextRange) {
        self.place(accessor);
        match part {
            AccessorPart::Definition(definition) => self.definition(definition),
            AccessorPart::Getter(getter) => self.getter(getter),
            AccessorPart::Setter(setter) => self.setter(setter),
            AccessorPart::Attribute(_) => unreachable!("only Ranty has attribute keywords"),
        }
    }

    fn definition(&mut self, definition: ast::Definition<'a>) {
        self.push("<");
        self.push(definition.sigil().map_or("$", |sigil| sigil.text()));
        self.path(definition.path(), 0);
        self.enclosed(" = ", ">", |emitter| emitter.sequence(definition.value()));
    }

    fn getter(&mut self, getter: ast::Getter<'a>) {
        if getter.is_depth() {
            return self.refuse("the depth operator `&`", getter.range());
        }
        if self.open_item_call("item", getter.path()) {
            return self.push("]");
        }
        self.push("<");
        match getter.path().filter(|_| getter.fallback().is_some()).and_then(|path| Some((path, computed_name(path)?)))
        {
            // A failure inside a path's root would pass the fallback by, so the variable comes in a tuple, or not.
            Some((path, name)) => {
                self.variable_named(name, "find", path.reach());
                self.push("/0");
                self.steps(path.segments());
            }
            None => self.path(getter.path(), 0),
        }
        if getter.fallback().is_some() {
            self.push(" ? ");
            self.sequence(getter.fallback());
        }
        self.push(">");
    }

    fn setter(&mut self, setter: ast::Setter<'a>) {
        if let Some(path) = setter.path().filter(|path| path.segments().count() == 1 && computed_name(*path).is_some())
        {
            return self.write_named("", path, |emitter| emitter.sequence(setter.value()));
        }
        if self.open_item_call("store", setter.path()) {
            return self.enclosed("; ", "]", |emitter| emitter.sequence(setter.value()));
        }
        self.push("<");
        self.path(setter.path(), 0);
        self.enclosed(" = ", ">", |emitter| emitter.sequence(setter.value()));
    }

    /// alpha10 has its own rules for indices, so a path that may end in one becomes a call on its container and key.
    /// Arguments are computed from the right, as a path's parts are. Returns whether the call was opened.
    fn open_item_call(&mut self, function: &str, path: Option<ast::Path<'a>>) -> bool {
        let last = path
            .filter(|_| self.dialect == Dialect::Alpha10)
            .and_then(|path| Some((path, path.segments().skip(1).last()?)));
        let Some((path, key @ (Segment::Index(_) | Segment::Dynamic(_)))) = last else { return false };
        self.push(&format!("[/{PREFIX}{function}: <"));
        self.root(path, 1);
        self.steps(path.segments().take(path.segments().count() - 1));
        self.push(">; ");
        match key {
            Segment::Dynamic(key) => self.converted(key.content(), "key"),
            Segment::Index(index) => self.push(index.to_string().trim()),
            _ => {}
        }
        true
    }

    /// Sets or, with a sigil, defines the variable whose name is computed.
    pub(super) fn write_named(&mut self, sigil: &str, path: ast::Path<'a>, value: impl FnOnce(&mut Self)) {
        self.push(&format!("[/{PREFIX}write: \"{sigil}\"; {}; ", self.reach_argument(path.reach())));
        self.sequence(computed_name(path).and_then(ast::DynamicKey::content));
        self.enclosed("; ", "]", value);
    }

    /// `extra_scopes` lie between the path in the translation and its place in the source.
    pub(super) fn path(&mut self, path: Option<ast::Path<'a>>, extra_scopes: usize) {
        let Some(path) = path else { return };
        self.root(path, extra_scopes);
        self.steps(path.segments());
    }

    fn root(&mut self, path: ast::Path<'a>, extra_scopes: usize) {
        match path.segments().next() {
            Some(Segment::Dynamic(name)) if name.is_braced() => self.variable_named(name, "read", path.reach()),
            Some(Segment::Dynamic(value)) => self.enclosed("(", ")", |emitter| emitter.sequence(value.content())),
            Some(Segment::Name(name)) => {
                let skipped = self.skipped(path.reach()).map(|count| if count == 0 { 0 } else { count + extra_scopes });
                self.push(&names::reaching(name.text(), skipped));
            }
            _ => {}
        }
    }

    fn variable_named(&mut self, name: ast::DynamicKey<'a>, lookup: &str, reach: Reach) {
        self.push("(");
        self.sequence(name.content());
        self.place(name.range());
        self.support(lookup, &self.reach_argument(reach));
        self.push(")");
    }

    fn reach_argument(&self, reach: Reach) -> String {
        self.skipped(reach).map_or("<>".to_owned(), |count| count.to_string())
    }

    /// `None` for a global. A deferred block's element runs as a function, which is one scope more to get out of.
    fn skipped(&self, reach: Reach) -> Option<usize> {
        let leaves_deferred = |count| self.surroundings.deferred_depth.is_some_and(|depth| count >= depth);
        match reach {
            Reach::Local => Some(0),
            Reach::Descope(count) => Some(count as usize + usize::from(leaves_deferred(count as usize))),
            Reach::Global => None,
        }
    }

    /// The segments after the root.
    fn steps(&mut self, segments: impl Iterator<Item = Segment<'a>>) {
        for segment in segments.skip(1) {
            self.push("/");
            match segment {
                Segment::Name(key) if names::is_plain(key.text()) => self.push(key.text()),
                Segment::Name(key) | Segment::PipeValue(key) => self.push(&format!("({})", literal::quote(key.text()))),
                Segment::Index(index) => self.push(index.to_string().trim()),
                Segment::Slice(slice) => slice.syntax().solid_children().for_each(|part| self.slice_part(part)),
                Segment::Dynamic(key) => self.dynamic_key(Some(key)),
            }
        }
    }

    fn slice_part(&mut self, part: Element<'a>) {
        match part.into_node().map(|node| ast::DynamicKey::cast(node).ok_or(node)) {
            Some(Ok(bound)) => self.enclosed("(", ")", |emitter| emitter.sequence(bound.content())),
            Some(Err(index)) => self.push(index.to_string().trim()),
            None => self.push(".."),
        }
    }

    pub(super) fn dynamic_key(&mut self, key: Option<ast::DynamicKey<'a>>) {
        self.enclosed("(", ")", |emitter| emitter.converted(key.and_then(ast::DynamicKey::content), "key"));
    }
}
