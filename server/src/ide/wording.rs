//! Phrases that hints, hovers and completions share.

use crate::analysis::{Def, File};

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_keeps_the_possible_apart_from_the_certain() {
        let chances = [0.0, 1e-9, 0.25, 1.0 / 3.0, 1.0 - 1e-9, 1.0];
        assert_eq!(chances.map(percent), ["0%", "<0.1%", "25%", "33.3%", ">99.9%", "100%"]);
    }
}
