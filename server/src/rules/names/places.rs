//! The syntax around a row of the analysis's tables, found without walking the tree.

use rant_syntax::{
    Node, SyntaxKind as K, TextRange, TextSize, Token,
    ast::{self, AccessorPart, AstNode, Item, Segment},
};

use crate::analysis::{Call, Callee, Definition, File, Known, Reference, library::Entry};

/// The nodes that hold the byte at `offset`, the root first.
pub fn ancestors(file: &File, offset: TextSize) -> Vec<Node<'_>> {
    file.parse.root().token_at(offset).map(|(_, ancestors)| ancestors).unwrap_or_default()
}

pub fn innermost<'a, T: AstNode<'a>>(file: &'a File, offset: TextSize) -> Option<T> {
    ancestors(file, offset).into_iter().rev().find_map(T::cast)
}

/// The construct that a name's path belongs to, such as its getter or its function.
pub fn construct(file: &File, name: TextRange) -> Option<Node<'_>> {
    ancestors(file, name.start()).into_iter().rfind(|node| node.kind() != K::Path)
}

/// Each token that is this keyword, with its ancestors.
pub fn keywords<'a>(file: &'a File, keyword: &'a str) -> impl Iterator<Item = (Token<'a>, Vec<Node<'a>>)> {
    let offsets = memchr::memmem::find_iter(file.text.as_bytes(), keyword);
    let tokens = offsets.filter_map(|offset| file.parse.root().token_at(TextSize::new(offset as u32)));
    tokens.filter(move |(token, _)| token.kind().is_keyword() && token.text() == keyword)
}

/// The node whose scope a definition without carets lies in.
pub fn scope_of<'a>(file: &'a File, definition: &Definition) -> Option<Node<'a>> {
    let ancestors = ancestors(file, definition.range.start());
    let opens_scope = |pair: &&[Node<'_>]| match pair[1].kind() {
        K::Parameter | K::EditClause => true,
        K::Sequence => {
            !matches!(pair[0].kind(), K::Group | K::Operation | K::PrefixOperation | K::Branch)
                && pair[1].range().contains_range(definition.extent)
        }
        _ => false,
    };
    ancestors.windows(2).rfind(opens_scope).map(|pair| pair[usize::from(pair[1].kind() == K::Sequence)])
}

pub fn step<'a>(file: &'a File, call: &Call) -> Option<ast::CallStep<'a>> {
    innermost(file, call.range.start())
}

pub fn call_of<'a>(file: &'a File, step: Node<'_>) -> Option<&'a Call> {
    file.calls_in(TextRange::empty(step.trimmed_range().start())).first()
}

pub fn first_argument<'a>(file: &'a File, call: &Call) -> Option<ast::Sequence<'a>> {
    let first = step(file, call)?.arguments().next()?;
    first.value().filter(|_| !call.is_piped_into && !first.is_spread() && !first.is_temporal())
}

/// The library's function that a call is sure to reach.
pub fn library_callee(file: &File, call: &Call) -> Option<&'static Entry> {
    match file.known(call.callee).sure()?.callee()? {
        Callee::Library(entry) => Some(entry),
        Callee::Defined(..) => None,
    }
}

/// The name whose value a sequence is, if it is nothing but a getter.
pub fn sole_read<'a>(file: &'a File, sequence: ast::Sequence<'_>) -> Option<&'a Reference> {
    let Item::Accessor(accessor) = sequence.sole_item()? else { return None };
    let mut parts = accessor.parts();
    let (Some(AccessorPart::Getter(getter)), None) = (parts.next(), parts.next()) else { return None };
    let Segment::Name(name) = getter.path()?.segments().next_back()? else { return None };
    file.reference_at(name.range().start()).filter(|reference| !reference.has_fallback && !getter.is_depth())
}

pub fn sure_value<'a>(file: &'a File, sequence: ast::Sequence<'_>) -> Option<Known<'a>> {
    file.known(sole_read(file, sequence)?.value).sure()
}

/// The variable at the start of the path that `offset` lies in.
pub fn root_reference(file: &File, offset: TextSize) -> Option<&Reference> {
    file.reference_at(innermost::<ast::Path<'_>>(file, offset)?.root_name()?.range().start())
}
