//! The one conversion between byte offsets and the protocol's positions. It clamps, and never fails.

use rant_syntax::{TextRange, TextSize};
use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextEdit};

use crate::text::Edit;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Columns {
    Utf8,
    #[default]
    Utf16,
}

/// The positions in one text.
#[derive(Clone, Copy)]
pub struct Positions<'a> {
    rope: &'a Rope,
    columns: Columns,
    /// The width of a byte-order mark that the client has before the text.
    mark: usize,
}

impl<'a> Positions<'a> {
    pub fn new(rope: &'a Rope, columns: Columns) -> Self {
        Self { rope, columns, mark: 0 }
    }

    pub fn after_byte_order_mark(self) -> Self {
        let mark = match self.columns {
            Columns::Utf8 => BYTE_ORDER_MARK.len_utf8(),
            Columns::Utf16 => BYTE_ORDER_MARK.len_utf16(),
        };
        Self { mark, ..self }
    }

    pub fn offset(&self, position: Position) -> TextSize {
        TextSize::new(self.rope.char_to_byte(self.char_index(position)) as u32)
    }

    /// The ends may come in either order.
    pub fn text_range(&self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub fn char_index(&self, position: Position) -> usize {
        let line = position.line as usize;
        if line >= self.rope.len_lines() {
            return self.rope.len_chars();
        }
        let column = (position.character as usize).saturating_sub(self.mark_on(line));
        let units = self.units_before(self.rope.line_to_byte(line)).saturating_add(column);
        let units = units.min(self.units_before(self.end_of(line)));
        match self.columns {
            Columns::Utf8 => self.rope.byte_to_char(units),
            Columns::Utf16 => self.rope.utf16_cu_to_char(units),
        }
    }

    pub fn position(&self, offset: TextSize) -> Position {
        let byte = self.outside_line_end(self.rope.len_bytes().min(offset.into()));
        let line = self.rope.byte_to_line(byte);
        let column = self.units_before(byte) - self.units_before(self.rope.line_to_byte(line));
        Position::new(line as u32, (column + self.mark_on(line)) as u32)
    }

    pub fn range(&self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub fn edit(&self, edit: &Edit) -> TextEdit {
        TextEdit::new(self.range(edit.range), edit.text.clone())
    }

    fn mark_on(&self, line: usize) -> usize {
        if line == 0 { self.mark } else { 0 }
    }

    fn units_before(&self, byte: usize) -> usize {
        match self.columns {
            Columns::Utf16 if self.rope.len_bytes() != self.rope.len_chars() => {
                self.rope.char_to_utf16_cu(self.rope.byte_to_char(byte))
            }
            _ => byte,
        }
    }

    /// The byte where the line's end begins.
    fn end_of(&self, line: usize) -> usize {
        match line + 1 < self.rope.len_lines() {
            true => self.outside_line_end(self.rope.line_to_byte(line + 1) - 1),
            false => self.rope.len_bytes(),
        }
    }

    /// No position lies between CR and LF.
    fn outside_line_end(&self, byte: usize) -> usize {
        let splits = byte > 0 && self.rope.get_byte(byte) == Some(b'\n') && self.rope.byte(byte - 1) == b'\r';
        byte - usize::from(splits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "é😀x\r\n\u{2028}\u{c}y\rz";

    fn rest_at(positions: Positions, line: u32, column: u32) -> &'static str {
        &TEXT[positions.offset(Position::new(line, column)).into()..]
    }

    #[test]
    fn columns_count_the_agreed_units() {
        let rope = Rope::from_str(TEXT);
        let at = |letter| TextSize::new(TEXT.find(letter).unwrap() as u32);
        for (columns, x, y) in [(Columns::Utf8, 6, 4), (Columns::Utf16, 3, 2)] {
            let positions = Positions::new(&rope, columns);
            for (letter, position) in [('x', (0, x)), ('y', (1, y)), ('z', (2, 0))] {
                let position = Position::new(position.0, position.1);
                assert_eq!((positions.position(at(letter)), positions.offset(position)), (position, at(letter)));
            }
        }
    }

    #[test]
    fn what_lies_outside_is_clamped() {
        let rope = Rope::from_str(TEXT);
        let positions = Positions::new(&rope, Columns::Utf16);
        assert!(rest_at(positions, 0, 2).starts_with('😀'));
        assert!(rest_at(positions, 0, u32::MAX).starts_with("\r\n"));
        assert_eq!([rest_at(positions, 1, 9), rest_at(positions, u32::MAX, 0)], ["\rz", ""]);
        assert_eq!(positions.position(99.into()), Position::new(2, 1));
    }

    #[test]
    fn a_byte_order_mark_shifts_the_first_line_only() {
        let rope = Rope::from_str(TEXT);
        let positions = Positions::new(&rope, Columns::Utf8).after_byte_order_mark();
        assert_eq!(positions.position(0.into()), Position::new(0, 3));
        assert_eq!([rest_at(positions, 0, 0), rest_at(positions, 0, 3), rest_at(positions, 2, 0)], [TEXT, TEXT, "z"]);
    }
}
