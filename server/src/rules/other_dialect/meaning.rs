//! Clues in what compiles.

use rant_syntax::{Dialect, Element, Node, SyntaxKind as K, TextRange, TextSize};

use super::{Clue, OLD, span};
use crate::{
    analysis::{
        Call, Callee, File, Reference, Role, Target, Value,
        library::{Library, Type},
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
    let mut clues: Vec<_> = names.take(CLUES_KEPT).filter(|clue| !file.may_define(&file.text[clue.range])).collect();
    if !file.dialect.is_old() {
        let writes = file.analysis.item_writes.iter().filter_map(|write| tuple_as_list(file, write.owner, write.path));
        clues.extend(writes.take(CLUES_KEPT));
        clues.extend(file.analysis.calls.iter().filter_map(|call| library_call(file, call)).take(CLUES_KEPT));
        clues.extend(boolean_variable(file));
    }
    if !file.dialect.is_old() && !clues.is_empty() && has_modern_syntax(file) {
        clues.iter_mut().for_each(|clue| clue.dialects.retain(|dialect| !dialect.is_old()));
    }
    // The old dialects never had Ranty's extension, so there this is more likely a plain mistake.
    let is_far = |clue: &Clue| file.dialect == Dialect::Ranty && clue.dialects.iter().all(|dialect| dialect.is_old());
    clues.into_iter().map(|clue| if is_far(&clue) { clue.weak() } else { clue }).collect()
}

fn library_name(file: &File, reference: &Reference) -> Option<Clue> {
    if reference.target != Target::Missing || reference.owner.is_some() || reference.role != Role::Call {
        return None;
    }
    let name = &file.text[reference.range];
    let mut dialects = Dialect::ALL.to_vec();
    dialects.retain(|&dialect| Library::of(dialect).get(name).is_some());
    dialects.sort_by_key(|&dialect| (dialect as u8).abs_diff(file.dialect as u8));
    (!dialects.is_empty()).then(|| Clue::new(reference.range, &dialects, format!("`{name}` is a library function")))
}

fn tuple_as_list(file: &File, value: Value, range: TextRange) -> Option<Clue> {
    let known = file.known(value).sure().filter(|known| known.kind() == Type::Tuple)?;
    std::ptr::eq(known.literal()?.0, file).then(|| list(range))
}

fn list(range: TextRange) -> Clue {
    Clue::new(range, OLD, "`(…; …)` makes a list that can change")
}

fn library_call(file: &File, call: &Call) -> Option<Clue> {
    let (Callee::Library(entry), name) = (file.known(call.callee).callee()?, call.name?) else { return None };
    match entry.name {
        "type" => old_type_name(file, name),
        "if" | "elseif" | "not" | "and" | "or" | "assert" | "either" => bare_boolean(file, call),
        "join" if first_argument(file, call)?.starts_with([',', '\\', '"']) => {
            Some(Clue::new(name, &[Dialect::Alpha10], "`[join]` takes its separator first").weak())
        }
        "filter" | "map" | "zip" | "join" | "sort" => tuple_argument(file, call).map(Clue::weak),
        _ if entry.effects.mutates_first => tuple_argument(file, call),
        _ => None,
    }
}

/// The function refuses a tuple as its first argument.
fn tuple_argument(file: &File, call: &Call) -> Option<Clue> {
    let argument = first_argument(file, call)?;
    let start = call.range.end() - TextSize::of(argument);
    if let Some(path) = argument.strip_prefix('<') {
        let variable = file.reference_at(start + TextSize::of(path.split_once('>')?.0))?;
        let is_sole = path[path.find('>')? + 1..].trim_start().chars().next().is_none_or(|next| next == ';');
        return tuple_as_list(file, variable.value, call.name.filter(|_| is_sole && !variable.has_fallback)?);
    }
    let (_, ancestors) = file.parse.root().token_at(Some(start).filter(|_| argument.starts_with('('))?)?;
    let is_sole = matches!(ancestors[..], [.., sequence, tuple] if tuple.kind() == K::Tuple && sequence.solid_children().count() == 1);
    call.name.filter(|_| is_sole).map(list)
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
