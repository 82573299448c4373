//! What stands between two tokens on one line.

use rant_syntax::{Node, SyntaxKind as K};

const TIGHT: Option<&str> = Some("");
const SPACE: Option<&str> = Some(" ");
const AS_WRITTEN: Option<&str> = None;

#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub kind: K,
    /// `None` where the token's spacing is the writer's.
    pub parent: Option<K>,
    /// It is a `?` with a fallback or a default after it.
    has_value: bool,
}

impl Placed {
    pub fn new(kind: K, spaced_parent: Option<Node<'_>>) -> Self {
        let value = spaced_parent.filter(|_| kind == K::Question).and_then(|parent| parent.node(K::Sequence));
        let has_value = value.is_some_and(|value| value.solid_children().next().is_some());
        Self { kind, parent: spaced_parent.map(Node::kind), has_value }
    }
}

/// Whether the formatter spaces the tokens directly in `node`. `is_in_code` says so of some node around it.
pub(super) fn is_spaced(node: Node<'_>, is_in_code: bool) -> bool {
    match node.kind() {
        K::Root | K::Sequence | K::Block | K::BlockElement | K::Body | K::DeferredBlock | K::EditClause => false,
        K::NegativeNumber | K::PrefixOperation | K::Metadata | K::Jump | K::Error => false,
        // Among words these are prose to their writer, whatever the engine makes of them.
        K::Operation | K::Group => is_in_code && !node.nodes().any(|operand| operand.token(K::Text).is_some()),
        _ => true,
    }
}

pub(super) fn is_assignment(kind: K) -> bool {
    matches!(kind, K::Equals | K::LazyEquals | K::CompoundEquals)
}

/// `None` leaves it as it is written.
pub(super) fn between(left: Placed, right: Placed) -> Option<&'static str> {
    let ends_item = right.parent.is_some() && (right.kind.is_closer() || right.kind == K::Semicolon);
    match (left.kind, left.parent) {
        // This `>` closes nothing.
        _ if right.parent == Some(K::AssignmentPipe) && right.kind == K::RAngle => SPACE,
        // Empty values stay visible: `<a = >`, `[f: ; b]`.
        (kind, Some(_)) if ends_item && is_assignment(kind) => SPACE,
        (K::Semicolon | K::Colon, Some(parent)) if right.kind == K::Semicolon && parent != K::Slice => SPACE,
        _ if ends_item => TIGHT,
        (K::DoubleStar, Some(K::Argument)) if right.kind == K::Star => TIGHT,
        // A spread's star can fuse with a word, a number or a mark after it.
        (K::Star | K::DoubleStar, Some(K::Argument)) => {
            TIGHT.filter(|_| right.kind.closer().is_some() || matches!(right.kind, K::PipeValue | K::String))
        }
        // A space wins over none, and either over no wish.
        _ => after(left).max(before(right)),
    }
}

fn after(token: Placed) -> Option<&'static str> {
    match (token.kind, token.parent?) {
        (_, K::Operation) | (K::RAngle, K::AssignmentPipe) | (K::RBracket, K::Function) => SPACE,
        (K::Colon, K::Slice) | (K::Question, K::Function) | (K::ElseKw, _) => TIGHT,
        (K::Dollar | K::Percent | K::Bang | K::At | K::Slash | K::Caret | K::DoubleDot | K::Minus, _) => TIGHT,
        (K::Colon | K::DoubleColon | K::Semicolon | K::Pipe | K::Question | K::SpreadLabel, _) => SPACE,
        (kind, _) if kind.closer().is_some() => TIGHT,
        (kind, _) if is_assignment(kind) || kind.is_keyword() => SPACE,
        _ => AS_WRITTEN,
    }
}

fn before(token: Placed) -> Option<&'static str> {
    match (token.kind, token.parent?) {
        (_, K::Operation) => SPACE,
        (K::Colon | K::DoubleColon | K::DoubleDot | K::Slash | K::Ampersand, _) => TIGHT,
        (K::Star | K::Plus, K::Parameter) => TIGHT,
        (K::Question, K::Parameter | K::Getter) => {
            if token.has_value {
                SPACE
            } else {
                TIGHT
            }
        }
        (K::Pipe | K::ElseIfKw | K::ElseKw, _) => SPACE,
        (kind, _) if is_assignment(kind) => SPACE,
        _ => AS_WRITTEN,
    }
}
