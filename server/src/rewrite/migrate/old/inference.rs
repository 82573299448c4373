//! A rough idea of every value's type. All variables and keys of one name count as one, and so do all lists' items.

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K, TextRange,
    ast::{self, AstNode, Segment},
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{kinds::Kinds, outputs};
use crate::analysis::library::{Entry, Library};

/// How many definitions a type is followed through against the order of the source.
const ROUNDS: usize = 4;

pub struct Inference<'a> {
    pub dialect: Dialect,
    /// Every name that the file defines as a variable, parameter or function.
    defined: FxHashSet<&'a str>,
    signatures: FxHashMap<&'a str, Vec<ast::Parameter<'a>>>,
    variables: FxHashMap<&'a str, Kinds>,
    results: FxHashMap<&'a str, Kinds>,
    items: Kinds,
    /// What lambdas and deferred blocks give.
    anonymous_results: Kinds,
    nodes: FxHashMap<(TextRange, K), Kinds>,
}

impl<'a> Inference<'a> {
    pub fn of(root: Node<'a>, dialect: Dialect) -> Self {
        let (defined, signatures, variables, results, items, anonymous_results, nodes) = Default::default();
        let mut inference = Self { dialect, defined, signatures, variables, results, items, anonymous_results, nodes };
        root.descendants().filter_map(Element::into_node).for_each(|node| inference.declare(node));
        (0..ROUNDS).for_each(|_| inference.visit(root));
        inference
    }

    pub fn kinds(&self, node: impl AstNode<'a>) -> Kinds {
        self.node_kinds(node.syntax())
    }

    pub fn node_kinds(&self, node: Node<'a>) -> Kinds {
        self.nodes.get(&(node.range(), node.kind())).copied().unwrap_or_default()
    }

    /// What a separator prints: itself, or the result of running it.
    pub fn printed_by(&self, separator: ast::Sequence<'a>) -> Kinds {
        match (separator.sole_item(), self.kinds(separator)) {
            (Some(ast::Item::Function(lambda)), _) => self.result_of(lambda),
            (_, kinds) if kinds.may_be(Kinds::FUNCTION | Kinds::BLOCK) => self.anonymous_results | Kinds::UNKNOWN,
            (_, kinds) => kinds,
        }
    }

    /// Whether the path sets a number as a key of what is always a map.
    pub fn indexes_map(&self, path: ast::Path<'a>) -> bool {
        let is_number = |key| match key {
            Segment::Dynamic(key) => key.content().is_some_and(|key| self.kinds(key) == Kinds::NUMBER),
            other => matches!(other, Segment::Index(_)),
        };
        let mut outward = path.segments().rev();
        outward.next().is_some_and(is_number)
            && matches!(outward.next(), Some(Segment::Name(name)) if self.variable(name.text()) == Kinds::MAP)
    }

    pub fn items(&self) -> Kinds {
        self.items
    }

    pub fn defines(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    pub fn has_functions(&self) -> bool {
        !self.signatures.is_empty()
    }

    /// A call passes over variables that hold no function.
    pub fn defines_function(&self, name: &str) -> bool {
        self.defines(name) && self.variable(name).may_be(Kinds::FUNCTION)
    }

    pub fn library_function(&self, step: ast::CallStep<'a>) -> Option<&'static Entry> {
        let path = step.path()?;
        let name = path.sole_name()?.text();
        Library::of(self.dialect)
            .get(name)
            .filter(|_| path.reach() == ast::Reach::Global || !self.defines_function(name))
    }

    /// The kinds of a step's arguments, given the value that is piped in.
    pub fn arguments(&self, step: ast::CallStep<'a>, piped: Option<Kinds>) -> Vec<Kinds> {
        let kinds = |argument: ast::Argument<'a>| match argument.value().map(|value| self.kinds(value)) {
            Some(list) if argument.is_spread() || argument.is_temporal() => self.item_of(list),
            value => value.unwrap_or_default(),
        };
        piped.filter(|_| !step.uses_pipe_value()).into_iter().chain(step.arguments().map(kinds)).collect()
    }

    fn declare(&mut self, node: Node<'a>) {
        let path = node.nodes().find_map(ast::Path::cast);
        match node.kind() {
            K::Parameter => self.defined.extend(node.token(K::Name).map(|name| name.text())),
            K::Definition | K::Function => {
                self.defined.extend(path.and_then(ast::Path::sole_name).map(|name| name.text()))
            }
            _ => {}
        }
        if let Some((name, function)) = named_function(node) {
            self.signatures.insert(name, function.parameters().collect());
        }
    }

    fn visit(&mut self, node: Node<'a>) {
        if let Some(call) = ast::Call::cast(node) {
            return self.visit_call(call);
        }
        node.nodes().for_each(|child| self.visit(child));
        let inner: Kinds = node.nodes().map(|child| self.node_kinds(child)).collect();
        let value = node.node(K::Sequence).map_or(Kinds::NOTHING, |value| self.node_kinds(value));
        let kinds = match node.kind() {
            K::Sequence => outputs::value(node, self),
            K::Block | K::BlockElement | K::Body | K::Jump => inner,
            K::Getter if node.token(K::Ampersand).is_some() => Kinds::NUMBER,
            K::Getter => {
                self.read(node.nodes().find_map(ast::Path::cast)) | node.node(K::Sequence).map_or(inner, |_| value)
            }
            K::Definition | K::Setter | K::MapEntry | K::Parameter => return self.store(node, value),
            K::List => self.collect(inner, Kinds::LIST),
            K::Map => Kinds::MAP,
            K::DeferredBlock => self.give_anonymously(inner, Kinds::BLOCK),
            K::Function => self.function(node),
            _ => return,
        };
        self.nodes.insert((node.range(), node.kind()), kinds);
    }

    fn store(&mut self, node: Node<'a>, value: Kinds) {
        if node.kind() == K::Parameter && node.token(K::Question).is_none() {
            return;
        }
        match stored_name(node) {
            Some(name) => *self.variables.entry(name).or_default() |= value,
            None => self.items |= value,
        }
        if let Some((name, function)) = named_function(node) {
            let result = self.result_of(function);
            *self.results.entry(name).or_default() |= result;
        }
    }

    fn function(&mut self, node: Node<'a>) -> Kinds {
        if node.node(K::Path).is_some() {
            self.store(node, Kinds::FUNCTION);
            return Kinds::NOTHING;
        }
        let Some(lambda) = ast::Function::cast(node) else { return Kinds::FUNCTION };
        // Most lambdas are callbacks of `[map]` and the like.
        for name in lambda.parameters().filter_map(ast::Parameter::name) {
            *self.variables.entry(name.text()).or_default() |= self.items | Kinds::UNKNOWN;
        }
        self.give_anonymously(self.result_of(lambda), Kinds::FUNCTION)
    }

    fn result_of(&self, function: ast::Function<'a>) -> Kinds {
        function.body().map(|body| self.kinds(body)).unwrap_or_default()
    }

    fn give_anonymously(&mut self, result: Kinds, own: Kinds) -> Kinds {
        self.anonymous_results |= result;
        own
    }

    fn collect(&mut self, items: Kinds, own: Kinds) -> Kinds {
        self.items |= items;
        own
    }

    fn variable(&self, name: &str) -> Kinds {
        self.variables.get(name).copied().unwrap_or(Kinds::UNKNOWN)
    }

    fn read(&self, path: Option<ast::Path<'a>>) -> Kinds {
        let Some(path) = path else { return Kinds::UNKNOWN };
        let root = path.root_name().map_or(Kinds::UNKNOWN, |name| match Library::of(self.dialect).get(name.text()) {
            Some(entry) if !self.defines(entry.name) => {
                entry.parameters.as_ref().map_or(entry.returns.into(), |_| Kinds::FUNCTION)
            }
            _ => self.variable(name.text()),
        });
        path.segments().skip(1).fold(root, |container, segment| match segment {
            Segment::Name(key) => self.variables.get(key.text()).copied().unwrap_or(self.items | Kinds::UNKNOWN),
            Segment::Slice(_) => container,
            _ => self.item_of(container),
        })
    }

    fn item_of(&self, container: Kinds) -> Kinds {
        match container {
            Kinds::TEXT => Kinds::TEXT,
            Kinds::RANGE => Kinds::NUMBER,
            Kinds::LIST => self.items,
            _ => self.items | Kinds::UNKNOWN,
        }
    }

    fn visit_call(&mut self, call: ast::Call<'a>) {
        let mut piped = None;
        for step in call.steps() {
            step.syntax().nodes().for_each(|child| self.visit(child));
            let arguments = self.arguments(step, piped);
            let result = match self.library_function(step) {
                Some(entry) => self.library_result(entry, &arguments),
                None => self.user_result(step, &arguments),
            };
            self.nodes.insert((step.range(), K::CallStep), result);
            piped = Some(result);
        }
        self.nodes.insert((call.range(), K::Call), piped.unwrap_or_default());
    }

    fn user_result(&mut self, step: ast::CallStep<'a>, arguments: &[Kinds]) -> Kinds {
        let Some(Segment::Name(name)) = step.path().and_then(|path| path.segments().next_back()) else {
            return self.anonymous_results | Kinds::UNKNOWN;
        };
        let Some(parameters) = self.signatures.get(name.text()) else { return self.anonymous_results | Kinds::UNKNOWN };
        for (index, parameter) in parameters.iter().enumerate().take(arguments.len() + 1) {
            let mut given = arguments.get(index).copied().unwrap_or_default();
            if parameter.varity().is_variadic() {
                self.items |= arguments[index..].iter().copied().collect();
                given = Kinds::LIST;
            }
            *self.variables.entry(parameter.name().map_or("", |name| name.text())).or_default() |= given;
        }
        self.results.get(name.text()).copied().unwrap_or_default()
    }

    fn library_result(&mut self, entry: &Entry, arguments: &[Kinds]) -> Kinds {
        let from = |start: usize| arguments.iter().skip(start).copied().collect::<Kinds>();
        let first = arguments.first().copied().unwrap_or(Kinds::NOTHING);
        let sum = |terms: Kinds| if terms.may_be(Kinds::BOOL | Kinds::UNKNOWN) { terms | Kinds::NUMBER } else { terms };
        match entry.name {
            "alt" => (from(0) - Kinds::NOTHING) | arguments.last().copied().unwrap_or_default(),
            "either" => from(1),
            "return" | "break" | "continue" if arguments.is_empty() => Kinds::NOTHING,
            "return" | "break" | "continue" | "rev" | "clamp" => from(0),
            "cat" if arguments.len() < 2 => first,
            "cat" => outputs::joined(arguments, self.dialect),
            "add" | "mul-add" => sum(from(0)) - Kinds::BOOL,
            "mul" if first.may_be(Kinds::TEXT) => Kinds::TEXT | Kinds::NUMBER,
            "sub" | "mul" | "div" | "mod" | "neg" | "abs" | "recip" | "pow" | "int" | "float" | "min" | "max" => {
                Kinds::NUMBER
            }
            "index-of" | "last-index-of" => Kinds::NUMBER | Kinds::NOTHING,
            "pick" | "pop" | "take" | "sum" => self.item_of(first),
            "join" | "oxford-join" | "indent" => Kinds::TEXT,
            "call" | "resolve" | "try" => self.anonymous_results | Kinds::UNKNOWN,
            "sel" | "whitespace-fmt" | "pop-attrs" => Kinds::NOTHING,
            name if name.starts_with("num-fmt") && !arguments.is_empty() => Kinds::NOTHING,
            "push" | "insert" => self.collect(arguments.get(1).copied().unwrap_or_default(), Kinds::NOTHING),
            "collect" | "nlist" => self.collect(from(0), Kinds::LIST),
            "map" | "zip" => self.collect(self.anonymous_results, Kinds::LIST),
            "rand-list" | "randf-list" | "shred" => self.collect(Kinds::NUMBER, Kinds::LIST),
            "split" | "lines" | "seg" | "keys" => self.collect(Kinds::TEXT, Kinds::LIST),
            "list" => self.collect(self.item_of(first), Kinds::LIST),
            "shuffled" => Kinds::LIST,
            _ => entry.returns.into(),
        }
    }
}

/// The variable or key that a definition, setter, entry or parameter fills.
fn stored_name(node: Node<'_>) -> Option<&str> {
    match node.nodes().find_map(ast::Path::cast).map(|path| path.segments().next_back()) {
        Some(Some(Segment::Name(name))) => Some(name.text()),
        Some(_) => None,
        None => node.token(K::Name).map(|name| name.text()),
    }
}

/// A function's definition, or a lambda that is stored under a name.
fn named_function(node: Node<'_>) -> Option<(&str, ast::Function<'_>)> {
    let stored_lambda = || match ast::Sequence::cast(node.node(K::Sequence)?)?.sole_item()? {
        ast::Item::Function(lambda) if matches!(node.kind(), K::Definition | K::Setter | K::MapEntry) => Some(lambda),
        _ => None,
    };
    let function = ast::Function::cast(node).or_else(stored_lambda)?;
    Some((stored_name(node)?, function))
}
