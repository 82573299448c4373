//! The number that an engine makes of a `@weight`.

use rant_syntax::{
    Dialect, Element, SyntaxKind as K,
    ast::{AstNode, BlockElement, Sequence},
    literal,
};

/// `None` if it is computed.
pub(super) fn of(element: BlockElement<'_>, dialect: Dialect) -> Option<f64> {
    let Some(clause) = element.metadata().find(|clause| clause.is_weight()) else { return Some(1.0) };
    Some(match literal_value(clause.value()?, dialect)? {
        weight if weight <= 0.0 => 0.0,
        weight if weight.is_normal() => weight,
        _ => 1.0,
    })
}

fn literal_value(value: Sequence<'_>, dialect: Dialect) -> Option<f64> {
    let nothing = Some(if dialect.is_old() { 1.0 } else { 0.0 });
    let mut items = value.syntax().solid_children().filter(|item| item.kind() != K::Metadata);
    match (items.next(), items.next()) {
        (None, _) => nothing,
        (Some(Element::Node(node)), None) if node.kind() == K::NegativeNumber => Some(0.0),
        (Some(Element::Token(token)), None) => match token.kind() {
            K::Integer | K::Float => token.text().parse().ok(),
            K::TrueKw => Some(1.0),
            K::FalseKw => Some(0.0),
            K::Nothing => nothing,
            K::Text | K::String if !dialect.is_old() => Some(f64::from(!literal::unquote(token.text()).is_empty())),
            _ => None,
        },
        _ => None,
    }
}
