//! The one walk that feeds every rule about text. It allocates only where a rule has something to report.

use rant_syntax::{
    Children, Dialect, Element, Node, SyntaxKind as K, TextSize, Token,
    ast::{self, AstNode},
};

use super::{
    block_explosion, comment_in_text, comparison_in_text, dropped_punctuation, edge, escape_in_string, joined_lines,
    lost_space, number_in_text, operator_in_text,
};
use crate::rules::Context;

/// What becomes of a sequence's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// The program prints it.
    Output,
    /// It is stored, passed or returned.
    Value,
    /// It is computed with: an operand, a condition, a key or a weight.
    Code,
}

/// An item's surroundings in its sequence.
pub(super) struct Spot<'a> {
    pub place: Place,
    /// The item before it, if that is on the same line.
    pub previous: Option<Element<'a>>,
    pub rest: Children<'a>,
}

/// White space that does not print, between two items that do.
pub(super) struct Seam<'a> {
    pub place: Place,
    pub left: Element<'a>,
    pub right: Element<'a>,
    /// The first with a line break, or else the last.
    pub blank: Token<'a>,
    /// The end of the last item before `blank`.
    pub line_end: TextSize,
    /// No definition or silent call lies between.
    pub is_direct: bool,
    /// The sequence is certain to be text by the end of `left`.
    pub is_text: bool,
}

/// What has happened since the last item that prints.
#[derive(Default)]
struct Trail<'a> {
    left: Option<Element<'a>>,
    blank: Option<(Token<'a>, TextSize)>,
    has_break: bool,
    has_silent_item: bool,
    is_sunk: bool,
    is_text: bool,
    item_end: TextSize,
}

/// What the node around a sequence has already seen to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Covered {
    Nothing,
    Blocks,
    Operators,
}

pub(in crate::rules) fn check(context: &mut Context<'_>) {
    node(context, context.file.parse.root(), Place::Output, Covered::Nothing);
}

fn node<'a>(context: &mut Context<'a>, node: Node<'a>, place: Place, covered: Covered) {
    let (place, covered) = match node.kind() {
        K::Sequence => return sequence(context, node, place, covered),
        K::Error => return,
        K::Path if node.sole_token().is_some() => return,
        K::Block if ast::Block::cast(node).is_some_and(ast::Block::is_words) => return,
        K::CallStep if comparison_in_text::check_call(context, node) => return,
        K::Root | K::Conditional | K::DeferredBlock => (place, Covered::Nothing),
        K::AttributeBlock => (place, covered),
        K::Branch => (place, Covered::Nothing),
        K::BlockElement => (place, Covered::Blocks),
        K::Block => {
            let block = ast::Block::cast(node).filter(|block| covered != Covered::Blocks || block.is_protected());
            if let Some(block) = block.filter(|_| context.file.dialect == Dialect::Ranty) {
                block_explosion::check(context, block);
            }
            (place, Covered::Nothing)
        }
        K::Operation => (Place::Code, operation(context, node, place, covered)),
        K::PrefixOperation | K::Group | K::DynamicKey | K::Metadata => (Place::Code, Covered::Nothing),
        _ => (Place::Value, Covered::Nothing),
    };
    let has_header = matches!(node.kind(), K::Branch | K::AttributeBlock);
    for child in node.children() {
        match child {
            Element::Node(header) if has_header && header.kind() == K::Sequence => {
                if node.kind() != K::Branch || !comparison_in_text::check(context, header) {
                    sequence(context, header, Place::Code, Covered::Nothing);
                }
            }
            Element::Node(child) => self::node(context, child, place, covered),
            Element::Token(token) if token.kind() == K::Comment => comment_in_text::check(context, token, None),
            Element::Token(_) => {}
        }
    }
}

fn operation<'a>(context: &mut Context<'a>, node: Node<'a>, place: Place, covered: Covered) -> Covered {
    let Some(operation) = ast::Operation::cast(node).filter(|&operation| operator_in_text::has_marks(operation)) else {
        return Covered::Nothing;
    };
    let is_reported = covered == Covered::Operators || operator_in_text::check(context, operation, place);
    if is_reported { Covered::Operators } else { Covered::Nothing }
}

fn sequence<'a>(context: &mut Context<'a>, sequence: Node<'a>, place: Place, covered: Covered) {
    match sequence.sole_token() {
        Some(word) if word.kind() == K::Text => return,
        Some(string) if string.kind() == K::String => return escape_in_string::check(context, string, true),
        _ => {}
    }
    let mut spot = Spot { place, previous: None, rest: sequence.children() };
    let (mut trail, mut figure_end) = (Trail::default(), TextSize::default());
    // The fix for the first space in a row of getters or numbers brings back the others too.
    let mut is_chained = false;
    while let Some(child) = spot.rest.next() {
        match (child.kind(), child) {
            (K::Space | K::MovedSpace, _) => trail.left = None,
            (K::Gap | K::Whitespace, Element::Token(blank)) => {
                if trail.pass_blank(blank) {
                    spot.previous = None;
                }
            }
            (K::Comment, Element::Token(comment)) => comment_in_text::check(context, comment, spot.previous),
            (K::Text, _) if trail.left.is_none() => {
                trail.pass_word(child);
                spot.previous = Some(child);
            }
            (K::Hint, _) => trail.is_text = true,
            (K::Sink, _) => (trail.left, trail.is_sunk) = (None, true),
            (kind, _) => {
                match (kind, child) {
                    (K::Text, _) => {}
                    (K::Integer | K::Float | K::NegativeNumber, _) if child.range().start() >= figure_end => {
                        figure_end = number_in_text::check(context, child, &spot);
                    }
                    _ => dropped_punctuation::check(context, child, &spot),
                }
                if let (K::String, Element::Token(string)) = (kind, child) {
                    escape_in_string::check(context, string, spot.previous.is_none() && spot.next().is_none());
                }
                if let Element::Node(inner) = child {
                    lost_space::check_inside(context, inner, &spot);
                    number_in_text::check_count(context, inner, &spot);
                    let covered =
                        if covered == Covered::Operators && kind != K::Operation { Covered::Nothing } else { covered };
                    node(context, inner, place, covered);
                }
                match trail.pass_item(context, child, place) {
                    Some(seam) if has_break(seam.blank) => joined_lines::check(context, &seam),
                    Some(seam) if is_chained && seam.is_direct && seam.left.kind() == kind => {}
                    Some(seam) => {
                        is_chained = lost_space::check(context, &seam) && matches!(kind, K::Accessor | K::Integer);
                    }
                    None => is_chained = false,
                }
                spot.previous = Some(child);
            }
        }
    }
}

impl<'a> Trail<'a> {
    /// Returns whether a line ends in it.
    fn pass_blank(&mut self, blank: Token<'a>) -> bool {
        let ends_line = has_break(blank);
        if !self.has_break {
            (self.blank, self.has_break) = (Some((blank, self.item_end)), ends_line);
        }
        ends_line
    }

    /// A shortcut for a word with nothing to run into.
    #[inline]
    fn pass_word(&mut self, word: Element<'a>) {
        let (left, is_text) = ((!self.is_sunk).then_some(word), self.is_text || edge::starts_text(word));
        *self = Self { left, is_text, item_end: word.range().end(), ..Self::default() };
    }

    #[inline]
    fn pass_item(&mut self, context: &Context<'a>, right: Element<'a>, place: Place) -> Option<Seam<'a>> {
        self.item_end = right.range().end();
        let is_sunk = std::mem::take(&mut self.is_sunk);
        if edge::is_silent(context.file, right) {
            self.has_silent_item = true;
            return None;
        }
        let (is_direct, is_text) = (!self.has_silent_item, self.is_text);
        let seam = self.left.zip(self.blank.take());
        (self.left, self.has_break, self.has_silent_item) = ((!is_sunk).then_some(right), false, false);
        self.is_text |= edge::starts_text(right);
        seam.map(|(left, (blank, line_end))| Seam { place, left, right, blank, line_end, is_direct, is_text })
    }
}

impl<'a> Spot<'a> {
    /// The item after it, if that is on the same line.
    pub fn next(&self) -> Option<Element<'a>> {
        next_on_line(self.rest.clone())
    }
}

pub(super) fn next_on_line<'a>(rest: impl Iterator<Item = Element<'a>>) -> Option<Element<'a>> {
    rest.take_while(|&child| !ends_line(child)).find(|child| !child.kind().is_trivia())
}

pub(super) fn ends_line(child: Element<'_>) -> bool {
    child.kind() == K::Gap && child.into_token().is_some_and(has_break)
}

fn has_break(blank: Token<'_>) -> bool {
    blank.text().bytes().any(|byte| matches!(byte, b'\n' | b'\r'))
}
