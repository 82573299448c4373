//! The options that the commands share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use rant_syntax::Dialect;

use crate::workspace::{
    config::{Config, Configs},
    dialect,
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

    pub fn dialect_of(&self, text: &str, path: Option<&Path>, config: &Config) -> Dialect {
        dialect::choose(self.dialect, text, config, None, path, None).0
    }
}

fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.map(Dialect::name)).try_map(|name| name.parse::<Dialect>())
}
