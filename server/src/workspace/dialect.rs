//! Which dialect a text is written in.

use std::{ops::Range, path::Path};

use rant_syntax::Dialect;

use super::config::Config;

/// What decided, in the order of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Flag,
    Comment,
    Config,
    Editor,
    Extension,
    Fallback,
}

/// A `# rant-lsp: dialect=NAME` comment.
#[derive(Debug, PartialEq, Eq)]
pub struct Directive {
    /// The bytes of the name.
    pub range: Range<usize>,
    /// The error is the message for an unknown name.
    pub dialect: Result<Dialect, String>,
}

/// `language_id_default` is the dialect of the editor's language id; it counts where no extension does.
pub fn choose(
    flag: Option<Dialect>,
    text: &str,
    config: &Config,
    editor_setting: Option<Dialect>,
    path: Option<&Path>,
    language_id_default: Option<Dialect>,
) -> (Dialect, Source) {
    let from = |source, dialect: Option<Dialect>| Some((dialect?, source));
    from(Source::Flag, flag)
        .or_else(|| from(Source::Comment, directive(text)?.dialect.ok()))
        .or_else(|| from(Source::Config, config.dialect_for(path)))
        .or_else(|| from(Source::Editor, editor_setting))
        .or_else(|| from(Source::Extension, of_extension(path?)))
        .unwrap_or((language_id_default.unwrap_or(Dialect::Ranty), Source::Fallback))
}

/// `None` if the path is no Rant file's.
pub fn of_extension(path: &Path) -> Option<Dialect> {
    Dialect::for_extension(path.extension()?.to_str()?)
}

/// The first dialect comment among the comments and blank lines at the top.
pub fn directive(text: &str) -> Option<Directive> {
    let mut rest = text.trim_start_matches('\u{feff}');
    loop {
        let comment = rest.trim_start().strip_prefix('#')?;
        if let Some(block) = comment.strip_prefix('#') {
            rest = block.split_once("##")?.1;
            continue;
        }
        let (line, after) = comment.split_at(comment.find(['\r', '\n']).unwrap_or(comment.len()));
        if let Some(value) = value_of_directive(line) {
            let start = text.len() - after.len() - value.len();
            let name = value.split(char::is_whitespace).next().unwrap_or(value);
            return Some(Directive { range: start..start + name.len(), dialect: name.parse() });
        }
        rest = after;
    }
}

fn value_of_directive(comment: &str) -> Option<&str> {
    let words = ["rant-lsp", ":", "dialect", "="];
    words.into_iter().try_fold(comment, |rest, word| rest.trim_start().strip_prefix(word)).map(str::trim_start)
}

#[cfg(test)]
mod tests {
    use rant_syntax::Dialect::*;

    use super::*;

    #[test]
    fn the_first_source_that_answers_wins() {
        let (set, unset) = (Config::parse(Path::new("rant-lsp.toml"), "dialect = 'rant'").unwrap(), Config::default());
        let (comment, path) = ("# rant-lsp: dialect=alpha22", Some(Path::new("a.RANT")));
        assert_eq!(choose(Some(Alpha10), comment, &set, Some(Ranty), path, None), (Alpha10, Source::Flag));
        assert_eq!(choose(None, comment, &set, Some(Ranty), path, None), (Alpha22, Source::Comment));
        assert_eq!(choose(None, "", &set, Some(Ranty), path, None), (Rant, Source::Config));
        assert_eq!(choose(None, "", &unset, Some(Ranty), path, None), (Ranty, Source::Editor));
        assert_eq!(choose(None, "", &unset, None, path, Some(Ranty)), (Rant, Source::Extension));
        assert_eq!(choose(None, "", &unset, None, None, Some(Rant)), (Rant, Source::Fallback));
        assert_eq!(choose(None, "", &unset, None, None, None), (Ranty, Source::Fallback));
    }

    #[test]
    fn the_comment_counts_only_at_the_top() {
        let text = "## two\nlines ##\r\n\r\n# é\r\n  #rant-lsp: dialect = alpha10 \r\nHi";
        assert_eq!(directive(text).unwrap().dialect, Ok(Alpha10));
        assert_eq!(directive("Hi\n# rant-lsp: dialect=rant"), None);
        assert_eq!(directive("##\n# rant-lsp: dialect=rant\n##"), None);
    }

    #[test]
    fn an_unknown_name_has_its_range() {
        let text = "# é\n# rant-lsp: dialect=beta please\nHi";
        let found = directive(text).unwrap();
        assert_eq!(&text[found.range], "beta");
        assert!(found.dialect.unwrap_err().starts_with("unknown dialect `beta`"));
    }
}
