//! Whether a file, with the new definition put back in the place of its use, is the old file.

use rant_syntax::{
    Element, Node, SyntaxKind as K, TextRange, TextSize,
    ast::{self, AstNode, Reach},
};

use crate::{
    analysis::{File, Reference, Target},
    ide::tokens::Placed,
};

/// Where things stand before and after an extraction.
pub struct Moves {
    /// In the old file.
    pub selection: TextRange,
    /// The others are in the new file.
    pub inserted: TextRange,
    pub value: TextRange,
    pub replacement: TextRange,
}

pub fn is_same_program(old: &File, new: &File, moves: &Moves) -> bool {
    new.dialect == old.dialect
        && !new.parse.has_errors()
        && Inlining::new(new, moves).is_some_and(|inlining| inlining.is_same(old.parse.root(), new.parse.root()))
        && old.analysis.references.iter().all(|reference| resolves_alike(old, new, moves, reference))
}

struct Inlining<'a> {
    definition: Node<'a>,
    value: Node<'a>,
    usage: Node<'a>,
    sink_matters: bool,
}

impl<'a> Inlining<'a> {
    fn new(file: &'a File, moves: &Moves) -> Option<Self> {
        let parent = |offset| Placed::at(file, offset)?.ancestors.pop();
        let (definition, usage) =
            (parent(moves.inserted.start())?, parent(moves.replacement.end() - TextSize::new(1))?);
        let value = ast::Function::cast(definition).and_then(ast::Function::body).map(AstNode::syntax);
        let value = value.or_else(|| definition.node(K::Definition)?.node(K::Sequence))?;
        let name = file.references_in(moves.replacement).last()?;
        let is_whole = moves.inserted.contains_range(definition.trimmed_range())
            && moves.replacement.contains_range(usage.trimmed_range())
            && moves.inserted.contains_range(file.def(name.definition()?).range)
            && matches!(name.target, Target::Defined(_));
        is_whole.then_some(Self { definition, value, usage, sink_matters: file.dialect.is_old() })
    }

    fn is_same(&self, old: Node<'_>, new: Node<'a>) -> bool {
        let is = |child: Element<'_>, node: Node<'_>| child.kind() == node.kind() && child.range() == node.range();
        let kept = new.children().filter(|&child| !is(child, self.definition));
        let inlined = kept.flat_map(|child| {
            let value = is(child, self.usage).then(|| self.value.children());
            value.clone().into_iter().flatten().chain(value.is_none().then_some(child))
        });
        let mut inlined = inlined.filter(|child| self.matters(child.kind()));
        old.kind() == new.kind()
            && old.children().filter(|child| self.matters(child.kind())).all(|child| match (child, inlined.next()) {
                (Element::Node(old), Some(Element::Node(new))) => self.is_same(old, new),
                (Element::Token(old), Some(Element::Token(new))) if old.kind().is_trivia() => new.kind().is_trivia(),
                (Element::Token(old), Some(Element::Token(new))) => {
                    (old.kind(), old.text()) == (new.kind(), new.text())
                }
                _ => false,
            })
            && inlined.next().is_none()
    }

    /// All that a hint does shows in the white space that prints.
    fn matters(&self, kind: K) -> bool {
        !matches!(kind, K::Gap | K::Comment | K::Whitespace | K::Hint) && (kind != K::Sink || self.sink_matters)
    }
}

fn resolves_alike(old: &File, new: &File, moves: &Moves, before: &Reference) -> bool {
    let Some(after) = new.reference_at(moves.follow(before.range.start())) else { return false };
    let meant = before.reached().map(|def| old.def(def)).map(|def| match def.file.key == old.key {
        true => (&def.file.key, moves.follow(def.range.start())),
        false => (&def.file.key, def.range.start()),
    });
    let found = after.reached().map(|def| new.def(def)).map(|def| (&def.file.key, def.range.start()));
    let is_counted = matches!(before.reach, Reach::Descope(_)) && moves.selection.contains_range(before.range);
    let is_same_kind = std::mem::discriminant(&before.target) == std::mem::discriminant(&after.target);
    before.owner.is_some() || is_same_kind && meant.eq(found) && (!is_counted || before.definition().is_some())
}

impl Moves {
    fn follow(&self, offset: TextSize) -> TextSize {
        match offset {
            _ if offset >= self.selection.end() => self.replacement.end() + (offset - self.selection.end()),
            _ if offset >= self.selection.start() => self.value.start() + (offset - self.selection.start()),
            _ if offset >= self.inserted.start() => offset + self.inserted.len(),
            _ => offset,
        }
    }
}
