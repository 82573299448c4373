//! Sequences and their items.

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K, Token,
    ast::{self, AstNode},
    literal,
};

use super::{
    Rewriter, Usage,
    kinds::Kinds,
    outputs::{self, Output},
    spacing::{self, Cell, Effect, Item, Promotion, Spaced},
    words,
};

/// Where an item stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub usage: Usage,
    pub is_sunk: bool,
    pub is_last: bool,
    /// Other values are printed beside it.
    has_company: bool,
}

impl Item {
    pub fn new(text: impl Into<String>, effect: Effect) -> Self {
        Self { text: text.into(), effect, promotion: Promotion::None, follows_space: false }
    }

    pub fn hintable(text: impl Into<String>, effect: Effect) -> Self {
        Self { promotion: Promotion::Hint, ..Self::new(text, effect) }
    }
}

impl<'a> Rewriter<'a> {
    pub(super) fn sequence(&mut self, sequence: ast::Sequence<'a>, usage: Usage) -> Spaced {
        self.check_separators(sequence);
        let outputs = outputs::of(sequence.syntax(), &self.values);
        let (needs_text, has_company) = (self.needs_text(sequence, &outputs, usage), outputs.len() > 1);
        let usage = if needs_text || outputs::has_text(&outputs) { Usage::Printed } else { usage };
        self.scopes.depth += 1;
        let mut cells = self.cells(sequence, Place { usage, is_sunk: false, is_last: false, has_company });
        self.scopes.depth -= 1;
        if needs_text {
            make_text(&mut cells);
        }
        spacing::settle(cells)
    }

    /// Whether to keep Rant from adding up the values. That also turns a lone one into text.
    fn needs_text(&mut self, sequence: ast::Sequence<'a>, outputs: &[Output], usage: Usage) -> bool {
        if !outputs::may_add_up(outputs) {
            return outputs::may_lose_leading_space(sequence.syntax(), outputs);
        }
        let certain = outputs.iter().filter(|output| !output.kinds.may_be_empty());
        if usage == Usage::Printed || certain.map(|output| 1 + usize::from(output.repeats)).sum::<usize>() > 1 {
            return true;
        }
        let repeats = outputs.iter().any(|output| output.repeats);
        let reason = match repeats {
            true => "this is now always text, even if it prints one number or nothing",
            false => "if this prints several numbers in a row, they are now added up",
        };
        self.lose(sequence.syntax().trimmed_range(), reason);
        repeats
    }

    fn cells(&mut self, sequence: ast::Sequence<'a>, place: Place) -> Vec<Cell> {
        let last = sequence.syntax().solid_children().next_back().map(Element::range);
        let (mut cells, mut flag, mut follows_space) = (Vec::new(), None, false);
        for child in sequence.syntax().children() {
            follows_space |= matches!(child.kind(), K::Space | K::MovedSpace);
            let place = Place { is_sunk: flag == Some(K::Sink), is_last: Some(child.range()) == last, ..place };
            let mut item = match (child.kind(), child) {
                (K::MovedSpace, _) => continue,
                (kind @ (K::Hint | K::Sink), _) => {
                    flag = Some(kind);
                    continue;
                }
                (kind, Element::Token(trivia)) if kind.is_trivia() => {
                    let cell = if matches!(kind, K::Space | K::Whitespace) { Cell::Space } else { Cell::Layout };
                    cells.push(cell(trivia.text().to_owned()));
                    continue;
                }
                (_, Element::Token(token)) => self.token(token, place, cells.last()),
                (_, Element::Node(node)) => self.item(node, place),
            };
            if flag.take() == Some(K::Hint) && item.effect != Effect::Text {
                item.promote();
            }
            cells.push(Cell::Item(Item { follows_space: std::mem::take(&mut follows_space), ..item }));
        }
        cells
    }

    fn token(&mut self, token: Token<'a>, place: Place, previous: Option<&Cell>) -> Item {
        let text = token.text();
        let follows_colon = matches!(previous, Some(Cell::Item(item)) if item.text.ends_with(':'));
        match token.kind() {
            K::Text if text == ":" && follows_colon => Item::new("\\:", Effect::Text),
            K::Text if matches!(text, ":" | ";") => Item::new(text, Effect::Passes),
            K::Text => Item::new(words::word(text), Effect::Text),
            K::Escape => Item::new(words::escape(text, self.dialect), Effect::Text),
            K::Integer | K::Float => {
                let printed = text
                    .parse::<i64>()
                    .map(|number| number.to_string())
                    .or(text.parse::<f64>().map(|number| number.to_string()));
                let promotion = printed.map_or(Promotion::None, |number| Promotion::Spelling(literal::quote(&number)));
                Item { promotion, ..Item::new(text, Effect::Prints) }
            }
            K::TrueKw | K::FalseKw if self.dialect == Dialect::Alpha22 => Item::new(text, Effect::Drops),
            K::TrueKw | K::FalseKw if place.has_company || place.usage == Usage::Printed => {
                Item::new(text, Effect::Text)
            }
            K::TrueKw | K::FalseKw => Item::new(format!("@{text}"), Effect::Drops),
            K::Nothing => Item::new("<>", Effect::Passes),
            K::PipeValue => Item::hintable(text, Effect::Passes),
            _ => Item::new(text, Effect::Text),
        }
    }

    fn item(&mut self, node: Node<'a>, place: Place) -> Item {
        if place.usage == Usage::Printed && !place.is_sunk {
            self.check_printing(node);
        }
        match ast::Item::from(Element::Node(node)) {
            ast::Item::Block(block) if place.is_sunk => self.sunk_block(block),
            ast::Item::Block(block) => {
                let Spaced { text, is_text } = self.block(block, place.usage);
                if is_text { Item::new(text, Effect::Text) } else { Item::hintable(text, Effect::Drops) }
            }
            ast::Item::Call(call) => self.call_item(call, place),
            ast::Item::Accessor(_) if node.node(K::Getter).is_some() => Item::hintable(self.node(node), Effect::Prints),
            ast::Item::Function(function) if function.path().is_some() => Item::new(self.node(node), Effect::Drops),
            ast::Item::Jump(_) | ast::Item::Metadata(_) => self.clause(node, place.usage),
            _ => Item::new(self.node(node), Effect::Passes),
        }
    }

    /// A keyword with the rest of its sequence, whose words make the whole of it text.
    fn clause(&mut self, clause: Node<'a>, usage: Usage) -> Item {
        let is_weight = clause.kind() == K::Metadata;
        let usage = if is_weight || clause.token(K::ReturnKw).is_some() { Usage::Value } else { usage };
        if is_weight && clause.nodes().any(|weight| self.values.node_kinds(weight).is(Kinds::NOTHING)) {
            self.lose(clause.range(), "an empty weight counted as 1, and now counts as 0");
        }
        let Spaced { text, is_text } = self.with_sequences(clause, usage);
        Item::new(text, if is_text { Effect::DropsAsText } else { Effect::Drops })
    }

    pub(super) fn block(&mut self, block: ast::Block<'a>, usage: Usage) -> Spaced {
        let mut is_text = false;
        let text = self.children(block.syntax(), |rewriter, child| {
            let element = rewriter.with_sequences(child.into_node()?, usage);
            is_text |= element.is_text;
            Some(element.text)
        });
        Spaced { text, is_text }
    }

    pub(super) fn with_sequences(&mut self, node: Node<'a>, usage: Usage) -> Spaced {
        let mut is_text = false;
        let text = self.children(node, |rewriter, child| {
            let sequence = rewriter.sequence(ast::Sequence::cast(child.into_node()?)?, usage);
            is_text |= sequence.is_text;
            Some(sequence.text)
        });
        Spaced { text, is_text }
    }

    /// A sink now only affects white space, so `[tap]` throws the output away.
    fn sunk_block(&mut self, block: ast::Block<'a>) -> Item {
        if self.values.kinds(block).is(Kinds::NOTHING) {
            let Spaced { text, is_text } = self.block(block, Usage::Value);
            return if is_text { Item::new(text, Effect::Text) } else { Item::hintable(text, Effect::Drops) };
        }
        self.check_sunk(block);
        let block = self.in_added_scope(|rewriter| rewriter.block(block, Usage::Value).text);
        Item::hintable(format!("[{}: {block}]", self.library_name("tap")), Effect::Passes)
    }
}

/// Quotes a leading number, or else puts an empty string after the leading definitions.
fn make_text(cells: &mut Vec<Cell>) {
    let is_number = |item: &Item| matches!(item.promotion, Promotion::Spelling(_));
    let may_print =
        |item: &Item| item.promotion != Promotion::None || item.effect == Effect::Text || item.text.starts_with('@');
    match cells.iter_mut().enumerate().find(|(_, cell)| matches!(cell, Cell::Item(item) if may_print(item))) {
        Some((_, Cell::Item(first))) if is_number(first) => first.promote(),
        Some((index, _)) => cells.insert(index, Cell::Item(Item::new("\"\"", Effect::Text))),
        None => {}
    }
}
