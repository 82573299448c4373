//! Reads a declaration file, line by line.
//!
//! A paragraph is some comments, then the declarations that they describe, one to a line: `<%NAME>` or
//! `[$name: required; optional?; any*] {}`, with `+` for one or more. (`$` lets a name be declared twice.)
//! Any line that ends in `@only DIALECT...` exists for those dialects alone.
//!
//! | Comment | Meaning |
//! |---|---|
//! | `@returns TYPE` | The result is always of this [`Type`] |
//! | `@effects EFFECT...` | These [`Effects`] hold, spelt with hyphens |
//! | `@modes PARAMETER: WORD...` | The only strings that the parameter takes; further lines add to them |
//! | `@modes-any-case PARAMETER: WORD...` | The same, in capitals too |
//! | `@suggests PARAMETER: WORD...` | Strings worth offering, though others do not fail |
//! | Anything else | The description |
//!
//! The files are part of the binary, so a mistake in one is a bug, and panics.

use super::{Effects, Entry, Modes, Parameter, Type};
use rant_syntax::{Dialect, ast::Varity};

pub(super) fn read(source: &'static str, dialect: Dialect) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut notes = Notes::default();
    for line in source.lines().filter_map(|line| for_dialect(line, dialect)) {
        match line.strip_prefix("# ") {
            Some(comment) => notes.add(comment),
            None if line.is_empty() => notes = Notes::default(),
            None => entries.push(notes.describe(line)),
        }
    }
    entries
}

/// The line without its `@only`, unless that leaves the dialect out.
fn for_dialect(line: &'static str, dialect: Dialect) -> Option<&'static str> {
    let Some((content, only)) = line.split_once(" @only ") else { return Some(line) };
    only.split(' ').any(|name| name == dialect.name()).then(|| content.trim_end_matches(" #"))
}

/// What the comments of one paragraph say.
#[derive(Default)]
struct Notes {
    doc: Vec<&'static str>,
    returns: Type,
    effects: Effects,
    modes: Vec<(&'static str, Modes)>,
}

impl Notes {
    fn add(&mut self, comment: &'static str) {
        match comment.strip_prefix('@').and_then(|tagged| tagged.split_once(' ')) {
            None => self.doc.push(comment),
            Some(("returns", name)) => self.returns = type_named(name),
            Some(("effects", names)) => names.split(' ').for_each(|name| self.add_effect(name)),
            Some(("modes", list)) => self.add_modes(list, false, true),
            Some(("modes-any-case", list)) => self.add_modes(list, true, true),
            Some(("suggests", list)) => self.add_modes(list, false, false),
            Some((tag, _)) => panic!("unknown tag `@{tag}`"),
        }
    }

    fn add_effect(&mut self, name: &str) {
        match name {
            "sets-attribute" => self.effects.sets_attribute = true,
            "selects" => self.effects.selects = true,
            "repeats" => self.effects.repeats = true,
            "mutates-first" => self.effects.mutates_first = true,
            "reads-only" => self.effects.reads_only = true,
            _ => panic!("unknown effect `{name}`"),
        }
    }

    fn add_modes(&mut self, list: &'static str, ignore_case: bool, closed: bool) {
        let (parameter, words) = list.split_once(": ").unwrap_or_else(|| panic!("no parameter named in `{list}`"));
        let words = words.split(' ');
        match self.modes.iter_mut().find(|(name, _)| *name == parameter) {
            Some((_, modes)) => modes.words.extend(words),
            None => self.modes.push((parameter, Modes { words: words.collect(), ignore_case, closed })),
        }
    }

    fn describe(&self, declaration: &'static str) -> Entry {
        let (name, parameters) = match between(declaration, "<%", ">") {
            Some(name) => (name, None),
            None => {
                let (name, parameters) = signature(declaration);
                (name, Some(parameters.map(|parameter| self.parameter(parameter)).collect()))
            }
        };
        Entry { name, doc: self.doc.join(" "), parameters, returns: self.returns, effects: self.effects }
    }

    fn parameter(&self, text: &'static str) -> Parameter {
        let name = text.trim_end_matches(['?', '*', '+']);
        let varity = match &text[name.len()..] {
            "?" => Varity::Optional,
            "*" => Varity::Star,
            "+" => Varity::Plus,
            _ => Varity::Required,
        };
        let modes = self.modes.iter().find(|(parameter, _)| *parameter == name).map(|(_, modes)| modes.clone());
        Parameter { name, varity, modes }
    }
}

fn signature(declaration: &'static str) -> (&'static str, impl Iterator<Item = &'static str>) {
    let inner = between(declaration, "[$", "] {}").unwrap_or_else(|| panic!("`{declaration}` declares nothing"));
    let (name, parameters) = inner.split_once(':').unwrap_or((inner, ""));
    (name, parameters.split_terminator(';').map(str::trim))
}

fn between(text: &'static str, open: &str, close: &str) -> Option<&'static str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

fn type_named(name: &str) -> Type {
    match name {
        "nothing" => Type::Nothing,
        "text" => Type::Text,
        "int" => Type::Int,
        "float" => Type::Float,
        "number" => Type::Number,
        "bool" => Type::Bool,
        "list" => Type::List,
        "tuple" => Type::Tuple,
        "map" => Type::Map,
        "range" => Type::Range,
        "function" => Type::Function,
        "selector" => Type::Selector,
        _ => panic!("unknown type `{name}`"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOURCE: &str = "# A heading.\r\n\r\n# Greets.\r\n# Loudly. @only rant\r\n# @returns text\r\n\
        # @modes tone: warm\r\n# @modes tone: cold @only rant\r\n\
        [$greet: tone; names*] {} # @only ranty rant\r\n[$hail] {} # @only alpha10\r\n\r\n<%PI>\r\n";

    #[test]
    fn lines_exist_only_for_their_dialects() {
        let summary = |dialect| {
            let entry = read(SOURCE, dialect).remove(0);
            let modes = entry.parameters.into_iter().flatten().filter_map(|parameter| parameter.modes);
            format!("{}: {} {:?}", entry.name, entry.doc, modes.flat_map(|modes| modes.words).collect::<Vec<_>>())
        };
        assert_eq!(summary(Dialect::Ranty), r#"greet: Greets. ["warm"]"#);
        assert_eq!(summary(Dialect::Rant), r#"greet: Greets. Loudly. ["warm", "cold"]"#);
        assert_eq!(summary(Dialect::Alpha10), "hail: Greets. []");
    }

    #[test]
    fn comments_end_with_their_paragraph() {
        let constant = read(SOURCE, Dialect::Alpha22).remove(0);
        assert_eq!((constant.name, constant.doc.as_str(), constant.returns), ("PI", "", Type::Unknown));
        assert_eq!(constant.argument_range(), None);
    }
}
