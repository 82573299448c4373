//! The tokens around the cursor, found without walking the file.

use rant_syntax::{Node, SyntaxKind, TextSize, Token};

use crate::analysis::File;

/// A token and the nodes around it, the outermost first.
pub struct Placed<'a> {
    pub token: Token<'a>,
    pub ancestors: Vec<Node<'a>>,
}

impl<'a> Placed<'a> {
    /// The token that holds the byte at `offset`.
    pub fn at(file: &'a File, offset: TextSize) -> Option<Self> {
        file.parse.root().token_at(offset).map(|(token, ancestors)| Self { token, ancestors })
    }

    /// The token that holds the byte before `offset`.
    pub fn before(file: &'a File, offset: TextSize) -> Option<Self> {
        Self::at(file, offset.checked_sub(1.into())?)
    }

    /// From the token before `offset` to the start of the file.
    pub fn backwards(file: &'a File, offset: TextSize) -> impl Iterator<Item = Self> {
        std::iter::successors(Self::before(file, offset), |later| Self::before(file, later.start()))
    }

    /// As [`Self::before`], passing white space and comments.
    pub fn solid_before(file: &'a File, offset: TextSize) -> Option<Self> {
        Self::backwards(file, offset).find(|placed| !placed.kind().is_trivia())
    }

    pub fn kind(&self) -> SyntaxKind {
        self.token.kind()
    }

    pub fn start(&self) -> TextSize {
        self.token.range().start()
    }

    /// The parent's kind for 0, and so on outwards.
    pub fn around(&self, level: usize) -> SyntaxKind {
        self.ancestors.iter().nth_back(level).map_or(SyntaxKind::Root, |node| node.kind())
    }
}
