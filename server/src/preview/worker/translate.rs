//! The text that an engine is given for a source, and the way back from its offsets.

use rant_syntax::Dialect;

use crate::preview::{ErrorKind, Failure};

#[derive(Debug)]
pub struct Translation {
    pub text: String,
    /// The bytes of a byte-order mark, which an engine would print.
    skipped: usize,
}

impl Translation {
    /// The program, the prelude and every module pass through here. What is not `ranty` runs on the Rant engine.
    pub fn new(dialect: Dialect, source: &str) -> Result<Self, Failure> {
        if dialect.is_old() {
            let message = format!("the engine of the {dialect} dialect is not built in, so its programs cannot be run");
            return Err(Failure::new(ErrorKind::Unsupported, message));
        }
        let text = source.strip_prefix('\u{feff}').unwrap_or(source);
        Ok(Self { text: text.to_owned(), skipped: source.len() - text.len() })
    }

    pub fn source_offset(&self, offset: usize) -> usize {
        offset + self.skipped
    }
}
