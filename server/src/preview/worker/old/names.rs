//! Names in a translation.

use std::borrow::Cow;

use rant_syntax::{Dialect, literal};

/// Starts the names of support functions, and old names that Rant cannot spell, such as `k1`.
pub const PREFIX: &str = "_-";

/// Never a support function's name: those are valid without the prefix.
pub fn variable(name: &str) -> Cow<'_, str> {
    if is_plain(name) { name.into() } else { format!("{PREFIX}{name}").into() }
}

pub fn is_plain(name: &str) -> bool {
    literal::is_name(name, Dialect::Rant) && !name.starts_with(PREFIX)
}

/// The name with the carets or slash that reach past `skipped` scopes; `None` is a global.
pub fn reaching(name: &str, skipped: Option<usize>) -> String {
    skipped.map_or("/".to_owned(), |count| "^".repeat(count)) + variable(name).as_ref()
}
