//! The options that the commands share.

use std::path::{Path, PathBuf};

use anyhow::bail;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rant_syntax::Dialect;

use crate::workspace::{
    config::{Config, Configs},
    dialect::{self, Directive},
    position::line_and_column,
};

#[derive(clap::Args, Clone, Debug, Default)]
pub struct Settings {
    /// The dialect, whatever the file or the configuration says
    #[arg(long, value_parser = dialect_parser())]
    pub dialect: Option<Dialect>,
    /// Use this configuration in place of the nearest rant-lsp.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

impl Settings {
    pub fn configs(&self) -> Configs {
        Configs::new(self.config.clone())
    }

    /// Refuses a dialect comment that names no dialect, unless the flag overrides it. `name` is for that message.
    pub fn dialect_of(&self, name: &str, text: &str, path: Option<&Path>, config: &Config) -> anyhow::Result<Dialect> {
        let text = text.trim_start_matches('\u{feff}');
        if let (None, Some(Directive { range, dialect: Err(message) })) = (self.dialect, dialect::directive(text)) {
            let (line, column) = line_and_column(text, range.start);
            bail!("{name}:{line}:{column}: {message}");
        }
        Ok(dialect::choose(self.dialect, text, config, None, path, None).0)
    }
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.map(Dialect::name)).try_map(|name| name.parse::<Dialect>())
}
