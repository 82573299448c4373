//! From an old dialect to `rant`. Each node is rewritten to a string, from the inside out.

mod call;
mod doubts;
mod function;
mod inference;
mod kinds;
mod outputs;
mod path;
mod sequence;
mod spacing;
mod words;

use rant_syntax::{
    Dialect, Element, Node, Parse, Problem, SyntaxKind as K, TextRange,
    ast::{self, AstNode},
};
use rustc_hash::FxHashSet;

use self::inference::Inference;
use super::{Loss, Migration};

pub fn migrate(text: &str, source: &Parse, dialect: Dialect) -> Migration {
    let is_fallible = |problem: &Problem| matches!(problem, Problem::OptionalWithoutFallback { .. });
    let fallible = source.findings().iter().filter(|finding| is_fallible(&finding.problem));
    let mut rewriter = Rewriter {
        dialect,
        is_ascii: text.is_ascii(),
        values: Inference::of(source.root(), dialect),
        fallible_reads: fallible.map(|finding| finding.range).collect(),
        scopes: Scopes::default(),
        losses: Vec::new(),
    };
    let usage = if rewriter.is_module(source.program()) { Usage::Value } else { Usage::Printed };
    let text = rewriter.sequence(source.program(), usage).text;
    Migration { text, dialect: Dialect::Rant, losses: rewriter.losses }
}

struct Rewriter<'a> {
    dialect: Dialect,
    is_ascii: bool,
    values: Inference<'a>,
    /// The names of optional parameters that are read without a fallback.
    fallible_reads: FxHashSet<TextRange>,
    scopes: Scopes,
    losses: Vec<Loss>,
}

/// The scopes that are open in the current function.
#[derive(Default)]
struct Scopes {
    depth: usize,
    /// The depths after which the rewritten code opens one more.
    added: Vec<usize>,
}

/// What becomes of a sequence's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    /// It is turned into text, so its type does not matter.
    Printed,
    Value,
}

impl<'a> Rewriter<'a> {
    fn node(&mut self, node: Node<'a>) -> String {
        ast::Setter::cast(node).inspect(|&setter| self.check_setter(setter));
        match node.kind() {
            K::Sequence => ast::Sequence::cast(node).map(|sequence| self.sequence(sequence, Usage::Value).text),
            K::List => Some(self.collection(node, "(:")),
            K::Map => Some(self.collection(node, "(::")),
            K::MapEntry => Some(self.map_entry(node)),
            K::Call => ast::Call::cast(node).map(|call| self.call(call)),
            K::Path => ast::Path::cast(node).map(|path| self.path(path, false)),
            K::DynamicKey => ast::DynamicKey::cast(node).map(|key| self.dynamic_key(key)),
            K::Getter => ast::Getter::cast(node).map(|getter| self.getter(getter)),
            K::DeferredBlock => ast::DeferredBlock::cast(node).map(|deferred| self.deferred_block(deferred)),
            K::Function => ast::Function::cast(node).map(|function| self.function(function)),
            _ => None,
        }
        .unwrap_or_else(|| self.children(node, |_, _| None))
    }

    /// The node's children, each as `special` has it or else rewritten as usual.
    fn children(
        &mut self,
        node: Node<'a>,
        mut special: impl FnMut(&mut Self, Element<'a>) -> Option<String>,
    ) -> String {
        let mut text = String::new();
        for child in node.children() {
            let rewritten = special(self, child).unwrap_or_else(|| match child {
                Element::Node(node) => self.node(node),
                Element::Token(token) => token.text().to_owned(),
            });
            // Rant has the tokens `|=`, `*=` and `::`.
            let would_fuse = text.ends_with(['|', '*']) && rewritten.starts_with('=')
                || text.ends_with(':') && rewritten.starts_with(':');
            text.extend([if would_fuse { " " } else { "" }, &rewritten]);
        }
        text
    }

    fn collection(&mut self, node: Node<'a>, opener: &str) -> String {
        let keeps_empty_last = self.dialect == Dialect::Alpha10;
        let inside = self.children(node, |rewriter, child| match child {
            Element::Token(token) if matches!(token.kind(), K::At | K::LParen) => Some(String::new()),
            Element::Node(item)
                if keeps_empty_last && ast::Sequence::cast(item).is_some_and(ast::Sequence::is_empty) =>
            {
                Some(rewriter.node(item) + "<>")
            }
            _ => None,
        });
        let is_spaced = inside.starts_with(|c: char| c.is_whitespace() || c == ')');
        [opener, if is_spaced { "" } else { " " }, &inside].concat()
    }

    fn map_entry(&mut self, entry: Node<'a>) -> String {
        self.children(entry, |_, child| {
            let key = child.into_token().filter(|key| key.kind() == K::Name && !words::is_name(key.text()))?;
            Some(format!("\"{}\"", key.text()))
        })
    }

    /// A lambda around the block, which `[call]` runs with the waiting attributes as `[resolve]` did.
    fn deferred_block(&mut self, deferred: ast::DeferredBlock<'a>) -> String {
        self.check_deferred(deferred);
        let block = self.in_added_scope(|rewriter| {
            rewriter.children(deferred.syntax(), |rewriter, child| match child.into_node().and_then(ast::Block::cast) {
                Some(block) => Some(rewriter.block(block, Usage::Value).text),
                None => (child.kind() == K::Defer).then(String::new),
            })
        });
        format!("[?] {{{block}}}")
    }

    fn in_added_scope<T>(&mut self, rewrite: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.added.push(self.scopes.depth);
        let rewritten = rewrite(self);
        self.scopes.added.pop();
        rewritten
    }

    fn lose(&mut self, range: TextRange, reason: impl Into<String>) {
        self.losses.push(Loss::new(range, reason));
    }
}
