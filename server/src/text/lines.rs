use rant_syntax::{TextRange, TextSize};
use ropey::Rope;

/// Finds lines and columns in logarithmic time, however long a line is. Lines end in LF, CRLF or CR.
#[derive(Clone, Debug)]
pub struct Lines(Rope);

impl Lines {
    pub fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub fn rope(&self) -> &Rope {
        &self.0
    }

    /// From 1.
    pub fn line(&self, offset: TextSize) -> usize {
        self.0.byte_to_line(self.clamp(offset)) + 1
    }

    /// Both from 1; the column counts characters.
    pub fn line_and_column(&self, offset: TextSize) -> (usize, usize) {
        let line = self.line(offset);
        (line, self.0.byte_to_char(self.clamp(offset)) - self.0.line_to_char(line - 1) + 1)
    }

    /// The inverse of [`Self::line_and_column`].
    pub fn offset(&self, line: usize, column: usize) -> TextSize {
        let start = self.0.line_to_char(line.clamp(1, self.0.len_lines()) - 1);
        TextSize::new(self.0.char_to_byte(self.0.len_chars().min(start + column.saturating_sub(1))) as u32)
    }

    /// The line that holds `offset`, with its line end.
    pub fn line_range(&self, offset: TextSize) -> TextRange {
        let start_of = |line| TextSize::new(self.0.line_to_byte(line) as u32);
        let line = self.line(offset);
        TextRange::new(start_of(line - 1), start_of(line))
    }

    fn clamp(&self, offset: TextSize) -> usize {
        self.0.len_bytes().min(offset.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lf_and_cr_end_a_line() {
        let text = "a\r\nb\rc\u{2028}é\u{c}x\n";
        let lines = Lines::new(text);
        let x = TextSize::new(text.find('x').unwrap() as u32);
        assert_eq!(lines.line_and_column(x), (3, 5));
        assert_eq!(lines.offset(3, 5), x);
        assert_eq!(&text[lines.line_range(x)], "c\u{2028}é\u{c}x\n");
        assert_eq!(lines.line_and_column(99.into()), (4, 1));
    }
}
