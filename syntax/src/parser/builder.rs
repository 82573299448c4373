//! Builds the green tree bottom up. Unlike rowan's builder, it can still change a token that it has taken.
//!
//! Equal tokens and equal small nodes share memory. They wait for their parent as plain numbers, since counting
//! references to them would take much of the parser's time.

use rowan::{GreenNode, GreenToken, NodeOrToken, TextRange};

use crate::SyntaxKind;

const MAX_SLOTS: usize = 1 << 13;
/// A key holds a kind, a length, and this many bytes of text or of children's numbers.
const KEY_BYTES: usize = 14;
/// Stands among the children for the next of the nodes that are not shared.
const UNSHARED: u32 = u32::MAX;

/// A place among the children that have no parent yet.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

pub(super) struct Builder<'a> {
    text: &'a str,
    /// Places in `shared`, or [`UNSHARED`].
    children: Vec<u32>,
    shared: Vec<NodeOrToken<GreenNode, GreenToken>>,
    unshared: Vec<GreenNode>,
    /// Keys with their places in `shared`. A collision only costs an allocation.
    slots: Vec<(u64, u64, u32)>,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, token_count: usize) -> Self {
        let slots = vec![(0, 0, 0); token_count.next_power_of_two().min(MAX_SLOTS)];
        Self { text, children: Vec::new(), shared: Vec::new(), unshared: Vec::new(), slots }
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.children.len())
    }

    #[inline]
    pub fn push(&mut self, kind: SyntaxKind, range: TextRange) {
        let token = self.token(kind, range);
        self.children.push(token);
    }

    /// Puts a token without text at `mark`. Later marks are void afterwards.
    pub fn insert(&mut self, mark: Mark, kind: SyntaxKind) {
        let token = self.token(kind, TextRange::default());
        self.children.insert(mark.0, token);
    }

    /// Changes the kind of the token at `mark`, which covers `range`.
    pub fn retag(&mut self, mark: Mark, kind: SyntaxKind, range: TextRange) {
        self.children[mark.0] = self.token(kind, range);
    }

    /// Makes everything since `mark` one node.
    pub fn wrap(&mut self, mark: Mark, kind: SyntaxKind) {
        let children = &self.children[mark.0..];
        let pack = |content: u128, &child: &u32| Some(content << 16 | u128::from(u16::try_from(child).ok()?));
        let node = match (children.len() <= KEY_BYTES / 2).then(|| children.iter().try_fold(0, pack)).flatten() {
            Some(content) => self.share(kind, children.len(), content, |builder| builder.node(mark, kind).into()),
            None => {
                let node = self.node(mark, kind);
                self.unshared.push(node);
                UNSHARED
            }
        };
        self.children.truncate(mark.0);
        self.children.push(node);
    }

    pub fn finish(mut self) -> GreenNode {
        self.node(Mark(0), SyntaxKind::Root)
    }

    fn node(&mut self, mark: Mark, kind: SyntaxKind) -> GreenNode {
        let children = &self.children[mark.0..];
        let first_unshared = self.unshared.len() - children.iter().filter(|&&child| child == UNSHARED).count();
        let mut unshared = self.unshared.drain(first_unshared..);
        let element = |&child: &u32| match self.shared.get(child as usize) {
            Some(shared) => shared.clone(),
            None => unshared.next().expect("they were just counted").into(),
        };
        GreenNode::new(kind.into(), children.iter().map(element))
    }

    #[inline]
    fn token(&mut self, kind: SyntaxKind, range: TextRange) -> u32 {
        let (start, length) = (usize::from(range.start()), usize::from(range.len()));
        let make = |builder: &mut Self| GreenToken::new(kind.into(), &builder.text[range]).into();
        match self.text.as_bytes()[start..].first_chunk().filter(|_| length <= KEY_BYTES) {
            Some(&bytes) => self.share(kind, length, u128::from_le_bytes(bytes) & ((1 << (8 * length)) - 1), make),
            None => self.add(make),
        }
    }

    #[inline]
    fn share(
        &mut self,
        kind: SyntaxKind,
        length: usize,
        content: u128,
        make: impl FnOnce(&mut Self) -> NodeOrToken<GreenNode, GreenToken>,
    ) -> u32 {
        // No key is zero, which marks a free slot.
        let (low, high) = (content as u64, (content >> 64) as u64 | (kind as u64 + 1) << 56 | (length as u64) << 48);
        let hash = (low ^ high.rotate_left(23)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - MAX_SLOTS.ilog2());
        let index = hash as usize & (self.slots.len() - 1);
        if (self.slots[index].0, self.slots[index].1) != (low, high) {
            self.slots[index] = (low, high, self.add(make));
        }
        self.slots[index].2
    }

    #[inline(never)]
    fn add(&mut self, make: impl FnOnce(&mut Self) -> NodeOrToken<GreenNode, GreenToken>) -> u32 {
        let element = make(self);
        self.shared.push(element);
        self.shared.len() as u32 - 1
    }
}
