//! The text that an engine is given for a source, and the way back from its offsets.

use rant_syntax::Dialect;

use super::old::{self, Refusal};

#[derive(Debug)]
pub struct Translation {
    pub text: String,
    /// The bytes of a byte-order mark, which an engine would print.
    skipped: usize,
    /// For an old dialect: ascending offsets in the text, each with the one in the source that it stands for.
    origins: Option<Vec<(usize, usize)>>,
}

impl Translation {
    /// The program, the prelude and every module pass through here. What is not `ranty` runs on the Rant engine.
    pub fn new(dialect: Dialect, source: &str) -> Result<Self, Refusal> {
        let text = source.strip_prefix('\u{feff}').unwrap_or(source);
        let skipped = source.len() - text.len();
        if !dialect.is_old() {
            return Ok(Self { text: text.to_owned(), skipped, origins: None });
        }
        match old::translate(text, dialect) {
            Ok(translated) => Ok(Self { text: translated.text, skipped, origins: Some(translated.origins) }),
            Err(refusal) => Err(Refusal { offset: refusal.offset + skipped, ..refusal }),
        }
    }

    /// Whether the text is ours and not the user's.
    pub fn is_generated(&self) -> bool {
        self.origins.is_some()
    }

    pub fn source_offset(&self, offset: usize) -> usize {
        let Some(origins) = &self.origins else { return offset + self.skipped };
        let passed = &origins[..origins.partition_point(|&(start, _)| start <= offset)];
        passed.last().map_or(0, |&(_, origin)| origin) + self.skipped
    }
}
