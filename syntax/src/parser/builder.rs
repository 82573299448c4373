//! Builds the green tree bottom up. Unlike rowan's builder, it can still change a token that it has taken.

use std::hash::Hasher;

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxHasher;

use crate::SyntaxKind;

const MAX_CACHED_TOKENS: usize = 1 << 13;

/// A place among the children that have no parent yet.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

pub(super) struct Builder {
    children: Vec<NodeOrToken<GreenNode, GreenToken>>,
    /// Equal tokens share memory. A collision only costs an allocation.
    cache: Vec<Option<GreenToken>>,
}

impl Builder {
    pub fn new(token_count: usize) -> Self {
        Self { children: Vec::new(), cache: vec![None; token_count.next_power_of_two().min(MAX_CACHED_TOKENS)] }
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.children.len())
    }

    #[inline]
    pub fn push(&mut self, kind: SyntaxKind, text: &str) {
        let token = self.token(kind, text);
        self.children.push(token.into());
    }

    /// Puts a token without text at `mark`. Later marks are void afterwards.
    pub fn insert(&mut self, mark: Mark, kind: SyntaxKind) {
        let token = self.token(kind, "");
        self.children.insert(mark.0, token.into());
    }

    /// Changes the kind of the token at `mark`, whose text is `text`.
    pub fn retag(&mut self, mark: Mark, kind: SyntaxKind, text: &str) {
        self.children[mark.0] = self.token(kind, text).into();
    }

    /// Makes everything since `mark` one node.
    #[inline]
    pub fn wrap(&mut self, mark: Mark, kind: SyntaxKind) {
        let node = GreenNode::new(kind.into(), self.children.drain(mark.0..));
        self.children.push(node.into());
    }

    pub fn finish(self) -> GreenNode {
        GreenNode::new(SyntaxKind::Root.into(), self.children)
    }

    #[inline]
    fn token(&mut self, kind: SyntaxKind, text: &str) -> GreenToken {
        let mut hasher = FxHasher::with_seed(kind as usize);
        hasher.write(text.as_bytes());
        let index = hasher.finish() as usize & (self.cache.len() - 1);
        match &mut self.cache[index] {
            Some(token) if token.kind() == kind.into() && token.text() == text => token.clone(),
            slot => slot.insert(GreenToken::new(kind.into(), text)).clone(),
        }
    }
}
