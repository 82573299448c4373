//! `rant-lsp.toml` as it is written. The doc comments here are the descriptions in the JSON schema.

use std::collections::BTreeMap;

use rant_syntax::Dialect;
use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize, de::Error};
use toml::Spanned;

/// Settings of rant-lsp for this folder and those below it. Paths and patterns start at this folder.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[schemars(title = "rant-lsp.toml")]
pub(super) struct ConfigFile {
    /// The dialect of every file that no pattern in `dialects` matches. Without it, the extension decides.
    #[schemars(with = "DialectName", skip_serializing)]
    pub dialect: Option<DialectName>,
    /// Dialects by pattern, written as in `.gitignore`. The pattern with the longest start before a wildcard wins.
    #[schemars(with = "BTreeMap<String, DialectName>", skip_serializing)]
    pub dialects: BTreeMap<Spanned<String>, DialectName>,
    /// Folders searched for modules after the requiring file's own, in place of the working directory.
    pub module_paths: Vec<String>,
    /// Files and folders to pass over, written as in `.gitignore`.
    #[schemars(with = "Vec<String>", skip_serializing)]
    pub exclude: Vec<Spanned<String>>,
    /// The level of each rule, by its code.
    #[schemars(with = "BTreeMap<String, Level>", skip_serializing)]
    pub rules: BTreeMap<Spanned<String>, Level>,
    /// Limits for one sample of a preview or of `run`.
    pub preview: Limits,
    /// The globals that the program which embeds the engine provides.
    pub host: HostTable,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, expecting = "a table")]
pub(super) struct HostTable {
    /// Names of globals. In a preview each prints its own name, as in ‹player›.
    #[schemars(with = "Vec<String>", skip_serializing)]
    pub globals: Vec<Spanned<String>>,
    /// A Rant file of global definitions. It documents the host's names and runs before each preview.
    #[schemars(with = "String", skip_serializing)]
    pub prelude: Option<Spanned<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Off,
    Hint,
    Info,
    Warning,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case", expecting = "a table")]
pub struct Limits {
    /// Milliseconds for compiling, and again for each sample.
    #[serde(deserialize_with = "positive")]
    #[schemars(range(min = 1))]
    pub timeout_ms: u32,
    /// Megabytes of memory.
    #[serde(deserialize_with = "positive")]
    #[schemars(range(min = 1))]
    pub memory_mb: u32,
    /// Kilobytes of output.
    #[serde(deserialize_with = "positive")]
    #[schemars(range(min = 1))]
    pub output_kb: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { timeout_ms: 2000, memory_mb: 512, output_kb: 1024 }
    }
}

fn positive<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    let number = u32::deserialize(deserializer).ok().filter(|&number| number > 0);
    number.ok_or_else(|| D::Error::custom(format!("expected a whole number from 1 to {}", u32::MAX)))
}

/// A dialect that is serialized as its name.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct DialectName(pub Dialect);

impl TryFrom<String> for DialectName {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        name.parse().map(Self)
    }
}

impl From<DialectName> for String {
    fn from(name: DialectName) -> Self {
        name.0.to_string()
    }
}

impl JsonSchema for DialectName {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Dialect".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({"type": "string", "enum": Dialect::ALL.map(Dialect::name)})
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_published_schema_is_current() {
        let generator = schemars::generate::SchemaSettings::draft07().into_generator();
        let schema = serde_json::to_string_pretty(&generator.into_root_schema_for::<ConfigFile>()).unwrap();
        let published = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rant-lsp.schema.json");
        expect_test::expect_file![published].assert_eq(&(schema + "\n"));
    }
}
