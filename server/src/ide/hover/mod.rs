//! What the thing under the cursor is or does.

mod marks;
mod odds;
#[cfg(test)]
mod tests;

use rant_syntax::{SyntaxKind, TextRange, TextSize, ast::Reach};

use super::{describe, markup::Markup, tokens::Placed, wording::place};
use crate::analysis::{File, Reference, Role, Target, library::Type};

#[derive(Debug)]
pub struct Hover {
    pub range: TextRange,
    pub markup: Markup,
}

pub fn hover(file: &File, offset: TextSize) -> Option<Hover> {
    let placed = Placed::at(file, offset);
    // A cursor at the end of a name is on the name, unless a mark with a meaning of its own follows.
    let mark = placed.as_ref().and_then(|placed| mark(file, placed, offset));
    let name = name(file, offset).filter(|name| name.range.contains(offset) || mark.is_none());
    name.or(mark).or_else(|| module(file, &placed?))
}

fn name(file: &File, offset: TextSize) -> Option<Hover> {
    if let Some(reference) = file.reference_at(offset) {
        return Some(Hover { range: reference.range, markup: reference_markup(file, reference)? });
    }
    let def = file.definition_at(offset)?;
    Some(Hover { range: def.range, markup: describe::definition(file, def, def.known()) })
}

/// The parts of a module's path that are not its name.
fn module(file: &File, placed: &Placed<'_>) -> Option<Hover> {
    let mut requires = file.analysis.requires.iter().filter(|_| placed.kind() == SyntaxKind::String);
    let require = requires.find(|require| require.range == placed.token.range())?;
    let def = file.own_def(require.definition);
    Some(Hover { range: require.range, markup: describe::definition(file, def, def.known()) })
}

fn mark(file: &File, placed: &Placed<'_>, offset: TextSize) -> Option<Hover> {
    let meaning = marks::meaning(file, placed).map(|markup| Hover { range: placed.token.range(), markup });
    match (meaning, odds::of_block(file, placed, offset)) {
        (Some(mut meaning), Some(odds)) => {
            meaning.markup.append(&odds.markup);
            Some(meaning)
        }
        (meaning, odds) => meaning.or(odds),
    }
}

fn reference_markup(file: &File, reference: &Reference) -> Option<Markup> {
    let mut markup = Markup::default();
    match reference.target {
        Target::Defined(definition) | Target::Early(definition) => {
            let (def, here) = (file.def(definition), file.known(reference.value));
            let is_told_here = here.kind() != Type::Unknown && reference.role != Role::Write;
            markup = describe::definition(file, def, if is_told_here { here } else { def.known() });
        }
        Target::Library(entry) => return Some(describe::entry(file, entry)),
        Target::Host => _ = markup.prose(describe::HOST),
        _ if reference.owner.is_some() => return None,
        Target::Caller => _ = markup.prose("Depends on the caller: it is looked up in the scopes around each call."),
        Target::Unknown => _ = markup.prose("What this name reaches is known only at run time."),
        Target::Missing => _ = markup.prose("No definition of this name is in reach here."),
    }
    if matches!(reference.target, Target::Early(_)) {
        markup.paragraph().prose("It is not in reach yet when the function around this use is created.");
    }
    alternatives(&mut markup, file, reference);
    Some(markup)
}

fn alternatives(markup: &mut Markup, file: &File, reference: &Reference) {
    let is_settled =
        reference.definition().is_some() && (reference.reach == Reach::Global || reference.owner.is_some());
    if !reference.others.is_empty() && !is_settled {
        let places: Vec<_> = reference.others.iter().map(|&other| place(file, file.def(other))).collect();
        markup.paragraph().prose("It may reach the definition at ").text(&places.join(" or ")).prose(".");
    }
}
