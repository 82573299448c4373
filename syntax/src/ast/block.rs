//! Blocks and conditionals.

use super::*;
use crate::{Element, SyntaxKind as K, Token};

impl<'a> Block<'a> {
    pub fn elements(self) -> impl DoubleEndedIterator<Item = BlockElement<'a>> + Clone {
        children(self.0)
    }

    /// Whether it is written `@{…}`.
    pub fn is_protected(self) -> bool {
        self.0.children().next().is_some_and(|first| first.kind() == K::At)
    }

    /// Whether each element is one word and nothing else, as in most blocks.
    #[inline]
    pub fn is_words(self) -> bool {
        self.0.children().all(|child| match child {
            Element::Token(token) => token.kind() != K::Comment,
            Element::Node(element) => {
                let word = element.children().next().and_then(Element::into_node).and_then(Node::sole_token);
                word.is_some_and(|word| word.kind() == K::Text && word.range() == element.range())
            }
        })
    }

    /// Whether Ranty multiplies this block out when it stands directly in another's element.
    pub fn multiplies(self) -> bool {
        let several = |element: BlockElement<'_>| element.inner_blocks().any(Block::multiplies);
        !self.is_protected() && (self.elements().nth(1).is_some() || self.elements().any(several))
    }
}

impl<'a> BlockElement<'a> {
    pub fn content(self) -> Option<Sequence<'a>> {
        child(self.0)
    }

    pub fn edit_clause(self) -> Option<Node<'a>> {
        self.0.node(K::EditClause)
    }

    pub fn edit_name(self) -> Option<Token<'a>> {
        self.edit_clause()?.token(K::Name)
    }

    /// The `@weight` and `@on` that apply. One in an operand is accepted by the engines and ignored.
    pub fn metadata(self) -> impl Iterator<Item = Metadata<'a>> {
        let trailing = |sequence: Sequence<'a>| {
            sequence
                .0
                .solid_children()
                .next_back()?
                .into_node()
                .filter(|last| matches!(last.kind(), K::Metadata | K::Jump))
        };
        std::iter::successors(self.content().and_then(trailing), move |&clause| child(clause).and_then(trailing))
            .filter_map(Metadata::cast)
    }

    /// The blocks that stand directly in this element.
    pub fn inner_blocks(self) -> impl Iterator<Item = Block<'a>> {
        let items = self.content().into_iter().flat_map(|content| content.0.nodes());
        items.filter_map(|node| Block::cast(node).or_else(|| AttributeBlock::cast(node)?.block()))
    }
}

impl<'a> Metadata<'a> {
    pub fn keyword(self) -> Option<Token<'a>> {
        self.0.tokens().next()
    }

    pub fn is_weight(self) -> bool {
        self.keyword().is_some_and(|keyword| keyword.kind() == K::WeightKw)
    }

    /// Ends with the next [`Metadata`], if there is one.
    pub fn value(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}

impl<'a> AttributeBlock<'a> {
    pub fn keyword(self) -> Option<Token<'a>> {
        self.0.tokens().next()
    }

    pub fn value(self) -> Option<Sequence<'a>> {
        child(self.0)
    }

    pub fn block(self) -> Option<Block<'a>> {
        child(self.0)
    }
}

impl<'a> DeferredBlock<'a> {
    pub fn block(self) -> Option<Block<'a>> {
        child(self.0)
    }
}

impl<'a> Conditional<'a> {
    pub fn branches(self) -> impl Iterator<Item = Branch<'a>> {
        children(self.0)
    }
}

impl<'a> Branch<'a> {
    /// `None` for `@else`.
    pub fn condition(self) -> Option<Sequence<'a>> {
        child(self.0)
    }

    pub fn block(self) -> Option<Block<'a>> {
        child(self.0)
    }
}
