//! What can be written where the cursor is, told from the few tokens before it.

use rant_syntax::{SyntaxKind as K, TextRange, TextSize};

use crate::{
    analysis::{
        Callee, File, Known,
        library::{Library, Modes},
    },
    ide::{call_site::CallSite, tokens::Placed},
};

/// No name or path that is being typed is longer, in bytes.
const MAX_TYPED: usize = 512;

pub struct Place<'a> {
    pub wanted: Wanted<'a>,
    /// What is typed so far. It ends at the cursor.
    pub typed: TextRange,
}

pub enum Wanted<'a> {
    Name(Access),
    Member(Known<'a>, Usage),
    /// In the node of this kind.
    Keyword(K),
    Mode(&'static Modes),
    /// In the folder that is typed before the last slash.
    Module {
        folder: &'a str,
        is_quoted: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Access {
    pub usage: Usage,
    /// The carets or the slash before the name.
    pub marks: TextRange,
    /// The cursor is in a scope that the analysis has no reason to know: one that holds only `<>` or `[]` so far.
    pub opens_scope: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Value,
    Call { is_piped_into: bool },
}

pub fn at(file: &File, offset: TextSize) -> Option<Place<'_>> {
    let last = Placed::before(file, offset).filter(|last| last.kind() != K::Comment)?;
    if let Some(place) = in_quotes(file, offset) {
        return Some(place);
    }
    let start = offset - TextSize::of(word_before(&file.text, offset));
    let typed = TextRange::new(start, offset);
    let wanted = match last.kind() {
        K::String | K::Escape => return None,
        kind if kind == K::At || kind.is_keyword() && last.token.text().starts_with('@') => {
            return keyword(file, &last, offset);
        }
        _ => after(file, &Placed::solid_before(file, start)?, start)?,
    };
    Some(Place { wanted, typed })
}

pub fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '-' | '_')
}

fn word_before(text: &str, offset: TextSize) -> &str {
    let recent = recent(text, offset);
    &recent[recent.trim_end_matches(is_name_character).len()..]
}

fn recent(text: &str, offset: TextSize) -> &str {
    &text[text.ceil_char_boundary(usize::from(offset).saturating_sub(MAX_TYPED))..offset.into()]
}

/// An at sign that follows a word is part of an address.
fn keyword<'a>(file: &File, at: &Placed<'_>, offset: TextSize) -> Option<Place<'a>> {
    let before = Placed::solid_before(file, at.start());
    let parent = before.filter(|before| !before.kind().is_closer()).map_or(K::Sequence, |before| before.around(0));
    let place = Place { wanted: Wanted::Keyword(parent), typed: TextRange::new(at.start(), offset) };
    word_before(&file.text, at.start()).is_empty().then_some(place)
}

fn in_quotes(file: &File, offset: TextSize) -> Option<Place<'_>> {
    let (_, inside) =
        recent(&file.text, offset).rsplit_once('"').filter(|(_, inside)| !inside.contains(['\n', '\r']))?;
    let start = offset - TextSize::of(inside);
    let opens = |quote: &Placed<'_>| {
        matches!(quote.kind(), K::String | K::UnclosedQuote) && quote.start() + TextSize::of('"') == start
    };
    let before = Placed::solid_before(file, Placed::before(file, start).filter(opens)?.start())?;
    let is_required = before.kind() == K::RequireKw || (before.kind(), before.around(0)) == (K::Colon, K::Require);
    let wanted = if is_required { None } else { Some(argument(file, &before)?) };
    if let Some(wanted @ Wanted::Mode(_)) = wanted {
        return Some(Place { wanted, typed: TextRange::new(start, offset) });
    }
    let folder = &inside[..inside.rfind('/').map_or(0, |slash| slash + 1)];
    let typed = TextRange::new(start + TextSize::of(folder), offset);
    Some(Place { wanted: Wanted::Module { folder, is_quoted: true }, typed })
}

/// What can start at `start`, where `before` is the token before it.
fn after<'a>(file: &'a File, before: &Placed<'a>, start: TextSize) -> Option<Wanted<'a>> {
    let plain = |usage, opens_scope| Some(Wanted::Name(Access { usage, marks: TextRange::empty(start), opens_scope }));
    let is_split = before.token.range().end() > start;
    match (before.kind(), before.around(0)) {
        (K::Nothing | K::Defer, _) if is_split => plain(Usage::Value, is_bare_scope(before)),
        (K::PipeValue, _) if is_split => plain(Usage::Call { is_piped_into: false }, is_bare_scope(before)),
        _ if is_split => None,
        (K::LAngle | K::Semicolon, K::Accessor) | (K::RAngle, K::AssignmentPipe) => plain(Usage::Value, false),
        (K::LBracket | K::Pipe, K::Call) => plain(Usage::Call { is_piped_into: before.kind() == K::Pipe }, false),
        (K::Caret | K::Slash, K::Path) => in_path(file, before),
        _ => argument(file, before),
    }
}

fn is_bare_scope(pair: &Placed<'_>) -> bool {
    let shares_scope = matches!(
        pair.around(1),
        K::Root | K::BlockElement | K::Body | K::Group | K::Branch | K::Operation | K::PrefixOperation
    );
    pair.around(0) == K::Sequence
        && !shares_scope
        && pair.ancestors.last().is_some_and(|it| it.nodes().next().is_none())
}

fn in_path<'a>(file: &'a File, mark: &Placed<'a>) -> Option<Wanted<'a>> {
    let [.., outer, parent, path] = mark.ancestors[..] else { return None };
    let is_piped_into = outer.nodes().next().is_some_and(|first| first.range() != parent.range());
    let usage = if parent.kind() == K::CallStep { Usage::Call { is_piped_into } } else { Usage::Value };
    let mut earlier = path.solid_children().take_while(|child| child.range().start() < mark.start());
    if let Some(owner) = earlier.by_ref().last().filter(|earlier| earlier.kind() != K::Caret) {
        let reference = file.reference_at(owner.range().start()).filter(|found| found.range == owner.range())?;
        return Some(Wanted::Member(file.known(reference.value), usage));
    }
    let is_new_name = parent.tokens().any(|token| matches!(token.kind(), K::Dollar | K::Percent));
    let marks = TextRange::new(path.trimmed_range().start(), mark.token.range().end());
    (!is_new_name).then_some(Wanted::Name(Access { usage, marks, opens_scope: false }))
}

/// The words that mean something at the start of an argument or of an attribute's value.
fn argument<'a>(file: &'a File, before: &Placed<'a>) -> Option<Wanted<'a>> {
    let attribute = |keyword: &str| Some((Library::of(file.dialect).get(keyword.strip_prefix('@')?)?, 0));
    let (entry, index) = match (before.kind(), before.around(0)) {
        (K::Colon | K::Semicolon, K::CallStep) => match CallSite::at(file, before.token.range().end())? {
            CallSite { callee: Callee::Library(entry), parameter, .. } => (entry, parameter?),
            _ => return None,
        },
        (K::AttributeKw, K::AttributeBlock | K::Sequence) => attribute(before.token.text())?,
        (K::Equals, K::AttributeAccess) => attribute(before.ancestors.last()?.token(K::AttributeKw)?.text())?,
        _ => return None,
    };
    match entry.name {
        "require" => Some(Wanted::Module { folder: "", is_quoted: false }),
        _ => entry.parameters.as_ref()?.get(index)?.modes.as_ref().map(Wanted::Mode),
    }
}
