//! What there is to say of a name, wherever it is defined.

use rant_syntax::ast::Reach;

use super::{
    comments,
    markup::Markup,
    signature::{Signature, parameter_documentation},
    wording::{language, place, type_name},
};
use crate::analysis::{Callee, Def, DefKind, File, Known, Module, Target, library::Entry};

pub const HOST: &str = "A global that the host provides, listed in `rant-lsp.toml`.";

/// All about a definition, for a reader of `file`.
pub fn definition(file: &File, def: Def<'_>, known: Known<'_>) -> Markup {
    let mut markup = Markup::default();
    markup.fenced(language(def.file.dialect), &declaration(def, known));
    markup.paragraph().prose(&capitalized(&kind(def))).prose(", defined at ").text(&place(file, def)).prose(".");
    value(&mut markup, def, known);
    if def.is_lazy {
        markup.prose(" It is computed once, when it is first read.");
    }
    if def.is_text {
        markup.prose(" It counts as text, so the spaces around it print.");
    }
    hidden(&mut markup, file, def);
    markup.append(&documentation(def, known));
    markup
}

pub fn entry(file: &File, entry: &'static Entry) -> Markup {
    let mut markup = Markup::default();
    markup.fenced(language(file.dialect), &entry_declaration(entry)).paragraph();
    markup.prose(if entry.parameters.is_some() { "Library function." } else { "Library constant." });
    if let Some(kind) = type_name(entry.returns, file.dialect) {
        markup.prose(&format!(" {}: `{kind}`.", if entry.parameters.is_some() { "Returns" } else { "Type" }));
    }
    markup.paragraph().prose(&entry.doc);
    for index in 0..entry.parameters.as_ref().map_or(0, Vec::len) {
        markup.append(&parameter_documentation(Callee::Library(entry), index));
    }
    markup
}

pub fn entry_declaration(entry: &'static Entry) -> String {
    match entry.parameters {
        Some(_) => Signature::new(entry.name, Callee::Library(entry)).label,
        None => format!("<{}>", entry.name),
    }
}

/// The comment above a definition, or else what is said of the function or module that it holds.
pub fn documentation(def: Def<'_>, known: Known<'_>) -> Markup {
    let mut markup = Markup::default();
    markup.text(&comments::documentation(def.file, def.extent.start()));
    match (known.callee(), module_of(def)) {
        (Some(callee), _) if markup.is_empty() => return callee_documentation(callee),
        (_, Some(Module::Loaded(module))) => markup.append(Markup::default().text(&comments::heading(module))),
        _ => &mut markup,
    };
    markup
}

pub fn callee_documentation(callee: Callee<'_>) -> Markup {
    let mut markup = Markup::default();
    match callee {
        Callee::Defined(file, function) => markup.text(&comments::documentation(file, function.range.start())),
        Callee::Library(entry) => markup.prose(&entry.doc),
    };
    markup
}

/// Such as `lazy global constant`.
pub fn kind(def: Def<'_>) -> String {
    let noun = match def.kind {
        DefKind::Variable if def.is_constant => "constant",
        DefKind::Variable => "variable",
        DefKind::Function if def.is_constant => "constant function",
        DefKind::Function => "function",
        DefKind::Parameter if def.is_constant => "constant parameter",
        DefKind::Parameter => "parameter",
        DefKind::Edit => "constant with the output so far",
        DefKind::Module if def.is_constant => "constant module",
        DefKind::Module => "module",
        DefKind::Member => "member",
    };
    let (lazy, global) = (if def.is_lazy { "lazy " } else { "" }, def.reach == Reach::Global);
    format!("{lazy}{}{noun}", if global { "global " } else { "" })
}

fn declaration(def: Def<'_>, known: Known<'_>) -> String {
    let written = &def.file.text[def.extent];
    let is_in_accessor = || def.kind == DefKind::Variable && !written.starts_with('[');
    match known.callee() {
        Some(callee) => Signature::new(&def.name, callee).label,
        // More than this is cut anyway.
        None if written.len() > 2000 => written.chars().take(500).collect(),
        None if is_in_accessor() => format!("<{written}>"),
        None => written.to_owned(),
    }
}

fn value(markup: &mut Markup, def: Def<'_>, known: Known<'_>) {
    let dialect = def.file.dialect;
    let result = known.callee().map(|callee| match callee {
        Callee::Defined(file, function) => file.known(function.result).sure().map(Known::kind).unwrap_or_default(),
        Callee::Library(entry) => entry.returns,
    });
    if let Some(kind) = type_name(known.kind(), dialect).filter(|_| def.kind != DefKind::Function) {
        markup.prose(&format!(" Type: {}`{kind}`.", if known.is_sure() { "" } else { "probably " }));
    }
    if let Some(kind) = result.and_then(|result| type_name(result, dialect)) {
        markup.prose(&format!(" Returns: `{kind}`."));
    }
    let is_shown = |file: &File, range| file.key == def.file.key && def.extent.contains_range(range);
    if let Some((file, range)) = known.sure().and_then(Known::literal).filter(|&(file, range)| !is_shown(file, range)) {
        markup.prose(" Value: ").code(&file.text[range]).prose(".");
    }
    match module_of(def).map(Module::key) {
        Some(Some(key)) => markup.prose(" File: ").code(&key.to_string()).prose("."),
        Some(None) => markup.prose(" Its file was not found."),
        None => markup,
    };
}

fn hidden(markup: &mut Markup, file: &File, def: Def<'_>) {
    let replaced = def.replaces.filter(|&replaced| Some(replaced) != def.shadows);
    for (verb, target) in [("Redefines ", replaced), ("Shadows ", def.shadows)] {
        let Some(target) = target else { continue };
        markup.paragraph().prose(verb).code(&def.name);
        match (target, target.definition()) {
            (_, Some(other)) => markup.prose(" from ").text(&place(file, def.file.def(other))).prose("."),
            (Target::Host, _) => markup.prose(" from the host."),
            _ => markup.prose(" from the library."),
        };
    }
}

fn module_of(def: Def<'_>) -> Option<&Module> {
    let requires = if def.kind == DefKind::Module { def.file.analysis.requires.as_slice() } else { &[] };
    requires.iter().find(|require| require.definition == def.id).map(|require| &require.module)
}

fn capitalized(words: &str) -> String {
    words[..1].to_uppercase() + &words[1..]
}
