//! Sequences, operators, keywords and collections.

use std::borrow::Cow;

use super::*;
use crate::{Dialect, Element, SyntaxKind as K, Token, literal};

/// Something in a sequence, other than white space and comments.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    /// Text, an escape, a literal, a hint, a sink, `[]` or an attribute keyword.
    Token(Token<'a>),
    NegativeNumber(Node<'a>),
    Operation(Operation<'a>),
    PrefixOperation(PrefixOperation<'a>),
    Block(Block<'a>),
    AttributeBlock(AttributeBlock<'a>),
    DeferredBlock(DeferredBlock<'a>),
    Conditional(Conditional<'a>),
    Metadata(Metadata<'a>),
    Jump(Jump<'a>),
    Require(Require<'a>),
    Group(Group<'a>),
    Tuple(Tuple<'a>),
    List(List<'a>),
    Map(Map<'a>),
    Call(Call<'a>),
    Function(Function<'a>),
    Accessor(Accessor<'a>),
    Error(Node<'a>),
}

impl<'a> From<Element<'a>> for Item<'a> {
    #[inline]
    fn from(element: Element<'a>) -> Self {
        let node = match element {
            Element::Token(token) => return Self::Token(token),
            Element::Node(node) => node,
        };
        match node.kind() {
            K::NegativeNumber => Self::NegativeNumber(node),
            K::Operation => Self::Operation(Operation(node)),
            K::PrefixOperation => Self::PrefixOperation(PrefixOperation(node)),
            K::Block => Self::Block(Block(node)),
            K::AttributeBlock => Self::AttributeBlock(AttributeBlock(node)),
            K::DeferredBlock => Self::DeferredBlock(DeferredBlock(node)),
            K::Conditional => Self::Conditional(Conditional(node)),
            K::Metadata => Self::Metadata(Metadata(node)),
            K::Jump => Self::Jump(Jump(node)),
            K::Require => Self::Require(Require(node)),
            K::Group => Self::Group(Group(node)),
            K::Tuple => Self::Tuple(Tuple(node)),
            K::List => Self::List(List(node)),
            K::Map => Self::Map(Map(node)),
            K::Call => Self::Call(Call(node)),
            K::Function => Self::Function(Function(node)),
            K::Accessor => Self::Accessor(Accessor(node)),
            _ => Self::Error(node),
        }
    }
}

impl<'a> Sequence<'a> {
    #[inline]
    pub fn items(self) -> impl DoubleEndedIterator<Item = Item<'a>> + Clone {
        self.0.solid_children().map(Item::from)
    }

    pub fn is_empty(self) -> bool {
        self.items().next().is_none()
    }

    pub fn sole_item(self) -> Option<Item<'a>> {
        let mut items = self.items();
        items.next().filter(|_| items.next().is_none())
    }

    /// The string that this prints, if it holds only text, escapes and strings.
    pub fn literal_text(self, dialect: Dialect) -> Option<String> {
        let mut text = String::new();
        for child in self.0.children() {
            let token = child.into_token()?;
            match token.kind() {
                K::Text => text.push_str(token.text()),
                K::String => text.push_str(&literal::unquote(token.text())),
                K::Escape => text.push(literal::unescape(token.text(), dialect).ok()?),
                K::Space | K::MovedSpace => text.push(' '),
                K::Gap | K::Comment | K::Whitespace => {}
                _ => return None,
            }
        }
        (!self.is_empty()).then_some(text)
    }

    /// The number that this is, if it is one literal.
    pub fn literal_number(self) -> Option<f64> {
        match self.sole_item()? {
            Item::Token(token) if matches!(token.kind(), K::Integer | K::Float) => token.text().parse().ok(),
            Item::NegativeNumber(node) => node.tokens().next_back()?.text().parse::<f64>().ok().map(|number| -number),
            _ => None,
        }
    }
}

impl<'a> Operation<'a> {
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Sequence<'a>> + Clone {
        children(self.0)
    }

    /// One fewer than the operands.
    pub fn operators(self) -> impl Iterator<Item = Token<'a>> {
        self.0.tokens().filter(|token| !token.kind().is_trivia())
    }
}

impl<'a> PrefixOperation<'a> {
    pub fn operator(self) -> Option<Token<'a>> {
        self.0.tokens().next()
    }

    pub fn operand(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}

impl<'a> Jump<'a> {
    pub fn keyword(self) -> Option<Token<'a>> {
        self.0.tokens().next()
    }

    pub fn value(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}

impl<'a> Require<'a> {
    pub fn alias(self) -> Option<Token<'a>> {
        self.0.token(K::Name)
    }

    /// The string literal.
    pub fn path(self) -> Option<Token<'a>> {
        self.0.token(K::String)
    }
}

impl<'a> Group<'a> {
    pub fn content(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}

/// The items of a list or tuple; an empty last one does not count (though alpha10 keeps it).
fn collection_items(node: Node<'_>) -> impl Iterator<Item = Sequence<'_>> {
    let mut items = children::<Sequence<'_>>(node);
    let last = items.next_back().filter(|last| !last.is_empty());
    items.chain(last)
}

impl<'a> Tuple<'a> {
    pub fn items(self) -> impl Iterator<Item = Sequence<'a>> {
        collection_items(self.0)
    }
}

impl<'a> List<'a> {
    pub fn items(self) -> impl Iterator<Item = Sequence<'a>> {
        collection_items(self.0)
    }
}

impl<'a> Map<'a> {
    pub fn entries(self) -> impl Iterator<Item = MapEntry<'a>> {
        children(self.0)
    }
}

impl<'a> MapEntry<'a> {
    /// A key written as a name or a string, and what it spells.
    pub fn static_key(self) -> Option<(Token<'a>, Cow<'a, str>)> {
        let key = self.0.tokens().next().filter(|token| matches!(token.kind(), K::Name | K::String))?;
        Some((key, literal::unquote(key.text())))
    }

    pub fn dynamic_key(self) -> Option<DynamicKey<'a>> {
        child(self.0)
    }

    /// The `<name>` that stands for both key and value.
    pub fn shorthand(self) -> Option<Accessor<'a>> {
        child(self.0)
    }

    pub fn value(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}
