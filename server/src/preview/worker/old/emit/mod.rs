//! An old dialect's tree as `rant` source.

mod access;
mod block;
mod call;
mod function;
mod parts;

use rant_syntax::{
    Dialect, Problem, SyntaxKind, TextRange,
    ast::{self, AstNode},
    literal,
};
use rustc_hash::FxHashSet;

use self::parts::Part;
use super::{names::PREFIX, support::Tag};

pub struct Translated {
    pub text: String,
    /// Offsets in the translation, ascending, each with the offset in the source that it stands for.
    pub origins: Vec<(usize, usize)>,
}

pub struct Refusal {
    /// The compiler's code, if the old engine refuses the text too.
    pub code: Option<&'static str>,
    pub message: String,
    pub offset: usize,
}

pub fn translate(source: &str, dialect: Dialect) -> Result<Translated, Refusal> {
    let parse = rant_syntax::parse(source, dialect);
    if let Some(error) = parse.findings().iter().find(|finding| finding.problem.is_error()) {
        let code = (error.problem != Problem::TooDeep).then(|| error.problem.code());
        return Err(Refusal { code, message: error.problem.to_string(), offset: error.range.start().into() });
    }
    let mut emitter = Emitter {
        dialect,
        formats_numbers: source.contains("num-fmt"),
        out: Translated { text: String::with_capacity(source.len() * 2), origins: Vec::new() },
        refusal: None,
        surroundings: Surroundings::default(),
    };
    emitter.sequence(Some(parse.program()));
    emitter.refusal.map_or(Ok(emitter.out), Err)
}

struct Emitter<'a> {
    dialect: Dialect,
    /// A number format can be set for any enclosing sequence, so each must be ready to hear of it.
    formats_numbers: bool,
    out: Translated,
    refusal: Option<Refusal>,
    surroundings: Surroundings<'a>,
}

/// What holds up to the nearest function or deferred block.
#[derive(Default)]
struct Surroundings<'a> {
    /// In a deferred block, how many of its scopes are open.
    deferred_depth: Option<usize>,
    /// A `[rep]` has been seen, so a jump may end at a block on this side.
    may_repeat: bool,
    has_pipe_value: bool,
    /// In alpha10, the names that the function reads.
    reads: FxHashSet<&'a str>,
}

impl<'a> Emitter<'a> {
    /// Leaves the sequence's value as the only output of its frame.
    fn sequence(&mut self, sequence: Option<ast::Sequence<'a>>) {
        self.parts(parts::of(sequence, self.dialect));
    }

    /// As [`Self::sequence`], with a support function that replaces the value unless it is literal text or a number.
    fn converted(&mut self, sequence: Option<ast::Sequence<'a>>, conversion: &str) {
        let parts = parts::of(sequence, self.dialect);
        let is_literal = matches!(parts[..], [Part::Text(_) | Part::Number(_)]);
        self.parts(parts);
        if !is_literal {
            self.support(conversion, "");
        }
    }

    /// Leaves the sequence's value as a piece of the sequence around it.
    fn piece(&mut self, sequence: Option<ast::Sequence<'a>>) {
        let mut parts = parts::of(sequence, self.dialect);
        if let [Part::Text(_) | Part::Number(_)] = parts[..] {
            return self.gathered(parts.remove(0));
        }
        self.parts(parts);
        self.support("piece", "");
    }

    fn parts(&mut self, parts: Vec<Part<'a>>) {
        let outer = self.surroundings.deferred_depth;
        self.surroundings.deferred_depth = outer.map(|depth| depth + 1);
        if parts.is_empty() {
            self.push("<>");
        } else if self.is_direct(&parts) {
            parts.into_iter().for_each(|part| self.direct(part));
        } else {
            parts.into_iter().for_each(|part| self.gathered(part));
            self.support("close", "");
        }
        self.surroundings.deferred_depth = outer;
    }

    /// Whether there is at most one value, at the end, which Rant then passes on as it is.
    fn is_direct(&self, parts: &[Part<'a>]) -> bool {
        let Some((last, before)) = parts.split_last() else { return true };
        let gives_one_value = match last {
            Part::Text(_) | Part::Number(_) => before.is_empty() || !self.formats_numbers,
            Part::Space(_) | Part::Block { .. } | Part::Jump(_) => false,
            Part::Call { call, is_sunk } => !is_sunk && !self.formats_numbers && self.only_returns(*call),
            _ => !self.formats_numbers,
        };
        gives_one_value && before.iter().all(Part::is_silent)
    }

    fn direct(&mut self, part: Part<'a>) {
        match part {
            Part::Text(source) | Part::Number(source) => self.push(&source),
            Part::Access(part, start) => self.access(part, start),
            Part::Call { call, .. } => self.call(call, None),
            Part::Value(item) => self.value(item),
            Part::Definition(function) => self.function_definition(function),
            Part::Space(_) | Part::Block { .. } | Part::Jump(_) => self.gathered(part),
        }
    }

    /// Prints the part as a tuple of pieces.
    fn gathered(&mut self, part: Part<'a>) {
        match part {
            Part::Text(source) | Part::Number(source) => self.push(&format!("({source};)")),
            Part::Space(space) => self.push(&format!("(({}; \"\"{space}\"\");)", Tag::Space as u8)),
            Part::Call { call, is_sunk } => self.gathered_call(call, is_sunk),
            Part::Block { block, is_sunk } => self.muted(is_sunk, |emitter| emitter.block(block)),
            Part::Jump(jump) => self.jump(jump),
            _ if part.is_silent() => self.direct(part),
            // A tuple's item is a scope of its own, and a group is none.
            Part::Access(ast::AccessorPart::Getter(getter), _) if access::ignores_scopes(getter) => {
                self.enclosed("(", ";)", |emitter| emitter.direct(part));
            }
            _ => self.enclosed("(", ")", |emitter| {
                emitter.direct(part);
                emitter.support("piece", "");
            }),
        }
    }

    fn value(&mut self, item: ast::Item<'a>) {
        match item {
            ast::Item::Token(token) if token.kind() == SyntaxKind::PipeValue => self.pipe_value(token.range()),
            ast::Item::Token(token) => self.push(if token.kind() == SyntaxKind::TrueKw { "@true" } else { "@false" }),
            ast::Item::List(list) => self.list(list),
            ast::Item::Map(map) => self.map(map),
            ast::Item::Function(lambda) => self.lambda(lambda),
            ast::Item::DeferredBlock(deferred) => self.deferred_block(deferred),
            _ => unreachable!("the old dialects have no other values"),
        }
    }

    fn list(&mut self, list: ast::List<'a>) {
        let items: Vec<_> = match self.dialect {
            Dialect::Alpha10 => list.syntax().nodes().filter_map(ast::Sequence::cast).collect(),
            _ => list.items().collect(),
        };
        self.enclosed("(: ", ")", |emitter| {
            emitter.separated(items, "; ", |emitter, item| emitter.sequence(Some(item)))
        });
    }

    fn map(&mut self, map: ast::Map<'a>) {
        self.push("(:: ");
        self.separated(map.entries(), "; ", |emitter, entry| {
            match entry.static_key() {
                Some((_, key)) => emitter.push(&literal::quote(&key)),
                None => emitter.dynamic_key(entry.dynamic_key()),
            }
            emitter.push(" = ");
            emitter.sequence(entry.value());
        });
        self.push(")");
    }

    fn muted(&mut self, is_muted: bool, emit: impl FnOnce(&mut Self)) {
        if !is_muted {
            return emit(self);
        }
        self.enclosed(&format!("(({};);)", Tag::Mute as u8), &format!("(({};);)", Tag::Unmute as u8), emit);
    }

    /// Calls a support function. As a global it is never captured, and no scope can hide it.
    fn support(&mut self, name: &str, arguments: &str) {
        let colon = if arguments.is_empty() { "" } else { ": " };
        self.push(&format!("[/{PREFIX}{name}{colon}{arguments}]"));
    }

    fn enclosed(&mut self, opener: &str, closer: &str, emit: impl FnOnce(&mut Self)) {
        self.push(opener);
        emit(self);
        self.push(closer);
    }

    fn separated<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut emit: impl FnMut(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            self.push(if index == 0 { "" } else { separator });
            emit(self, item);
        }
    }

    fn push(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    /// Errors in what follows are placed at the start of `range`.
    fn place(&mut self, range: TextRange) {
        self.out.origins.push((self.out.text.len(), range.start().into()));
    }

    fn refuse(&mut self, construct: &str, range: TextRange) {
        let message = format!("{construct} cannot be translated from {}", self.dialect);
        self.refusal.get_or_insert(Refusal { code: None, message, offset: range.start().into() });
    }
}
