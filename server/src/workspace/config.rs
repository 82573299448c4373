//! `rant-lsp.toml`, checked and with its paths resolved.

mod cache;
mod error;
mod format;
mod patterns;

use std::{
    cmp::Reverse,
    collections::BTreeMap,
    path::{Path, PathBuf},
    slice,
};

use rant_syntax::Dialect;
use toml::Spanned;

pub use self::{
    cache::Configs,
    error::ConfigError,
    format::{DialectName, Level, Limits},
};
use self::{
    error::Fault,
    format::{ConfigFile, HostTable},
    patterns::Patterns,
};
use super::{encoding, paths::normalize};
use crate::rules::registry;

pub const FILE_NAME: &str = "rant-lsp.toml";

/// All paths are normalized.
#[derive(Debug, Default)]
pub struct Config {
    /// `None` for the defaults.
    pub path: Option<PathBuf>,
    pub module_paths: Vec<PathBuf>,
    pub rules: BTreeMap<String, Level>,
    pub preview: Limits,
    pub host: Host,
    dialect: Option<Dialect>,
    /// The pattern that wins comes first.
    dialects: Vec<(Patterns, Dialect)>,
    exclude: Patterns,
}

#[derive(Debug, Default)]
pub struct Host {
    pub globals: Vec<String>,
    pub prelude: Option<PathBuf>,
}

impl Config {
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        match encoding::read(path) {
            Ok(decoded) => Self::parse(path, &decoded.text),
            Err(error) => {
                Err(Fault { span: 0..0, message: format!("the configuration {error}") }.in_file(path.to_owned(), ""))
            }
        }
    }

    /// Reads `text` as if it were saved at `path`.
    pub fn parse(path: &Path, text: &str) -> Result<Self, ConfigError> {
        let path = normalize_folder_of(path);
        let file = toml::from_str(text).map_err(Fault::from);
        file.and_then(|file| Self::resolve(file, &path)).map_err(|fault| fault.in_file(path, text))
    }

    fn resolve(file: ConfigFile, path: &Path) -> Result<Self, Fault> {
        let folder = path.parent().unwrap_or(path);
        Ok(Self {
            path: Some(path.to_owned()),
            module_paths: file.module_paths.iter().map(|path| normalize(&folder.join(path))).collect(),
            rules: file.rules.into_iter().map(resolve_rule).collect::<Result<_, _>>()?,
            preview: file.preview,
            host: resolve_host(file.host, folder)?,
            dialect: file.dialect.map(|name| name.0),
            dialects: resolve_dialects(file.dialects)?,
            exclude: Patterns::new(&file.exclude)?,
        })
    }

    /// The dialect of the winning pattern, else the one for all files.
    pub fn dialect_for(&self, path: Option<&Path>) -> Option<Dialect> {
        let relative = path.filter(|_| !self.dialects.is_empty()).and_then(|path| self.relative(&normalize(path)));
        let matched = relative.and_then(|path| self.dialects.iter().find(|(pattern, _)| pattern.covers(&path, false)));
        matched.map(|&(_, dialect)| dialect).or(self.dialect)
    }

    pub fn is_excluded(&self, path: &Path) -> bool {
        self.relative(&normalize_folder_of(path)).is_some_and(|relative| self.exclude.covers(&relative, path.is_dir()))
    }

    fn relative(&self, path: &Path) -> Option<PathBuf> {
        path.strip_prefix(self.path.as_ref()?.parent()?).ok().map(Path::to_owned)
    }
}

/// Leaves a symlink at the end unresolved: it counts where it stands, not where it points.
fn normalize_folder_of(path: &Path) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => normalize(folder).join(name),
        _ => normalize(path),
    }
}

fn resolve_rule((code, level): (Spanned<String>, Level)) -> Result<(String, Level), Fault> {
    registry::check_level(code.get_ref(), level).map_err(|message| Fault::at(&code, message))?;
    Ok((code.into_inner(), level))
}

fn resolve_dialects(table: BTreeMap<Spanned<String>, DialectName>) -> Result<Vec<(Patterns, Dialect)>, Fault> {
    let mut entries: Vec<_> = table.into_iter().collect();
    entries.sort_by_key(|(pattern, _)| Reverse(patterns::precedence(pattern)));
    entries.iter().map(|(pattern, name)| Ok((Patterns::new(slice::from_ref(pattern))?, name.0))).collect()
}

fn resolve_host(table: HostTable, folder: &Path) -> Result<Host, Fault> {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_');
    if let Some(name) = table.globals.iter().find(|name| !is_name(name.get_ref())) {
        return Err(Fault::at(name, format!("`{name}` is not a name; use letters, digits, `-` and `_`")));
    }
    if let Some(prelude) = table.prelude.as_ref().filter(|prelude| !folder.join(prelude.get_ref()).is_file()) {
        return Err(Fault::at(prelude, format!("there is no file `{prelude}` in {}", folder.display())));
    }
    Ok(Host {
        globals: table.globals.into_iter().map(Spanned::into_inner).collect(),
        prelude: table.prelude.map(|prelude| normalize(&folder.join(prelude.get_ref()))),
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::workspace::{encoding::Encoding, fixture::folder_with};

    fn parse(text: &str) -> Result<Config, ConfigError> {
        Config::parse(Path::new("/project/rant-lsp.toml"), text)
    }

    #[test]
    fn reads_the_manuals_example_however_it_is_saved() {
        let manual = include_str!("../../../docs/configuration.md");
        let example = manual.split("```toml").nth(1).unwrap().split("```").next().unwrap().replace('\n', "\r\n");
        let folder = folder_with(&[("host.ranty", "")]);
        let root = normalize(folder.path());
        for encoding in [Encoding::Utf8, Encoding::Utf8Bom, Encoding::Utf16Le { bom: true }] {
            std::fs::write(root.join(FILE_NAME), encoding.encode(&example).unwrap()).unwrap();
            let config = Config::load(&root.join(FILE_NAME)).unwrap();
            assert_eq!(config.module_paths, [root.join("lib")]);
            assert_eq!(config.rules["lost-space"], Level::Error);
            assert_eq!(config.preview, Limits { timeout_ms: 5000, ..Limits::default() });
            assert_eq!(config.host.globals, ["player", "weather"]);
            assert_eq!(config.host.prelude, Some(root.join("host.ranty")));
        }
    }

    #[test]
    fn the_most_specific_pattern_gives_the_dialect() {
        let text = "dialect = 'ranty'\n[dialects]\n'old/2020' = 'alpha10'\n'old/**' = 'alpha22'\n'*.rant' = 'rant'";
        let config = parse(text).unwrap();
        let dialect = |path| config.dialect_for(Some(Path::new(path))).unwrap().name();
        let paths = ["/project/old/2020/a.rant", "/project/old/a.rant", "/project/x/a.rant", "/elsewhere/a.rant"];
        assert_eq!(paths.map(dialect), ["alpha10", "alpha22", "rant", "ranty"]);
    }

    #[test]
    fn excludes_are_written_as_in_gitignore() {
        let config = parse("exclude = ['build/', './top.rant', '*.gen.rant', '!keep.gen.rant']").unwrap();
        let excluded = |path| config.is_excluded(&Path::new("/project").join(path));
        assert_eq!(["x/build/a.rant", "top.rant", "x/a.gen.rant"].map(excluded), [true; 3]);
        assert_eq!(["builder.rant", "x/top.rant", "keep.gen.rant"].map(excluded), [false; 3]);
    }

    #[test]
    fn faults_have_their_place() {
        let texts = [
            "\ndialekt = 'rant'",
            "dialect = 'rent'",
            "dialect = ",
            "exclude = ['é', 'a[']",
            "exclude = 'a'",
            "[dialects]\n'{a' = 'rant'",
            "[rules]\nlost-space = 'loud'",
            "[rules]\nLost_Space = 'off'",
            "[preview]\ntimeout-ms = 0",
            "preview = 1",
            "[host]\nglobals = ['a b']",
            "[host]\nprelude = 'absent.rant'",
        ];
        let errors =
            texts.map(|text| parse(text).unwrap_err()).map(|e| format!("{}:{} {}\n", e.line, e.column, e.message));
        expect![[r#"
            2:1 unknown key `dialekt`, expected one of `dialect`, `dialects`, `module-paths`, `exclude`, `rules`, `preview`, `host`
            1:11 unknown dialect `rent`; the dialects are ranty, rant, alpha22 and alpha10
            1:11 string values must be quoted, expected literal string
            1:17 error parsing glob 'a[': unclosed character class; missing ']'
            1:11 invalid type: string "a", expected a sequence
            2:1 error parsing glob '{a': unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?)
            2:14 unknown value `loud`, expected one of `off`, `hint`, `info`, `warning`, `error`
            2:1 unknown rule `Lost_Space`; did you mean `lost-space`?
            2:14 expected a whole number from 1 to 4294967295
            1:11 invalid type: integer `1`, expected a table
            2:12 `a b` is not a name; use letters, digits, `-` and `_`
            2:11 there is no file `absent.rant` in /project
        "#]].assert_eq(&errors.concat());
    }
}
