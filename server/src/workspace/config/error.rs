use std::{fmt, ops::Range, path::PathBuf};

/// A fault in a configuration file. A file that cannot be read has it at its start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConfigError {
    pub path: PathBuf,
    pub message: String,
    /// Bytes of the decoded text.
    pub span: Range<usize>,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
}

/// A fault whose file is not yet attached.
pub(super) struct Fault {
    pub span: Range<usize>,
    pub message: String,
}

impl Fault {
    pub fn at<T>(value: &toml::Spanned<T>, message: String) -> Self {
        Self { span: value.span(), message }
    }

    pub fn in_file(self, path: PathBuf, text: &str) -> ConfigError {
        let (line, column) = crate::workspace::position::line_and_column(text, self.span.start);
        ConfigError { path, message: self.message, span: self.span, line, column }
    }
}

impl From<toml::de::Error> for Fault {
    fn from(error: toml::de::Error) -> Self {
        let message = error.message().replacen("unknown field", "unknown key", 1);
        Self {
            span: error.span().unwrap_or_default(),
            message: message.replacen("unknown variant", "unknown value", 1),
        }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}: {}", self.path.display(), self.line, self.column, self.message)
    }
}

impl std::error::Error for ConfigError {}
