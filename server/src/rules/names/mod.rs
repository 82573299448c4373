//! Programs that compile and then fail, for a name, a value or a module. These rules read the analysis's tables.

pub(super) mod argument_count;
pub(super) mod constant_write;
pub(super) mod early_capture;
mod edits;
mod excuses;
mod guess;
mod harmless;
mod host;
pub(super) mod immutable_write;
pub(super) mod ineffective_descope;
pub(super) mod invalid_mode;
pub(super) mod lazy_cycle;
mod leaving_carets;
pub(super) mod missing_module;
pub(super) mod module_cycle;
pub(super) mod no_repeater;
pub(super) mod not_callable;
pub(super) mod places;
mod repeaters;
mod spelling;
pub(super) mod undefined_name;
pub(super) mod unknown_member;
mod variables;

use rant_syntax::TextRange;

use super::Diagnostic;
use crate::analysis::{Def, File, library::Type};

/// Points at a definition, which may be in another file.
fn relate(diagnostic: &mut Diagnostic, file: &File, def: Def<'_>, message: String) {
    relate_place(diagnostic, file, def.file, def.range, message);
}

fn relate_place(diagnostic: &mut Diagnostic, file: &File, home: &File, range: TextRange, message: String) {
    match home.key == file.key {
        true => diagnostic.relate(range, message),
        false => diagnostic.relate_in(&home.key, range, message),
    };
}

fn a_value_of(kind: Type) -> &'static str {
    match kind {
        Type::Unknown => "a value",
        Type::Nothing => "nothing",
        Type::Text => "a text",
        Type::Int | Type::Float | Type::Number => "a number",
        Type::Bool => "a boolean",
        Type::List => "a list",
        Type::Tuple => "a tuple",
        Type::Map => "a map",
        Type::Range => "a range",
        Type::Function => "a function",
        Type::Selector => "a selector",
    }
}

#[cfg(test)]
impl super::fixture::Checked {
    /// The program, which has no modules, compiles and then fails on the engine.
    #[track_caller]
    fn fails(&self) -> &Self {
        let result = super::fixture::judge::run(&self.file.text, self.file.dialect, 1);
        assert!(result.is_err() && !self.file.parse.has_errors(), "{:?} gives {result:?}", self.file.text);
        self
    }
}
