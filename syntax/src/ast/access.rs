//! Accessors and paths.

use super::*;
use crate::{Element, SyntaxKind as K, Token};

/// Where the search for a name starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Local,
    /// `^name`: beyond this many scopes.
    Descope(u32),
    /// `/name`
    Global,
}

#[derive(Clone, Copy, Debug)]
pub enum AccessorPart<'a> {
    Definition(Definition<'a>),
    Getter(Getter<'a>),
    Setter(Setter<'a>),
    Attribute(AttributeAccess<'a>),
}

/// A path's root, or one of the steps after it.
#[derive(Clone, Copy, Debug)]
pub enum Segment<'a> {
    Name(Token<'a>),
    Index(Node<'a>),
    Slice(Slice<'a>),
    Dynamic(DynamicKey<'a>),
    PipeValue(Token<'a>),
}

pub(super) fn sigil(node: Node<'_>) -> Option<Token<'_>> {
    node.tokens().find(|token| matches!(token.kind(), K::Dollar | K::Percent))
}

impl Reach {
    pub fn carets(self) -> usize {
        match self {
            Self::Descope(count) => count as usize,
            Self::Local | Self::Global => 0,
        }
    }
}

impl<'a> Accessor<'a> {
    #[inline]
    pub fn parts(self) -> impl DoubleEndedIterator<Item = AccessorPart<'a>> + Clone {
        self.0.nodes().filter_map(|node| match node.kind() {
            K::Definition => Some(AccessorPart::Definition(Definition(node))),
            K::Getter => Some(AccessorPart::Getter(Getter(node))),
            K::Setter => Some(AccessorPart::Setter(Setter(node))),
            K::AttributeAccess => Some(AccessorPart::Attribute(AttributeAccess(node))),
            _ => None,
        })
    }
}

impl<'a> Definition<'a> {
    /// The `$` or `%`.
    pub fn sigil(self) -> Option<Token<'a>> {
        sigil(self.0)
    }

    pub fn path(self) -> Option<Path<'a>> {
        child(self.0)
    }

    pub fn is_text(self) -> bool {
        self.0.tokens().next().is_some_and(|first| first.kind() == K::TextKw)
    }

    pub fn is_lazy(self) -> bool {
        self.0.token(K::LazyEquals).is_some()
    }

    pub fn value(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}

impl<'a> Getter<'a> {
    pub fn path(self) -> Option<Path<'a>> {
        child(self.0)
    }

    /// Whether it is alpha22's `<name&>`, which prints how many scopes away the variable is.
    pub fn is_depth(self) -> bool {
        self.0.token(K::Ampersand).is_some()
    }

    pub fn fallback(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}

impl<'a> Setter<'a> {
    pub fn path(self) -> Option<Path<'a>> {
        child(self.0)
    }

    /// Whether it is written with `+=` or the like.
    pub fn is_compound(self) -> bool {
        self.0.token(K::CompoundEquals).is_some()
    }

    pub fn value(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}

impl<'a> AttributeAccess<'a> {
    pub fn keyword(self) -> Option<Token<'a>> {
        self.0.tokens().next()
    }

    /// `None` if it reads the attribute.
    pub fn value(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}

impl<'a> Path<'a> {
    #[inline]
    pub fn reach(self) -> Reach {
        let mut marks = self.0.solid_children().map(Element::kind);
        match marks.next() {
            Some(K::Slash) => Reach::Global,
            Some(K::Caret) => Reach::Descope(1 + marks.take_while(|&kind| kind == K::Caret).count() as u32),
            _ => Reach::Local,
        }
    }

    /// The root first.
    #[inline]
    pub fn segments(self) -> impl DoubleEndedIterator<Item = Segment<'a>> + Clone {
        self.0.children().filter_map(|child| match (child.kind(), child) {
            (K::Name, Element::Token(token)) => Some(Segment::Name(token)),
            (K::PipeValue, Element::Token(token)) => Some(Segment::PipeValue(token)),
            (K::Index | K::Error, Element::Node(node)) => Some(Segment::Index(node)),
            (K::Slice, Element::Node(node)) => Some(Segment::Slice(Slice(node))),
            (K::DynamicKey, Element::Node(node)) => Some(Segment::Dynamic(DynamicKey(node))),
            _ => None,
        })
    }

    /// The variable that the path starts at.
    #[inline]
    pub fn root_name(self) -> Option<Token<'a>> {
        match self.segments().next()? {
            Segment::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The variable, if the path is nothing more.
    pub fn sole_name(self) -> Option<Token<'a>> {
        self.root_name().filter(|_| self.segments().nth(1).is_none())
    }
}

impl<'a> Slice<'a> {
    pub fn dynamic_bounds(self) -> impl Iterator<Item = DynamicKey<'a>> {
        children(self.0)
    }
}

impl<'a> DynamicKey<'a> {
    /// Whether it is in the old dialects' braces. As a path's root it then spells a variable's name.
    pub fn is_braced(self) -> bool {
        self.0.token(K::LBrace).is_some()
    }

    pub fn content(self) -> Option<Sequence<'a>> {
        child(self.0)
    }
}
