//! A selection that is made of whole items of one sequence.

use rant_syntax::{Element, Node, SyntaxKind as K, TextRange};

use crate::{analysis::File, ide::tokens::Placed};

pub struct Selection<'a> {
    pub file: &'a File,
    pub range: TextRange,
    /// With the white space between them.
    pub items: Vec<Element<'a>>,
    /// The outermost first, and the sequence last.
    pub ancestors: Vec<Node<'a>>,
}

impl<'a> Selection<'a> {
    /// A hint or sink goes with the item that it stands before.
    pub fn new(file: &'a File, range: TextRange) -> Option<Self> {
        let flag = Placed::solid_before(file, range.start()).filter(|before| is_flag(before.kind()));
        let range = flag.map_or(range, |flag| range.cover_offset(flag.start()));
        let mut ancestors = Placed::at(file, range.start())?.ancestors;
        loop {
            match items(*ancestors.last()?, range) {
                Some(items) => return Some(Self { file, range, items, ancestors }),
                None => ancestors.pop(),
            };
        }
    }

    pub fn sequence(&self) -> Node<'a> {
        self.ancestors[self.ancestors.len() - 1]
    }

    /// The rest of the sequence.
    pub fn siblings(&self) -> impl Iterator<Item = Element<'a>> {
        self.sequence().children().filter(|&child| !self.range.contains_range(solid_range(child)))
    }

    /// Everything in it, parents first.
    pub fn elements(&self) -> impl Iterator<Item = Element<'a>> {
        self.items
            .iter()
            .flat_map(|&item| std::iter::once(item).chain(item.into_node().into_iter().flat_map(Node::descendants)))
    }
}

pub fn is_flag(kind: K) -> bool {
    matches!(kind, K::Hint | K::Sink)
}

pub fn solid_range(element: Element<'_>) -> TextRange {
    element.into_node().map_or(element.range(), Node::trimmed_range)
}

fn items(sequence: Node<'_>, range: TextRange) -> Option<Vec<Element<'_>>> {
    let touching = sequence.children_from(range.start()).take_while(|child| child.range().start() < range.end());
    let items: Vec<_> = touching.filter(|child| child.range().end() > range.start()).collect();
    let (&first, &last) = items.first().zip(items.last()).filter(|_| sequence.kind() == K::Sequence)?;
    let has_solid_ends = !first.kind().is_trivia() && !last.kind().is_trivia() && !is_flag(last.kind());
    (has_solid_ends && solid_range(first).cover(solid_range(last)) == range).then_some(items)
}
