//! Clues in a file that compiles.

use rant_syntax::{
    Dialect, Element, Node, SyntaxKind as K, TextRange,
    ast::{self, AccessorPart, Item, Segment},
};

use super::{Clue, OLD, span};
use crate::{
    analysis::{
        Call, Callee, File, Reference, Role, Target, Value,
        library::{Entry, Library, Type},
    },
    workspace::dialect::Source,
};

/// Of each kind. More would not change the verdict.
const CLUES_KEPT: usize = 16;

pub(super) fn clues(file: &File) -> Vec<Clue> {
    if file.dialect_source == Source::Comment {
        return Vec::new();
    }
    let names = file.analysis.references.iter().filter_map(|reference| library_name(file, reference));
    let mut clues: Vec<_> = names.take(CLUES_KEPT).collect();
    if !file.dialect.is_old() {
        let writes = file.analysis.item_writes.iter().filter_map(|write| changed_tuple(file, write.owner, write.path));
        clues.extend(writes.take(CLUES_KEPT));
        clues.extend(file.analysis.calls.iter().filter_map(|call| library_call(file, call)).take(CLUES_KEPT));
        clues.extend(boolean_variable(file));
    }
    if !file.dialect.is_old() && !clues.is_empty() && has_modern_syntax(file) {
        clues.iter_mut().for_each(|clue| clue.dialects.retain(|dialect| !dialect.is_old()));
    }
    clues
}

fn library_name(file: &File, reference: &Reference) -> Option<Clue> {
    if reference.target != Target::Missing || reference.owner.is_some() || reference.role != Role::Call {
        return None;
    }
    let name = &file.text[reference.range];
    let mut dialects = Dialect::ALL.to_vec();
    dialects.retain(|&dialect| Library::of(dialect).get(name).is_some());
    dialects.sort_by_key(|&dialect| (dialect as u8).abs_diff(file.dialect as u8));
    let is_clue = !dialects.is_empty() && !file.may_define(name);
    is_clue.then(|| Clue::new(reference.range, &dialects, format!("`{name}` is a library function")))
}

fn changed_tuple(file: &File, value: Value, range: TextRange) -> Option<Clue> {
    let known = file.known(value).sure().filter(|known| known.kind() == Type::Tuple)?;
    let (owner, _) = known.literal()?;
    std::ptr::eq(owner, file).then(|| Clue::new(range, OLD, "`(…; …)` makes a list that can change"))
}

fn library_call(file: &File, call: &Call) -> Option<Clue> {
    let (Callee::Library(entry), name) = (file.known(call.callee).callee()?, call.name?) else { return None };
    match entry.name {
        "type" => old_type_name(file, name),
        "if" | "elseif" | "not" | "and" | "or" | "assert" | "either" => bare_boolean(file, call),
        _ => changed_argument(file, call, entry),
    }
}

fn changed_argument(file: &File, call: &Call, entry: &Entry) -> Option<Clue> {
    let argument = first_argument(file, call).filter(|argument| argument.starts_with('<'));
    argument.filter(|_| entry.effects.mutates_first)?;
    let step = file.parse.root().token_at(call.name?.start())?.1.into_iter().rev().find_map(ast::AstNode::cast)?;
    let Item::Accessor(accessor) = ast::CallStep::arguments(step).next()?.value()?.sole_item()? else { return None };
    let AccessorPart::Getter(getter) = accessor.parts().next()? else { return None };
    let Segment::Name(variable) = getter.path()?.segments().next_back()? else { return None };
    changed_tuple(file, file.reference_at(variable.range().start())?.value, call.name?)
}

/// The source from the first written argument to the end of the step.
fn first_argument<'a>(file: &'a File, call: &Call) -> Option<&'a str> {
    let after_name = &file.text[TextRange::new(call.name?.end(), call.range.end())];
    Some(after_name.trim_start().strip_prefix(':').filter(|_| !call.is_piped_into)?.trim_start())
}

/// Today the word `false` is text, and so it is true.
fn bare_boolean(file: &File, call: &Call) -> Option<Clue> {
    let arguments = first_argument(file, call)?;
    let is_whole = |word: &&str| {
        arguments.strip_prefix(word).is_some_and(|rest| matches!(rest.trim_start().chars().next(), None | Some(';')))
    };
    let word = ["true", "false"].into_iter().find(is_whole)?;
    let start = usize::from(call.range.end()) - arguments.len();
    Some(boolean(span(start, start + word.len()), word))
}

fn boolean_variable(file: &File) -> Option<Clue> {
    file.analysis.definitions.iter().find_map(|(_, definition)| {
        let (owner, range) = file.known(definition.value).literal()?;
        let word =
            Some(&owner.text[range]).filter(|word| matches!(*word, "true" | "false") && std::ptr::eq(owner, file))?;
        Some(boolean(range, word).weak())
    })
}

fn boolean(range: TextRange, word: &str) -> Clue {
    Clue::new(range, &[Dialect::Alpha10], format!("`{word}` is a boolean"))
}

/// An old name as an argument beside `[type]`, or as the whole of a comment that says what it gives.
fn old_type_name(file: &File, name: TextRange) -> Option<Clue> {
    let rest = &file.text[name.end().into()..];
    let line = rest[..rest.floor_char_boundary(120)].lines().next()?;
    let after_call = line.split_once(']')?.1;
    let mut words = after_call.split([';', ':', ']', '#']).map(|word| word.trim_matches([' ', '\t', '"', '-', '>']));
    let (word, dialects): (_, &[_]) = match words.find(|word| matches!(*word, "integer" | "empty"))? {
        "integer" => ("integer", &[Dialect::Alpha10]),
        _ => ("empty", OLD),
    };
    let clue = Clue::new(name, dialects, format!("`[type]` gives `{word}`"));
    Some(if after_call.contains('#') { clue.weak() } else { clue })
}

/// The old dialects read these as text without complaint, so a parse would not tell.
fn has_modern_syntax(file: &File) -> bool {
    let is_sum = |node: Node<'_>| node.kind() == K::Operation && node.nodes().all(|side| side.token(K::Text).is_none());
    file.parse.root().descendants().any(|element| match element {
        Element::Node(node) => matches!(node.kind(), K::List | K::Map | K::Conditional | K::Require) || is_sum(node),
        Element::Token(token) => matches!(token.kind(), K::Hint | K::Sink | K::TextKw),
    })
}
