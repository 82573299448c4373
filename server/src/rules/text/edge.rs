//! What an item prints at its two ends.

use rant_syntax::{
    Element, Node, SyntaxKind as K, TextRange, Token,
    ast::{self, AccessorPart, AstNode, Item, Segment},
    literal,
};

use crate::analysis::{Callee, File, Known, library::Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Start,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edge {
    /// It prints nothing.
    Silent,
    /// A call that may be there only for its effect.
    Perhaps,
    /// A number, or something computed.
    Value(Type),
    /// Text that is written out, and is no white space.
    Written(char),
    /// It brings its own white space, or is nothing to judge by.
    Apart,
}

pub(super) fn edge(file: &File, element: Element<'_>, side: Side) -> Edge {
    match Item::from(element) {
        Item::Token(token) => of_token(file, token, side),
        Item::NegativeNumber(_) => Edge::Value(Type::Number),
        Item::Operation(_) | Item::PrefixOperation(_) => Edge::Value(Type::Unknown),
        Item::Tuple(_) | Item::List(_) | Item::Map(_) => Edge::Value(Type::List),
        Item::Block(block) => of_block(file, Some(block), side),
        Item::AttributeBlock(attributed) => of_block(file, attributed.block(), side),
        Item::Conditional(conditional) => either(conditional.branches().map(|it| of_block(file, it.block(), side))),
        Item::Group(group) => match of_sequence(file, group.content(), side) {
            Edge::Written(_) => Edge::Apart,
            other => other,
        },
        Item::Accessor(accessor) => of_accessor(file, accessor, side),
        Item::Call(call) => of_call(file, call, side),
        Item::Function(function) if function.path().is_some() => Edge::Silent,
        Item::Metadata(_) | Item::Require(_) => Edge::Silent,
        Item::Function(_) | Item::DeferredBlock(_) | Item::Jump(_) | Item::Error(_) => Edge::Apart,
    }
}

#[inline]
pub(super) fn is_silent(file: &File, element: Element<'_>) -> bool {
    match element {
        Element::Token(token) => token.kind() == K::Nothing,
        Element::Node(node) if opens_with_word(node) => false,
        Element::Node(_) => edge(file, element, Side::Start) == Edge::Silent,
    }
}

/// Most blocks do, which spares a look at their other choices.
fn opens_with_word(node: Node<'_>) -> bool {
    let first = || ast::Block::cast(node)?.elements().next()?.content()?.syntax().children().next();
    first().is_some_and(|first| first.kind() == K::Text)
}

/// Whether white space after this item counts. Colons and semicolons print without making a sequence text.
#[inline]
pub(super) fn starts_text(element: Element<'_>) -> bool {
    matches!(element.kind(), K::Text | K::Escape | K::String) && !is_colon(element)
}

#[inline]
pub(super) fn is_colon(element: Element<'_>) -> bool {
    element.into_token().is_some_and(|token| matches!(token.text(), ":" | ";"))
}

pub(super) fn is_word(element: Element<'_>) -> bool {
    element.kind() == K::Text && element.into_token().is_some_and(|token| token.text().contains(char::is_alphabetic))
}

/// Whether it belongs to a script that puts no spaces between its words.
pub(super) fn is_unspaced(letter: char) -> bool {
    matches!(letter, '\u{e00}'..='\u{109f}' | '\u{1780}'..='\u{17ff}' | '\u{2e80}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{ff00}'..='\u{ffef}' | '\u{20000}'..='\u{3ffff}')
}

fn of_token(file: &File, token: Token<'_>, side: Side) -> Edge {
    let outermost = |text: &str| if side == Side::Start { text.chars().next() } else { text.chars().next_back() };
    let letter = match token.kind() {
        K::Text => outermost(token.text()),
        K::String => outermost(&token.text()[1..token.text().len() - 1]),
        K::Escape => literal::unescape(token.text(), file.dialect).ok(),
        K::Integer | K::Float | K::CounterKw => return Edge::Value(Type::Number),
        K::TrueKw | K::FalseKw => return Edge::Value(Type::Bool),
        K::PipeValue => return Edge::Value(Type::Unknown),
        K::Nothing | K::Hint | K::Sink | K::Gap | K::Comment | K::Whitespace => return Edge::Silent,
        _ => None,
    };
    let is_visible = |&letter: &char| !letter.is_whitespace() && !letter.is_control() && letter != '\u{feff}';
    letter.filter(is_visible).map_or(Edge::Apart, Edge::Written)
}

fn of_sequence(file: &File, sequence: Option<ast::Sequence<'_>>, side: Side) -> Edge {
    let mut edges = sequence.into_iter().flat_map(|it| it.syntax().children()).map(|child| edge(file, child, side));
    let prints = |edge: &Edge| *edge != Edge::Silent;
    if side == Side::Start { edges.find(prints) } else { edges.rfind(prints) }.unwrap_or(Edge::Silent)
}

fn of_block(file: &File, block: Option<ast::Block<'_>>, side: Side) -> Edge {
    either(block.into_iter().flat_map(ast::Block::elements).map(|element| match element.edit_clause() {
        Some(_) => Edge::Apart,
        None => of_sequence(file, element.content(), side),
    }))
}

/// One choice that brings its own space shows that the writer has thought of it.
fn either(edges: impl Iterator<Item = Edge>) -> Edge {
    edges.fold(Edge::Silent, |all, next| match (all, next) {
        (Edge::Apart, _) | (_, Edge::Apart) => Edge::Apart,
        (written @ Edge::Written(_), _) | (_, written @ Edge::Written(_)) => written,
        (Edge::Value(one), Edge::Value(other)) if one != other => Edge::Value(Type::Unknown),
        (value @ Edge::Value(_), _) | (_, value @ Edge::Value(_)) => value,
        (Edge::Silent, other) | (other, _) => other,
    })
}

fn of_accessor(file: &File, accessor: ast::Accessor<'_>, side: Side) -> Edge {
    let mut edges = accessor.parts().filter_map(|part| match part {
        AccessorPart::Getter(getter) => Some(of_getter(file, getter, side)),
        AccessorPart::Attribute(attribute) if attribute.value().is_none() => Some(Edge::Value(Type::Unknown)),
        _ => None,
    });
    if side == Side::Start { edges.next() } else { edges.next_back() }.unwrap_or(Edge::Silent)
}

fn of_getter(file: &File, getter: ast::Getter<'_>, side: Side) -> Edge {
    let known = match getter.path().and_then(|path| path.segments().next_back()) {
        Some(Segment::Name(name)) if getter.fallback().is_none() => file.reference_at(name.range().start()),
        _ => None,
    };
    known.and_then(|it| of_value(file.known(it.value), side)).unwrap_or(Edge::Value(Type::Unknown))
}

fn of_call(file: &File, call: ast::Call<'_>, side: Side) -> Edge {
    let Some(step) = call.steps().next_back().filter(|_| call.assignment_pipe().is_none()) else { return Edge::Silent };
    let row = file.calls_in(TextRange::empty(step.range().start())).first();
    match row.and_then(|row| file.known(row.callee).callee()) {
        Some(Callee::Library(entry)) => match entry.returns {
            Type::Nothing => Edge::Silent,
            _ if entry.effects.sets_attribute => Edge::Silent,
            // Given a value, these set a format; given none, they print it.
            Type::Unknown if entry.name.contains("-fmt") => Edge::Silent,
            Type::Unknown if matches!(entry.name, "call" | "try" | "require" | "ds-request" | "error") => Edge::Perhaps,
            kind => Edge::Value(simplified(kind)),
        },
        Some(Callee::Defined(file, function)) => {
            let body = file.text[function.range].trim_end_matches(|c: char| c == '}' || c.is_whitespace());
            match side == Side::End && is_spaced(body, side) {
                true => Edge::Apart,
                false => of_value(file.known(function.result), side).unwrap_or(Edge::Perhaps),
            }
        }
        None => Edge::Perhaps,
    }
}

fn of_value(known: Known<'_>, side: Side) -> Option<Edge> {
    match known.sure()?.kind() {
        Type::Unknown => None,
        Type::Nothing => Some(Edge::Silent),
        _ if known.literal().is_some_and(|(file, range)| is_spaced(&file.text[range], side)) => Some(Edge::Apart),
        kind => Some(Edge::Value(simplified(kind))),
    }
}

/// Whether the source of a text has white space of its own at that side, or is empty.
fn is_spaced(source: &str, side: Side) -> bool {
    let escapes = [r"\s", r"\n", r"\t", r"\r", "\"\""];
    match side {
        Side::Start => escapes.iter().chain(&["\" ", "\"\n"]).any(|blank| source.starts_with(blank)),
        Side::End => escapes.iter().chain(&[" \"", "\n\""]).any(|blank| source.ends_with(blank)),
    }
}

/// All numbers are alike here, and so is all that is neither text nor a number nor a boolean.
fn simplified(kind: Type) -> Type {
    match kind {
        Type::Int | Type::Float | Type::Number => Type::Number,
        Type::Unknown | Type::Text | Type::Bool => kind,
        _ => Type::List,
    }
}
