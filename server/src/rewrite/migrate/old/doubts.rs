//! The places whose meaning a migration cannot keep.

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K, Token,
    ast::{self, AstNode},
};

use super::{Rewriter, kinds::Kinds, outputs, words};
use crate::{analysis::library::Library, workspace::modules::binding_name};

impl<'a> Rewriter<'a> {
    /// Whether the file prints a map of functions, which only `[require]` gets to see.
    pub(super) fn is_module(&self, program: ast::Sequence<'a>) -> bool {
        self.dialect == Dialect::Alpha22 && self.values.kinds(program) == Kinds::MAP && self.values.has_functions()
    }

    /// `item` is turned into text.
    pub(super) fn check_printing(&mut self, item: Node<'a>) {
        let getters = item.nodes().filter(|part| part.kind() == K::Getter);
        for value in getters.chain((!matches!(item.kind(), K::Block | K::Jump)).then_some(item)) {
            self.check_printed(self.values.node_kinds(value), value);
        }
    }

    fn check_printed(&mut self, kinds: Kinds, place: Node<'a>) {
        let changed = Kinds::LIST | Kinds::MAP | Kinds::BLOCK | Kinds::RANGE;
        let reason = match kinds - Kinds::NOTHING {
            Kinds::BOOL if self.dialect == Dialect::Alpha10 => "a boolean now prints as `@true` or `@false`",
            kinds if kinds.is(changed) => "lists, maps, ranges and blocks now print in another notation",
            _ => return,
        };
        self.lose(place.trimmed_range(), reason);
    }

    pub(super) fn check_key(&mut self, key: ast::Sequence<'a>) {
        self.check_printed(self.values.kinds(key), key.syntax());
    }

    pub(super) fn check_deferred(&mut self, deferred: ast::DeferredBlock<'a>) {
        let is_variable =
            |name: Token<'_>| self.values.defines(name.text()) || Library::of(self.dialect).get(name.text()).is_none();
        let mut paths = deferred.syntax().descendants().filter_map(Element::into_node).filter_map(ast::Path::cast);
        if paths.any(|path| path.root_name().is_some_and(is_variable)) {
            let reason =
                "a deferred block becomes a lambda, which finds its variables where it is made, not where it runs";
            self.lose(deferred.range(), reason);
        }
        if self.has_jump(deferred.syntax()) {
            self.lose(deferred.range(), "a deferred block becomes a lambda, which a jump cannot leave");
        }
    }

    pub(super) fn check_sunk(&mut self, block: ast::Block<'a>) {
        if self.has_jump(block.syntax()) {
            self.lose(block.range(), "a discarded block becomes an argument of `[tap]`, which a jump cannot leave");
        }
    }

    /// `sequence` may set a separator for a discarded block.
    pub(super) fn check_separators(&mut self, sequence: ast::Sequence<'a>) {
        let (mut is_separated, mut is_sunk) = (false, false);
        for item in sequence.items() {
            match item {
                ast::Item::Call(call) => {
                    let callee = call.steps().next_back().and_then(|step| self.values.library_function(step));
                    is_separated |= callee.is_some_and(|entry| entry.name == "sep");
                }
                ast::Item::Block(block) if std::mem::take(&mut is_separated) && is_sunk => {
                    self.lose(block.range(), "the separators of a discarded block were still printed");
                }
                _ => {}
            }
            is_sunk = matches!(item, ast::Item::Token(flag) if flag.kind() == K::Sink);
        }
    }

    fn has_jump(&self, node: Node<'a>) -> bool {
        let callee = ast::CallStep::cast(node).and_then(|step| self.values.library_function(step));
        node.kind() == K::Jump
            || callee.is_some_and(|entry| matches!(entry.name, "return" | "break" | "continue"))
            || node.nodes().any(|child| child.kind() != K::Function && self.has_jump(child))
    }

    pub(super) fn check_library_name(&mut self, name: Token<'a>, is_callee: bool) {
        let alpha10 = self.dialect == Dialect::Alpha10;
        let reason = match name.text() {
            "push-attrs" | "pop-attrs" | "count-attrs" => {
                "has no successor; a protected block `@{…}` has attributes of its own"
            }
            "return" | "break" | "continue" => "is now a keyword, and no longer a value",
            "BUILD_VERSION" => "has another value now",
            "whitespace-fmt" if alpha10 => "had no effect, and now has one",
            "require" if alpha10 => "now defines the module's name, which it failed to do",
            "join" if alpha10 && !is_callee => "now takes the list before the separator",
            "seg" => "now keeps a last piece of even length, and no longer turns other values into text",
            _ => return,
        };
        self.lose(name.range(), format!("`{}` {reason}", name.text()));
    }

    /// `name` is empty unless the step calls the library.
    pub(super) fn check_call(&mut self, name: &str, step: ast::CallStep<'a>, kinds: &[Kinds]) {
        if let Some(reason) = self.changed_call(name, step, kinds).or_else(|| self.changed_spread(step)) {
            self.lose(step.syntax().trimmed_range(), reason);
        }
        let is_text = outputs::joined(kinds, self.dialect) == Kinds::TEXT;
        match (name, kinds) {
            ("add" | "cat", _) if is_text => kinds.iter().for_each(|&kinds| self.check_printed(kinds, step.syntax())),
            ("join" | "oxford-join", _) => self.check_printed(self.values.items(), step.syntax()),
            ("sep", [separator]) => self.check_printed(*separator - Kinds::BLOCK, step.syntax()),
            _ => {}
        }
    }

    fn changed_call(&self, name: &str, step: ast::CallStep<'a>, kinds: &[Kinds]) -> Option<&'static str> {
        let alpha10 = self.dialect == Dialect::Alpha10;
        let kind = |index: usize| kinds.get(index).copied().unwrap_or(Kinds::NOTHING);
        let values = || step.arguments().filter_map(ast::Argument::value);
        let renamed_types = Kinds::NOTHING | Kinds::SELECTOR | Kinds::BLOCK | Kinds::UNKNOWN;
        let has_numbers = self.values.items().may_be(Kinds::ADDABLE);
        let is_unspeakable = |path: String| binding_name(&path).is_some_and(|module| !words::is_name(module));
        Some(match name {
            "type" if kind(0).may_be(renamed_types) => {
                "the types `empty`, `special` and `block` are now `nothing`, `selector` and `function`"
            }
            "type" if alpha10 && kind(0).may_be(Kinds::NUMBER) => "the type `integer` is now `int`",
            "is" | "len" | "rev" if kind(0).is(Kinds::BLOCK) => {
                "a deferred block becomes a lambda, which has no elements"
            }
            "len" if alpha10 && !self.is_ascii && kind(0).may_be(Kinds::TEXT) => {
                "`len` now counts a letter and its accents as one"
            }
            "try" => "`try` now prints what the protected code prints",
            "sel" if kind(0) == Kinds::NOTHING => {
                "`sel` without a selector now prints the current one instead of clearing it"
            }
            "add" if kind(0) == Kinds::MAP && kind(1) == Kinds::MAP => "adding two maps now merges them",
            "eq" | "neq" if alpha10 && kind(0) == Kinds::LIST && kind(1) == Kinds::LIST => {
                "lists are now compared by their items"
            }
            "join" if alpha10 && values().filter(|value| has_effects(*value)).count() > 1 => {
                "the two arguments are now computed in the other order"
            }
            "join"
                if kinds.len() > 1 && has_numbers && !kind(usize::from(!alpha10)).is(Kinds::TEXT | Kinds::UNKNOWN) =>
            {
                "without text between them, numbers are now added up"
            }
            "require" if values().filter_map(|path| path.literal_text(self.dialect)).any(is_unspeakable) => {
                "this module's name is no longer a valid name"
            }
            _ => return None,
        })
    }

    fn changed_spread(&self, step: ast::CallStep<'a>) -> Option<&'static str> {
        let spread = step.arguments().filter(|argument| argument.is_spread()).filter_map(ast::Argument::value);
        let now_spreads =
            spread.map(|value| self.values.kinds(value)).any(|kinds| kinds.is(Kinds::TEXT | Kinds::RANGE));
        now_spreads.then_some("`*` now spreads text and ranges too")
    }

    pub(super) fn check_setter(&mut self, setter: ast::Setter<'a>) {
        let Some(path) = setter.path().filter(|_| self.dialect == Dialect::Alpha10) else { return };
        if self.values.indexes_map(path) {
            self.lose(path.range(), "a number is no longer a map's key; write it as text");
        }
        if path.sole_name().is_some_and(|name| {
            !self.values.defines(name.text()) && Library::of(self.dialect).get(name.text()).is_some()
        }) {
            self.lose(path.range(), "the library is now constant");
        }
    }

    pub(super) fn check_getter(&mut self, getter: ast::Getter<'a>) {
        let is_sliced = getter.path().is_some_and(|path| path.syntax().node(K::Slice).is_some());
        if is_sliced && self.values.kinds(getter).is(Kinds::BLOCK) {
            self.lose(getter.range(), "a deferred block becomes a lambda, which cannot be sliced");
        }
    }
}

/// Whether computing it may draw a random number or change a variable.
fn has_effects(value: ast::Sequence<'_>) -> bool {
    value.syntax().descendants().any(|inner| matches!(inner.kind(), K::Block | K::Call | K::Setter))
}
