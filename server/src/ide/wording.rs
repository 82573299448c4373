//! Phrases that hints, hovers and completions share.

use rant_syntax::Dialect;

use crate::analysis::{Def, File, library::Type};

/// Where a definition stands, as seen from `file`.
pub fn place(file: &File, def: Def<'_>) -> String {
    let line = def.file.lines().line(def.range.start());
    if def.file.key == file.key { format!("line {line}") } else { format!("{}:{line}", def.file.key) }
}

/// Never 0% for what can happen, nor 100% for what may not.
pub fn percent(chance: f64) -> String {
    let tenths = (chance * 1000.0).round();
    match tenths {
        0.0 if chance > 0.0 => "<0.1%".to_owned(),
        1000.0 if chance < 1.0 => ">99.9%".to_owned(),
        _ => format!("{}%", tenths / 10.0),
    }
}

/// `None` where nothing is known.
pub fn type_name(kind: Type, dialect: Dialect) -> Option<&'static str> {
    Some(match kind {
        Type::Unknown => return None,
        Type::Nothing if dialect.is_old() => "empty",
        Type::Nothing => "nothing",
        Type::Text => "string",
        Type::Int if dialect == Dialect::Alpha10 => "integer",
        Type::Int => "int",
        Type::Float => "float",
        Type::Number => "number",
        Type::Bool => "bool",
        Type::List => "list",
        Type::Tuple => "tuple",
        Type::Map => "map",
        Type::Range => "range",
        Type::Function => "function",
        Type::Selector => "selector",
    })
}

/// The language id that colours a dialect's code.
pub fn language(dialect: Dialect) -> &'static str {
    if dialect == Dialect::Ranty { "ranty" } else { "rant" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_keeps_the_possible_apart_from_the_certain() {
        let chances = [0.0, 1e-9, 0.25, 1.0 / 3.0, 1.0 - 1e-9, 1.0];
        assert_eq!(chances.map(percent), ["0%", "<0.1%", "25%", "33.3%", ">99.9%", "100%"]);
    }
}
