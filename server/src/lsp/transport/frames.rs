//! The base protocol: headers, a blank line and a body.

use std::io::{self, BufRead, Read, Write};

const LENGTH: &[u8] = b"content-length:";

/// The next body, or `None` at the end of the input. Whatever is not a frame is skipped.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let (mut length, mut line) = (None, Vec::new());
    while input.read_until(b'\n', &mut line)? > 0 {
        if let Some(length) = length.filter(|_| line.trim_ascii().is_empty()) {
            let mut body = Vec::new();
            let is_whole = input.take(length).read_to_end(&mut body)? as u64 == length;
            return Ok(is_whole.then_some(body));
        }
        length = announced_length(&line).or(length);
        line.clear();
    }
    Ok(None)
}

/// The header may follow the rest of a body that was longer than announced.
fn announced_length(line: &[u8]) -> Option<u64> {
    let start = line.windows(LENGTH.len()).rposition(|word| word.eq_ignore_ascii_case(LENGTH))?;
    str::from_utf8(&line[start + LENGTH.len()..]).ok()?.trim().parse().ok()
}

pub fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    write!(output, "Content-Length: {}\r\n\r\n", body.len())?;
    output.write_all(body)?;
    output.flush()
}
