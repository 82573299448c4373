//! Whether a selection does the same from inside a value or a body, one scope deeper.

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K,
    ast::{self, AccessorPart, AstNode, Reach},
};

use super::selection::{Selection, is_flag, solid_range};
use crate::{
    analysis::{
        Callee, Def, DefKind, File, Target,
        library::{Entry, Type},
    },
    ide::{call_site::analysed, tokens::Placed},
};

pub fn can_be_wrapped(selection: &Selection<'_>) -> bool {
    let file = selection.file;
    let uses_names = !file.references_in(selection.range).is_empty();
    !selection.items.iter().any(|&item| item.kind() == K::Metadata || is_tied_to_its_place(file, item))
        && !selection.ancestors.iter().any(|node| matches!(node.kind(), K::Metadata | K::Parameter))
        && file.definitions_in(selection.range).all(|def| stays_inside(selection, def))
        && !is_multiplied_out(selection)
        && joins_alike(selection)
        && !any_file(file, formats_output)
        && !(uses_names && any_file(file, counts_scopes))
}

pub fn any_file(file: &File, test: impl Fn(&File) -> bool) -> bool {
    test(file) || file.analysis.imports.iter().any(|import| test(import))
}

/// A jump leaves the code around it, and `@edit` and `[]` read from there.
fn is_tied_to_its_place(file: &File, element: Element<'_>) -> bool {
    let jumps = |entry: &Entry| matches!(entry.name, "return" | "break" | "continue");
    match element {
        Element::Token(token) => token.kind() == K::PipeValue,
        Element::Node(node) => match node.kind() {
            K::Jump | K::EditClause => true,
            K::Function => node.descendants().any(|inner| inner.kind() == K::PipeValue),
            K::CallStep if library_callee(file, node).is_some_and(jumps) => true,
            _ => node.children().any(|child| is_tied_to_its_place(file, child)),
        },
    }
}

fn stays_inside(selection: &Selection<'_>, def: Def<'_>) -> bool {
    let ancestors = Placed::at(selection.file, def.range.start()).map(|placed| placed.ancestors).unwrap_or_default();
    let mut inner = ancestors.iter().skip(selection.ancestors.len());
    let is_enclosed = inner.any(|node| matches!(node.kind(), K::Block | K::Body | K::Parameter));
    def.kind == DefKind::Member || def.kind != DefKind::Module && def.reach == Reach::Local && is_enclosed
}

/// Ranty would no longer count the inner block's choices among the outer one's.
fn is_multiplied_out(selection: &Selection<'_>) -> bool {
    let choice = selection.ancestors.iter().nth_back(1).copied().and_then(ast::BlockElement::cast);
    let mut blocks = choice.into_iter().flat_map(ast::BlockElement::inner_blocks);
    selection.file.dialect == Dialect::Ranty
        && blocks.any(|block| selection.range.contains_range(block.syntax().trimmed_range()) && block.multiplies())
}

/// Neighbouring values are added up unless there is text among them, so `1 «2 a»` may not become `1 <x>`.
fn joins_alike(selection: &Selection<'_>) -> bool {
    let file = selection.file;
    let printing: Vec<_> = selection.items.iter().copied().filter(|&item| may_print(file, item)).collect();
    let others: Vec<_> = selection.siblings().filter(|&other| may_print(file, other)).collect();
    let is_last = others.last().is_none_or(|&last| solid_range(last).start() < selection.range.start());
    let is_edited =
        file.text[selection.range.end().into()..selection.sequence().range().end().into()].contains("@edit");
    match printing[..] {
        [] => false,
        [only] if is_one_value(file, only) => true,
        _ if is_edited => false,
        _ if others.is_empty() => true,
        [only] if is_block_of_text(only) => is_last || others.iter().copied().any(is_text),
        _ => printing.iter().copied().any(is_text) && (is_last || others.iter().copied().any(is_text)),
    }
}

fn is_text(element: Element<'_>) -> bool {
    matches!(element.kind(), K::Text | K::String | K::Escape)
}

fn is_block_of_text(element: Element<'_>) -> bool {
    let has_text =
        |choice: ast::BlockElement<'_>| choice.content().is_some_and(|it| it.syntax().children().any(is_text));
    let block = element
        .into_node()
        .and_then(|node| ast::Block::cast(node).or_else(|| ast::AttributeBlock::cast(node)?.block()));
    block.is_some_and(|block| block.elements().all(has_text))
}

fn may_print(file: &File, element: Element<'_>) -> bool {
    let Element::Node(node) = element else {
        return !is_flag(element.kind()) && !matches!(element.kind(), K::Gap | K::Comment | K::Whitespace);
    };
    let is_silent = |step| {
        library_callee(file, step).is_some_and(|entry| entry.effects.sets_attribute && entry.returns == Type::Nothing)
    };
    match node.kind() {
        K::Metadata | K::Require => false,
        K::Function => ast::Function::cast(node).is_some_and(|function| function.sigil().is_none()),
        K::Accessor => printing_parts(node) > 0,
        K::Call => !node.nodes().all(is_silent),
        _ => true,
    }
}

fn printing_parts(accessor: Node<'_>) -> usize {
    let parts = ast::Accessor::cast(accessor).into_iter().flat_map(ast::Accessor::parts);
    parts.filter(|part| matches!(part, AccessorPart::Getter(_) | AccessorPart::Attribute(_))).count()
}

/// A repeater, a temporal call and `[print]` hand over each piece by itself.
fn is_one_value(file: &File, element: Element<'_>) -> bool {
    let Element::Node(node) = element else { return !is_text(element) };
    let is_piecemeal = |step: ast::CallStep<'_>| {
        step.arguments().any(ast::Argument::is_temporal)
            || library_callee(file, step.syntax()).is_some_and(|entry| entry.name == "print")
    };
    match node.kind() {
        K::Accessor => printing_parts(node) == 1,
        K::Call => !node.nodes().filter_map(ast::CallStep::cast).any(is_piecemeal),
        K::AttributeBlock => false,
        K::Block | K::Conditional => !any_file(file, repeats),
        _ => true,
    }
}

fn library_callee(file: &File, step: Node<'_>) -> Option<&'static Entry> {
    match file.known(analysed(file, ast::CallStep::cast(step)?)?.callee).callee()? {
        Callee::Library(entry) => Some(entry),
        Callee::Defined(..) => None,
    }
}

fn uses_library(file: &File, test: impl Fn(&Entry) -> bool) -> bool {
    file.analysis.references.iter().any(|reference| matches!(reference.target, Target::Library(entry) if test(entry)))
}

fn repeats(file: &File) -> bool {
    file.text.contains("@rep") || uses_library(file, |entry| entry.effects.repeats)
}

/// A format holds for the output that it was set in, and decides how numbers and spaces become text.
fn formats_output(file: &File) -> bool {
    uses_library(file, |entry| entry.name.contains("-fmt"))
}

/// Whether some code may reach into its caller's scopes by their number.
fn counts_scopes(file: &File) -> bool {
    let analysis = &file.analysis;
    let defers = file.dialect.is_old() || file.text.contains("?=") || file.text.contains("@lazy");
    let mut definitions = analysis.definitions.rows().iter().filter(|def| matches!(def.reach, Reach::Descope(_)));
    let mut references = analysis.references.iter().filter(|reference| matches!(reference.reach, Reach::Descope(_)));
    analysis.has_unseen_names
        || definitions.any(|def| defers || def.function.is_some())
        || references.any(|reference| matches!(reference.target, Target::Caller | Target::Unknown))
        || file.dialect == Dialect::Alpha22 && file.parse.root().descendants().any(|it| it.kind() == K::Ampersand)
}
