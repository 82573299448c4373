//! Variables, functions and members.

use rant_syntax::{
    TextSize,
    ast::{Reach, Varity},
    literal,
};
use rustc_hash::FxHashSet;

use super::{
    Completions, Item, Kind, Word,
    place::{Access, Usage},
};
use crate::{
    analysis::{
        Callee, Def, DefKind, File, Known, Visible,
        library::{Entry, Library, Type},
    },
    ide::{describe, markup::Markup, signature::Signature, wording::type_name},
};

#[derive(Clone, Copy)]
enum Named<'a> {
    Defined(Def<'a>),
    Library(&'static Entry),
    Host,
}

pub fn in_scope(file: &File, access: Access, word: Word<'_>, offset: TextSize) -> Completions {
    let marks = &file.text[access.marks];
    let typed = match marks.matches('^').count() {
        0 if marks.is_empty() => Reach::Local,
        0 => Reach::Global,
        carets => Reach::Descope(carets as u32),
    };
    let mut visible = file.visible_at(offset);
    // Where closers are missing, a definition around the cursor seems to end there.
    visible.retain(|visible| visible.def.extent.end() != offset || visible.def.file.key != file.key);
    visible.retain(|visible| super::holds_in_order(&visible.def.name, word.typed) && suits(visible.def, access.usage));
    let own = visible.iter().filter_map(|visible| {
        Some((&*visible.def.get().name, (Named::Defined(visible.def), reach(visible, typed, access.opens_scope)?)))
    });
    let outer = outer_globals(file, access.usage, typed, &visible);
    word.complete(own.chain(outer), |word, name, (named, reach)| {
        let item = item(name, named, access.usage, word);
        if reach == typed { item } else { with_marks(item, reach, access, marks) }
    })
}

pub fn members(owner: Known<'_>, usage: Usage, word: Word<'_>) -> Completions {
    let members = owner.members().into_iter().filter(|&member| !member.name.is_empty() && suits(member, usage));
    word.complete(members.map(|member| (&*member.get().name, member)), |word, name, member| {
        let item = item(name, Named::Defined(member), usage, word);
        match (literal::is_name(name, member.file.dialect), member.file.dialect.is_old()) {
            (true, _) => item,
            (false, false) => Item { text: format!("({})", literal::quote(name)), snippet: None, ..item },
            (false, true) => Item { text: format!("{{{}}}", literal::quote(name)), snippet: None, ..item },
        }
    })
}

/// The marks to write: those that are typed if they will do.
fn reach(visible: &Visible<'_>, typed: Reach, opens_scope: bool) -> Option<Reach> {
    let is_global = visible.def.reach == Reach::Global;
    let reaches = |carets| visible.most_carets.is_some_and(|most| carets <= most);
    match (visible.reach, typed) {
        (_, Reach::Global) => is_global.then_some(typed),
        (Reach::Local, Reach::Descope(carets)) => (is_global || reaches(carets)).then_some(typed),
        (Reach::Descope(least), Reach::Descope(carets)) if least <= carets && reaches(carets) => Some(typed),
        (Reach::Descope(least), _) => Some(Reach::Descope(least + u32::from(opens_scope))),
        (needed, _) => Some(needed),
    }
}

/// The host's and the library's names. After carets, only those that something hides.
fn outer_globals<'a>(
    file: &'a File,
    usage: Usage,
    typed: Reach,
    visible: &[Visible<'a>],
) -> impl Iterator<Item = (&'a str, (Named<'a>, Reach))> {
    let library = Library::of(file.dialect);
    let is_outer = |name: &str| library.get(name).is_some() || file.config.host.globals.iter().any(|it| it == name);
    let (mut locals, mut globals) = (FxHashSet::default(), FxHashSet::default());
    for def in visible.iter().map(|visible| visible.def.get()).filter(|def| is_outer(&def.name)) {
        if def.reach == Reach::Global { &mut globals } else { &mut locals }.insert(&*def.name);
    }
    let host = file.config.host.globals.iter().map(|name| (name.as_str(), Named::Host));
    let entries = library.entries().iter().filter(move |entry| usage == Usage::Value || entry.parameters.is_some());
    host.chain(entries.map(|entry| (entry.name, Named::Library(entry)))).filter_map(move |(name, named)| {
        let is_hidden = locals.contains(name);
        let is_offered = !globals.contains(name) && (is_hidden || !matches!(typed, Reach::Descope(_)));
        is_offered.then_some((name, (named, if is_hidden { Reach::Global } else { typed })))
    })
}

/// A call may start at a collection, to reach a function in it.
fn suits(def: Def<'_>, usage: Usage) -> bool {
    let kind = def.known().sure().map_or(Type::Unknown, Known::kind);
    usage == Usage::Value || !matches!(kind, Type::Text | Type::Int | Type::Float | Type::Number | Type::Bool)
}

fn item(name: &str, named: Named<'_>, usage: Usage, word: Word<'_>) -> Item {
    let (callee, documentation) = match named {
        Named::Defined(def) if !word.wants_comments => (def.known().callee(), Markup::default()),
        Named::Defined(def) => (def.known().callee(), describe::documentation(def, def.known())),
        Named::Library(entry) => {
            let callee = Callee::Library(entry);
            (entry.parameters.as_ref().map(|_| callee), describe::callee_documentation(callee))
        }
        Named::Host => (None, Markup::default().prose(describe::HOST).clone()),
    };
    let (kind, detail) = match callee {
        Some(callee) => (Kind::Function, Signature::new(name, callee).label),
        None => kind_and_detail(named),
    };
    let snippet = callee.filter(|_| word.ends_its_part()).and_then(|callee| call_snippet(name, callee, usage));
    Item { snippet, detail: Some(detail), documentation, ..word.item(name, kind) }
}

fn kind_and_detail(named: Named<'_>) -> (Kind, String) {
    let def = match named {
        Named::Defined(def) => def,
        Named::Library(_) => return (Kind::Constant, "library constant".to_owned()),
        Named::Host => return (Kind::Variable, "host's global".to_owned()),
    };
    let kind = match def.kind {
        DefKind::Module => Kind::Module,
        DefKind::Member => Kind::Member,
        DefKind::Variable if def.is_constant => Kind::Constant,
        _ => Kind::Variable,
    };
    let held = def.known().sure().and_then(|known| type_name(known.kind(), def.file.dialect));
    (kind, held.map_or_else(|| describe::kind(def), |held| format!("{}: {held}", describe::kind(def))))
}

/// A stop for each argument that must be written.
fn call_snippet(name: &str, callee: Callee<'_>, usage: Usage) -> Option<String> {
    let Usage::Call { is_piped_into } = usage else { return None };
    let parameters = callee.parameters().into_iter().skip(is_piped_into.into());
    let needed = parameters.filter(|(_, varity)| matches!(varity, Varity::Required | Varity::Plus));
    let stops: Vec<_> = needed.zip(1..).map(|((parameter, _), stop)| format!("${{{stop}:{parameter}}}")).collect();
    (!stops.is_empty()).then(|| format!("{name}: {}", stops.join("; ")))
}

/// Puts the marks for `reach` in the place of those that are typed.
fn with_marks(item: Item, reach: Reach, access: Access, typed: &str) -> Item {
    let marks = match reach {
        Reach::Local => String::new(),
        Reach::Descope(carets) => "^".repeat(carets as usize),
        Reach::Global => "/".to_owned(),
    };
    Item {
        label: format!("{marks}{}", item.label),
        range: access.marks.cover(item.range),
        text: format!("{marks}{}", item.text),
        snippet: item.snippet.map(|snippet| format!("{marks}{snippet}")),
        filter: Some(format!("{typed}{}", item.label)),
        ..item
    }
}
