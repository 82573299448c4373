//! One offset as people count it, for texts that have no line index.

/// The line and the column in characters, both from 1. Lines end in LF, CRLF or CR.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
    let ends_line = |&at: &usize| !text[at..].starts_with("\r\n");
    let line_ends = memchr::memchr2_iter(b'\n', b'\r', before.as_bytes()).filter(ends_line);
    let (line, start) = line_ends.fold((1, 0), |(line, _), at| (line + 1, at + 1));
    (line, before[start..].chars().count() + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_characters_and_every_kind_of_line_end() {
        let text = "a\r\nb\rc\né🙂x";
        assert_eq!(line_and_column(text, text.find('x').unwrap()), (4, 3));
        assert_eq!(line_and_column(text, 0), (1, 1));
        assert_eq!(line_and_column(text, 99), (4, 4));
    }
}
