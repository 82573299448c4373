//! One pass over the tokens, which gives each line its level and each gap its spacing.

use std::mem;

use rant_syntax::{Element, Node, SyntaxKind as K, TextRange, TextSize, Token};
use rustc_hash::FxHashSet;

use super::{
    Indent,
    gap::{Editor, Gap},
    printing,
    spacing::{self, Placed},
};
use crate::text::Edit;

pub(super) fn edits(text: &str, root: Node<'_>, indent: Indent, lines: TextRange) -> Vec<Edit> {
    let mut layout = Layout {
        editor: Editor::new(text, lines),
        indent,
        moved_spaces: printing::moved_spaces(root),
        gap: Gap::at(0.into()),
        comments: Vec::new(),
        previous: None,
        line_level: 0,
        is_in_greedy_escape: false,
        follows_open_word: false,
    };
    layout.node(root, 0, false);
    layout.place_comments(0);
    layout.editor.end(layout.gap)
}

struct Layout<'a> {
    editor: Editor<'a>,
    indent: Indent,
    moved_spaces: FxHashSet<TextSize>,
    /// The white space since the last token or comment.
    gap: Gap,
    /// Each with the gap before it. They wait for the level of the next token.
    comments: Vec<(Gap, Token<'a>)>,
    previous: Option<Placed>,
    /// The level that a bracket opened now would close at.
    line_level: usize,
    /// `\` and `\U(` take in what follows them, up to the next white space.
    is_in_greedy_escape: bool,
    follows_open_word: bool,
}

impl<'a> Layout<'a> {
    /// `outer` is the level of a line that starts with `node`.
    fn node(&mut self, node: Node<'a>, outer: usize, is_in_code: bool) {
        let is_spaced = spacing::is_spaced(node, is_in_code);
        let (mut level, mut opener) = (outer, None);
        for child in node.children() {
            match child {
                Element::Node(child) => self.node(child, level, is_in_code || is_spaced),
                Element::Token(token) if token.kind().is_trivia() => self.trivia(token),
                Element::Token(token) => {
                    let placed = Placed::new(token.kind(), is_spaced.then_some(node));
                    let own_level = opener.and_then(|opener| self.outdent(token, opener)).unwrap_or(level);
                    self.token(token, placed, own_level, level);
                    if token.kind().is_closer()
                        && let Some(opener) = opener.take()
                    {
                        (level, self.line_level) = (outer, self.line_level.min(opener.level));
                    } else if token.kind().closer().is_some() {
                        opener = Some(Opener { level: self.line_level, end: token.range().end() });
                        level = self.line_level + 1;
                    } else if starts_value(token.kind(), node.kind()) {
                        level = self.line_level + 1;
                    }
                }
            }
        }
        self.follows_open_word |= ends_at_white_space(node);
    }

    /// A closer lines up with its opener's line, and so do the bars of a block whose first choice is on that line.
    fn outdent(&self, token: Token<'a>, opener: Opener) -> Option<usize> {
        let is_leading_bar = || token.kind() == K::Bar && self.gap.has_break && self.editor.line_goes_on(opener.end);
        (token.kind().is_closer() || is_leading_bar()).then_some(opener.level)
    }

    fn trivia(&mut self, token: Token<'a>) {
        match token.kind() {
            K::Comment => self.comments.push((mem::replace(&mut self.gap, Gap::after_comment(token)), token)),
            K::MovedSpace => {}
            kind => self.gap.extend(token, kind == K::Space || self.moved_spaces.contains(&token.range().start())),
        }
    }

    fn token(&mut self, token: Token<'a>, placed: Placed, level: usize, comment_level: usize) {
        let follows_comment = !self.comments.is_empty();
        let mut gap = mem::replace(&mut self.gap, Gap::at(token.range().end()));
        if self.place_comments(comment_level) || gap.starts_line() {
            self.line_level = level;
        }
        gap.is_fixed |= self.decides_reading(gap, token);
        if gap.starts_line() {
            self.editor.start_line(gap, &self.indent.times(level));
        } else if let Some(previous) = self.previous.filter(|_| !follows_comment && !self.is_in_greedy_escape) {
            spacing::between(previous, placed).inspect(|spacing| self.editor.space(gap, spacing));
        }
        self.is_in_greedy_escape &= gap.range.is_empty();
        self.is_in_greedy_escape |= token.text() == "\\" || token.text().starts_with("\\U(");
        (self.previous, self.follows_open_word) = (Some(placed), false);
    }

    /// Whether it matters to the grammar that the engine sees this gap, or that it does not.
    fn decides_reading(&self, gap: Gap, next: Token<'a>) -> bool {
        match self.previous.map(|previous| previous.kind) {
            Some(K::Hint | K::Sink) => gap.follows_line_comment || !gap.has_break,
            Some(K::Caret) => gap.follows_line_comment,
            Some(K::At) => gap.has_break,
            _ => self.follows_open_word && matches!(next.kind(), K::Text | K::Escape),
        }
    }

    /// Returns whether one of them starts a line.
    fn place_comments(&mut self, level: usize) -> bool {
        let mut starts_line = false;
        for (gap, comment) in self.comments.drain(..).filter(|(gap, _)| gap.starts_line()) {
            self.editor.start_comment(gap, comment, &self.indent.times(level));
            starts_line = true;
        }
        starts_line
    }
}

#[derive(Clone, Copy)]
struct Opener {
    level: usize,
    end: TextSize,
}

/// Whether what follows this token on later lines hangs one level below the token's line.
fn starts_value(token: K, parent: K) -> bool {
    match parent {
        K::CallStep => token == K::Colon,
        K::Definition | K::Setter | K::Getter | K::AttributeAccess | K::MapEntry => spacing::is_assignment(token),
        _ => false,
    }
}

/// In alpha22 a lambda's body needs no braces. If it is a word, only white space keeps the next word out of it.
fn ends_at_white_space(node: Node<'_>) -> bool {
    let last_item = || node.node(K::Sequence)?.solid_children().next_back();
    node.kind() == K::Body
        && node.token(K::LBrace).is_none()
        && last_item().is_some_and(|item| matches!(item.kind(), K::Text | K::Escape))
}
