//! Every rule, in the order of the manual.

use super::*;
use crate::workspace::config::Level;

/// A function that looks at a file, and the rules that it reports. It is skipped when they are all off.
pub(super) struct Pass {
    pub rules: &'static [&'static Rule],
    pub check: fn(&mut Context<'_>),
}

#[rustfmt::skip]
pub(super) static PASSES: &[Pass] = &[
    // Names and values
    Pass { rules: &[&names::constant_write::RULE], check: names::constant_write::check },
    Pass { rules: &[&names::undefined_name::RULE], check: names::undefined_name::check },
    Pass { rules: &[&names::early_capture::RULE], check: names::early_capture::check },
    Pass { rules: &[&names::ineffective_descope::RULE], check: names::ineffective_descope::check },
    Pass { rules: &[&names::argument_count::RULE], check: names::argument_count::check },
    Pass { rules: &[&names::not_callable::RULE], check: names::not_callable::check },
    Pass { rules: &[&names::invalid_mode::RULE], check: names::invalid_mode::check },
    Pass { rules: &[&names::immutable_write::RULE], check: names::immutable_write::check },
    Pass { rules: &[&names::lazy_cycle::RULE], check: names::lazy_cycle::check },
    Pass { rules: &[&names::no_repeater::RULE], check: names::no_repeater::check },
    Pass { rules: &[&names::unknown_member::RULE], check: names::unknown_member::check },
    Pass { rules: &[&names::missing_module::RULE], check: names::missing_module::check },
    Pass { rules: &[&names::module_cycle::RULE], check: names::module_cycle::check },

    // Text
    Pass { rules: text::RULES, check: text::check },
    Pass { rules: &[&other_dialect::RULE], check: other_dialect::check },

    // Files and comments
    Pass { rules: &[&file_encoding::RULE], check: file_encoding::check },
    Pass { rules: &[&unknown_dialect::RULE], check: unknown_dialect::check },

    // The compilers. The rules of their grammar are never off, so this pass always runs.
    Pass { rules: compiler::GRAMMAR, check: compiler::check },
];

/// Reported after the passes.
static LATE: &[&Rule] = &[&suppression::UNUSED, &suppression::INVALID, &run_failure::RULE];

pub fn all() -> impl Iterator<Item = &'static Rule> {
    PASSES.iter().flat_map(|pass| pass.rules).chain(compiler::MEANING).chain(LATE).copied()
}

pub fn find(code: &str) -> Option<&'static Rule> {
    all().find(|rule| rule.code == code)
}

/// Says why a configuration may not give this code this level.
pub fn check_level(code: &str, level: Level) -> Result<(), String> {
    let rule = find(code).ok_or_else(|| unknown(code))?;
    match level == Level::Error {
        false if rule.is_refusal() => Err(format!("`{code}` is always an error, since the file does not compile")),
        true if compiler::rule(code).is_some() && !rule.is_refusal() => {
            Err(format!("`{code}` cannot be an error, since the file compiles; `check --strict` fails on warnings"))
        }
        _ => Ok(()),
    }
}

/// The message for a code that is no rule's.
pub fn unknown(code: &str) -> String {
    match near(code) {
        Some(rule) => format!("unknown rule `{code}`; did you mean `{}`?", rule.code),
        None => format!("unknown rule `{code}`; `rant-lsp explain` lists the rules"),
    }
}

/// Numbers that are close have nothing to do with each other, so of those only the case is forgiven.
pub(super) fn near(code: &str) -> Option<&'static Rule> {
    let codes = all().map(|rule| rule.code).filter(|known| !known.starts_with('R') || known.eq_ignore_ascii_case(code));
    find(nearest(code, codes)?)
}

pub(super) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(100).collect();
    let distances = known.into_iter().map(|known| (strsim::osa_distance(&known.to_lowercase(), &word), known));
    distances.filter(|(distance, known)| distance * 3 <= known.len()).min().map(|(_, known)| known)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_code_is_registered_once() {
        for rule in all() {
            assert_eq!(all().filter(|other| other.code == rule.code).count(), 1, "{}", rule.code);
        }
    }

    #[test]
    fn an_error_with_an_r_always_means_a_refusal() {
        assert!(check_level("R0100", Level::Warning).unwrap_err().contains("always an error"));
        assert!(check_level("R1000", Level::Error).unwrap_err().contains("--strict"));
        for (code, level) in [("R0100", Level::Error), ("R1000", Level::Off), ("file-encoding", Level::Hint)] {
            assert_eq!(check_level(code, level), Ok(()));
        }
    }

    #[test]
    fn a_slip_is_matched_with_its_rule() {
        let near = |code| near(code).map(|rule| rule.code);
        assert_eq!(
            ["file_encodng", "r0100", "R0102", "x"].map(near),
            [Some("file-encoding"), Some("R0100"), None, None]
        );
    }
}
