//! What literal source prints, worked out without an engine.

use rant_syntax::{Dialect, Element, Node, SyntaxKind as K, literal};

/// Longer source is not evaluated, and longer text is not put into a message.
const LONGEST: usize = 120;

enum Literal {
    Text(String),
    Int(i64),
    Float(f64),
    Bool(bool),
    Nothing,
}

/// `None` unless it is certain, and fit for a message.
pub(super) fn printed(element: Element<'_>, dialect: Dialect) -> Option<String> {
    let is_short = usize::from(element.range().len()) <= LONGEST;
    Some(value(Some(element).filter(|_| is_short)?, dialect)?.into_text()).filter(|text| is_quotable(text))
}

/// Whether it can stand between backticks on one line.
pub(super) fn is_quotable(text: &str) -> bool {
    text.len() <= LONGEST && !text.contains(|c: char| c.is_control() || c == '`')
}

fn value(element: Element<'_>, dialect: Dialect) -> Option<Literal> {
    let token = match element {
        Element::Token(token) => token,
        Element::Node(node) => return of_node(node, dialect),
    };
    Some(match token.kind() {
        K::Text => Literal::Text(token.text().into()),
        K::String => Literal::Text(literal::unquote(token.text()).into()),
        K::Escape => Literal::Text(literal::unescape(token.text(), dialect).ok()?.into()),
        K::Space | K::MovedSpace => Literal::Text(" ".into()),
        K::Integer => Literal::Int(token.text().parse().ok()?),
        K::Float => Literal::Float(token.text().parse().ok().filter(|number: &f64| number.is_finite())?),
        _ => return None,
    })
}

fn of_node(node: Node<'_>, dialect: Dialect) -> Option<Literal> {
    match node.kind() {
        K::Sequence => of_sequence(node, dialect),
        K::Group => of_sequence(node.node(K::Sequence)?, dialect),
        K::NegativeNumber => match value(node.children().next_back()?, dialect)? {
            Literal::Int(number) => Some(Literal::Int(-number)),
            Literal::Float(number) if number != 0.0 => Some(Literal::Float(-number)),
            _ => None,
        },
        K::Operation => {
            let mut parts = node.solid_children();
            let mut left = value(parts.next()?, dialect)?;
            while let Some(operator) = parts.next() {
                left = apply(left, operator.kind(), value(parts.next()?, dialect)?)?;
            }
            Some(left)
        }
        _ => None,
    }
}

fn of_sequence(sequence: Node<'_>, dialect: Dialect) -> Option<Literal> {
    let parts =
        sequence.children().filter(|child| !matches!(child.kind(), K::Gap | K::Comment | K::Whitespace | K::Dash));
    let mut parts = parts.map(|part| value(part, dialect)).collect::<Option<Vec<_>>>()?;
    if parts.len() <= 1 {
        return parts.pop();
    }
    let is_text = parts.iter().any(|part| matches!(part, Literal::Text(_)));
    is_text.then(|| Literal::Text(parts.into_iter().map(Literal::into_text).collect()))
}

fn apply(left: Literal, operator: K, right: Literal) -> Option<Literal> {
    use Literal::*;
    Some(match (left, operator, right) {
        (left, K::Ampersand, right) => {
            if left.is_true() {
                right
            } else {
                left
            }
        }
        (left, K::Bar, right) => {
            if left.is_true() {
                left
            } else {
                right
            }
        }
        (left, K::Caret, right) => Bool(left.is_true() != right.is_true()),
        (Text(_) | Nothing, K::DoubleStar, _) | (_, K::DoubleStar, Text(_)) => Nothing,
        (Nothing, ..) | (.., Nothing) | (Text(_), K::Star, Int(_)) => return None,
        (_, K::Slash | K::Percent, Int(0) | Bool(false)) => return None,
        (Int(left), K::Slash, Int(right)) => Int(left.checked_div(right)?),
        (left, _, right) if !matches!((&left, &right), (Text(_), _) | (_, Text(_))) => return None,
        (left, K::Plus, right) => Text([left.into_text(), right.into_text()].concat()),
        (_, K::Minus | K::Star | K::Slash | K::Percent, _) => Float(f64::NAN),
        _ => return None,
    })
}

impl Literal {
    fn is_true(&self) -> bool {
        match self {
            Self::Text(text) => !text.is_empty(),
            Self::Int(number) => *number != 0,
            Self::Float(number) => !number.is_nan() && *number != 0.0,
            Self::Bool(truth) => *truth,
            Self::Nothing => false,
        }
    }

    fn into_text(self) -> String {
        match self {
            Self::Text(text) => text,
            Self::Int(number) => number.to_string(),
            Self::Float(number) => number.to_string(),
            Self::Bool(truth) => format!("@{truth}"),
            Self::Nothing => String::new(),
        }
    }
}
