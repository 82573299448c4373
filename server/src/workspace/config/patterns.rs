use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use toml::Spanned;

use super::error::Fault;

/// Patterns as in `.gitignore`, for paths relative to the configuration's folder.
#[derive(Debug, Default)]
pub(super) struct Patterns(Option<Gitignore>);

impl Patterns {
    pub fn new(patterns: &[Spanned<String>]) -> Result<Self, Fault> {
        let Some(first) = patterns.first() else { return Ok(Self(None)) };
        let mut builder = GitignoreBuilder::new(".");
        builder.allow_unclosed_class(false);
        for pattern in patterns {
            let text = pattern.get_ref();
            let line = if text.starts_with("./") { &text[1..] } else { text };
            builder.add_line(None, line).map_err(|error| Fault::at(pattern, error.to_string()))?;
        }
        builder.build().map(|matcher| Self(Some(matcher))).map_err(|error| Fault::at(first, error.to_string()))
    }

    /// Whether the path, or a folder that holds it, matches.
    pub fn covers(&self, relative: &Path, is_folder: bool) -> bool {
        self.0.as_ref().is_some_and(|matcher| matcher.matched_path_or_any_parents(relative, is_folder).is_ignore())
    }
}

/// Of two patterns that match, the greater wins: the longer start before a wildcard, then the later in the file.
pub(super) fn precedence(pattern: &Spanned<String>) -> (usize, usize) {
    let text = pattern.get_ref().trim_start_matches("./").trim_start_matches('/');
    (text.find(['*', '?', '[', '{']).unwrap_or(text.len()), pattern.span().start)
}
