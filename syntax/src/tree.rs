//! Positions in a rowan green tree.
//!
//! rowan's own cursors allocate at each step and cannot cross threads. These are plain references with an offset.

use std::fmt;

use rowan::{GreenNodeData, GreenTokenData, NodeOrToken, TextRange, TextSize};

use crate::SyntaxKind;

/// Up to this many are passed more quickly than searched.
const FEW_CHILDREN: usize = 32;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    green: &'a GreenNodeData,
    start: TextSize,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    green: &'a GreenTokenData,
    start: TextSize,
}

#[derive(Clone, Copy, Debug)]
pub enum Element<'a> {
    Node(Node<'a>),
    Token(Token<'a>),
}

#[derive(Clone)]
pub struct Children<'a> {
    green: rowan::Children<'a>,
    unvisited: TextRange,
}

impl<'a> Node<'a> {
    pub(crate) fn root(green: &'a GreenNodeData) -> Self {
        Self { green, start: 0.into() }
    }

    #[inline]
    pub fn kind(self) -> SyntaxKind {
        self.green.kind().into()
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    /// The range without the white space and comments at either end.
    pub fn trimmed_range(self) -> TextRange {
        let trimmed = |element: Element<'_>| element.into_node().map_or(element.range(), Node::trimmed_range);
        let mut solid = self.solid_children().map(trimmed).filter(|range| !range.is_empty());
        match solid.next() {
            Some(first) => solid.next_back().map_or(first, |last| first.cover(last)),
            None => TextRange::empty(self.start),
        }
    }

    #[inline]
    pub fn children(self) -> Children<'a> {
        Children { green: self.green.children(), unvisited: self.range() }
    }

    /// The token that this node consists of, if it is nothing more.
    #[inline]
    pub fn sole_token(self) -> Option<Token<'a>> {
        let mut children = self.children();
        children.next().filter(|_| children.green.len() == 0)?.into_token()
    }

    /// The children from the first that ends at `offset` or later, found without passing the others.
    pub fn children_from(self, offset: TextSize) -> Children<'a> {
        let mut children = self.children();
        let inside = offset.min(self.range().end()).checked_sub(self.start + TextSize::new(1));
        if let Some(before) = inside.filter(|_| children.green.len() > FEW_CHILDREN) {
            // Only rowan's own cursor can search by offset.
            let cursor = rowan::SyntaxNode::<SyntaxKind>::new_root(self.green.to_owned());
            if let Some(child) = cursor.child_or_token_at_range(TextRange::at(before, 1.into()))
                && let Some(last_passed) = child.index().checked_sub(1)
            {
                children.green.nth(last_passed);
                children.unvisited = TextRange::new(self.start + child.text_range().start(), self.range().end());
            }
        }
        while children.clone().next().is_some_and(|child| child.range().end() < offset) {
            children.next();
        }
        children
    }

    /// The children that are neither white space nor comments.
    #[inline]
    pub fn solid_children(self) -> impl DoubleEndedIterator<Item = Element<'a>> + Clone {
        self.children().filter(|child| !child.kind().is_trivia())
    }

    #[inline]
    pub fn nodes(self) -> impl DoubleEndedIterator<Item = Node<'a>> + Clone {
        self.children().filter_map(Element::into_node)
    }

    #[inline]
    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Token<'a>> + Clone {
        self.children().filter_map(Element::into_token)
    }

    #[inline]
    pub fn node(self, kind: SyntaxKind) -> Option<Node<'a>> {
        self.nodes().find(|node| node.kind() == kind)
    }

    #[inline]
    pub fn token(self, kind: SyntaxKind) -> Option<Token<'a>> {
        self.tokens().find(|token| token.kind() == kind)
    }

    /// Everything below this node, in source order, parents first.
    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        self.descendants_in(self.range())
    }

    /// As [`Self::descendants`], without what lies wholly outside `range`.
    pub fn descendants_in(self, range: TextRange) -> impl Iterator<Item = Element<'a>> {
        let mut stack = vec![self.children_from(range.start())];
        std::iter::from_fn(move || {
            loop {
                match stack.last_mut()?.next() {
                    None => drop(stack.pop()),
                    Some(element) if element.range().start() > range.end() => return None,
                    Some(element) => {
                        stack.extend(element.into_node().map(|node| node.children_from(range.start())));
                        return Some(element);
                    }
                }
            }
        })
    }

    /// The token that holds the byte at `offset`, and its ancestors from this node down.
    pub fn token_at(self, offset: TextSize) -> Option<(Token<'a>, Vec<Node<'a>>)> {
        let mut ancestors = vec![self];
        loop {
            match ancestors.last()?.children_from(offset).find(|child| child.range().contains(offset))? {
                Element::Node(node) => ancestors.push(node),
                Element::Token(token) => return Some((token, ancestors)),
            }
        }
    }

    fn write_outline(self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}(", self.kind())?;
        for (index, child) in self.children().enumerate() {
            f.write_str(if index == 0 { "" } else { " " })?;
            match child {
                Element::Node(node) => node.write_outline(f)?,
                Element::Token(token) => write!(f, "{token:?}")?,
            }
        }
        f.write_str(")")
    }
}

impl<'a> Token<'a> {
    #[inline]
    pub fn kind(self) -> SyntaxKind {
        self.green.kind().into()
    }

    #[inline]
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    #[inline]
    pub fn text(self) -> &'a str {
        self.green.text()
    }
}

impl<'a> Element<'a> {
    #[inline]
    fn new(green: NodeOrToken<&'a GreenNodeData, &'a GreenTokenData>, start: TextSize) -> Self {
        match green {
            NodeOrToken::Node(green) => Self::Node(Node { green, start }),
            NodeOrToken::Token(green) => Self::Token(Token { green, start }),
        }
    }

    #[inline]
    pub fn kind(self) -> SyntaxKind {
        match self {
            Self::Node(node) => node.kind(),
            Self::Token(token) => token.kind(),
        }
    }

    #[inline]
    pub fn range(self) -> TextRange {
        match self {
            Self::Node(node) => node.range(),
            Self::Token(token) => token.range(),
        }
    }

    #[inline]
    pub fn into_node(self) -> Option<Node<'a>> {
        match self {
            Self::Node(node) => Some(node),
            Self::Token(_) => None,
        }
    }

    #[inline]
    pub fn into_token(self) -> Option<Token<'a>> {
        match self {
            Self::Node(_) => None,
            Self::Token(token) => Some(token),
        }
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = Element<'a>;

    #[inline]
    fn next(&mut self) -> Option<Element<'a>> {
        let element = Element::new(self.green.next()?, self.unvisited.start());
        self.unvisited = TextRange::new(element.range().end(), self.unvisited.end());
        Some(element)
    }
}

impl DoubleEndedIterator for Children<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        let green = self.green.next_back()?;
        self.unvisited = TextRange::new(self.unvisited.start(), self.unvisited.end() - green.text_len());
        Some(Element::new(green, self.unvisited.end()))
    }
}

/// The source text.
impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.green.fmt(f)
    }
}

/// The whole subtree on one line.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_outline(f)
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            kind if kind <= SyntaxKind::Dash => write!(f, "{kind:?}{:?}", self.text()),
            _ => f.write_str(self.text()),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Dialect, ast::AstNode, parse};

    #[test]
    fn searching_for_a_child_finds_what_passing_the_others_does() {
        let parsed = parse(&"a [f]b <c> {d}\n".repeat(20), Dialect::Ranty);
        let program = parsed.program().syntax();
        for offset in (0..=u32::from(program.range().end()) + 1).map(Into::into) {
            let ranges = |children: super::Children<'_>| children.map(|child| child.range()).collect::<Vec<_>>();
            let mut passed = ranges(program.children());
            passed.retain(|range| range.end() >= offset);
            assert_eq!(ranges(program.children_from(offset)), passed);
        }
    }
}
