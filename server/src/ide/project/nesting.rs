//! What the tree around a place says about when it runs. Each answer errs toward more being reachable.

use rant_syntax::{
    Node, SyntaxKind as K, TextRange, TextSize,
    ast::{self, AstNode, Reach},
};

use crate::analysis::{Def, DefKind, File};

/// The text in which a local variable may exist.
pub fn life(def: Def) -> TextRange {
    let whole = def.file.parse.root().range();
    let scope = around(def).find(|node| matches!(node.kind(), K::BlockElement | K::Function));
    match def.reach {
        Reach::Local => TextRange::new(def.extent.end(), scope.map_or(whole, Node::range).end().max(def.extent.end())),
        _ => whole,
    }
}

/// Whether carets may put the variable into the scopes of whoever runs its function, lazy value or module.
pub fn leaves_its_frame(def: Def) -> bool {
    let Reach::Descope(carets) = def.reach else { return false };
    let within = around(def).take_while(|&node| node.kind() != K::Function && !defers(node, false));
    within.filter(|node| node.kind() == K::BlockElement).count() < carets as usize
}

pub fn is_deferred(file: &File, offset: TextSize, has_lazy_parameters: bool) -> bool {
    ancestors(file, offset).any(|node| defers(node, has_lazy_parameters))
}

fn defers(node: Node, has_lazy_parameters: bool) -> bool {
    node.kind() == K::DeferredBlock
        || node.kind() == K::Argument && has_lazy_parameters
        || ast::Definition::cast(node).is_some_and(ast::Definition::is_lazy)
}

/// Innermost first, without the definition itself.
fn around(def: Def<'_>) -> impl Iterator<Item = Node<'_>> {
    // A name that a `$` defines lies in a path, which lies in the definition.
    let own = if matches!(def.kind, DefKind::Variable | DefKind::Function) { 2 } else { 0 };
    ancestors(def.file, def.range.start()).skip(own)
}

fn ancestors(file: &File, offset: TextSize) -> impl Iterator<Item = Node<'_>> {
    file.parse.root().token_at(offset).into_iter().flat_map(|(_, ancestors)| ancestors.into_iter().rev())
}
