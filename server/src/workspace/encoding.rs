//! Text from the bytes that people's editors save, and back.

use std::{
    fmt, fs,
    io::{self, Read},
    path::Path,
};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::position::line_and_column;

pub const MAX_FILE_BYTES: usize = 32 << 20;

const BOM: &str = "\u{feff}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf8Bom,
    Utf16Le { bom: bool },
    Utf16Be { bom: bool },
    Windows1252,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// Without a byte-order mark, and with the file's own line ends.
    pub text: String,
    pub encoding: Encoding,
}

/// Why there is no text. The message leaves the path to the caller.
#[derive(Debug)]
pub enum ReadError {
    Unreadable(io::Error),
    NotRegular,
    TooLarge,
    Binary,
    /// The bytes are not in the encoding that their byte-order mark announces.
    Malformed(Encoding),
    /// UTF-8 with a byte that is not. Taking it for Windows-1252 would garble all its other accents.
    Mixed {
        line: usize,
        byte: u8,
    },
}

pub fn read(path: &Path) -> Result<Decoded, ReadError> {
    // Asked before opening, because opening a named pipe waits for a writer.
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(ReadError::NotRegular);
    }
    if metadata.len() > MAX_FILE_BYTES as u64 {
        return Err(ReadError::TooLarge);
    }
    read_into(Vec::with_capacity(metadata.len() as usize + 1), fs::File::open(path)?)
}

/// Reads standard input or the like, and stops at the size limit.
pub fn read_stream(stream: impl Read) -> Result<Decoded, ReadError> {
    read_into(Vec::new(), stream)
}

fn read_into(mut bytes: Vec<u8>, stream: impl Read) -> Result<Decoded, ReadError> {
    stream.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    decode(bytes)
}

pub fn decode(bytes: impl Into<Vec<u8>>) -> Result<Decoded, ReadError> {
    let bytes = bytes.into();
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    match bytes.as_slice() {
        [0xef, 0xbb, 0xbf, rest @ ..] => decode_as(Encoding::Utf8Bom, rest),
        [0xff, 0xfe, rest @ ..] => decode_as(Encoding::Utf16Le { bom: true }, rest),
        [0xfe, 0xff, rest @ ..] => decode_as(Encoding::Utf16Be { bom: true }, rest),
        _ if memchr::memchr(0, &bytes).is_some() => decode_with_zeros(&bytes),
        _ => match String::from_utf8(bytes) {
            Ok(text) => Ok(Decoded { text, encoding: Encoding::Utf8 }),
            Err(error) => decode_legacy(error.as_bytes()),
        },
    }
}

fn decode_legacy(bytes: &[u8]) -> Result<Decoded, ReadError> {
    let decoded = decode_as(Encoding::Windows1252, bytes)?;
    match bytes.utf8_chunks().next().filter(|_| is_partly_utf8(bytes)) {
        Some(start) => {
            let (line, _) = line_and_column(start.valid(), start.valid().len());
            Err(ReadError::Mixed { line, byte: bytes[start.valid().len()] })
        }
        None => Ok(decoded),
    }
}

/// Windows-1252 forms a UTF-8 sequence by chance, as in `groß“`, but hardly one for a Western letter or mark.
fn is_partly_utf8(bytes: &[u8]) -> bool {
    let wide = || bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    let strays = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    wide().count() > strays || wide().any(|c| matches!(c, '\u{a0}'..='\u{ff}' | '\u{2010}'..='\u{2026}'))
}

/// Zero bytes mean a stray NUL in UTF-8, the high halves of UTF-16, or a binary file.
fn decode_with_zeros(bytes: &[u8]) -> Result<Decoded, ReadError> {
    let zeros_from = |start| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    let utf16 = match zeros_from(1) >= zeros_from(0) {
        true => Encoding::Utf16Le { bom: false },
        false => Encoding::Utf16Be { bom: false },
    };
    let as_utf16 = || decode_as(utf16, bytes).ok().filter(|decoded| !decoded.text.bytes().any(is_unprintable));
    decode_as(Encoding::Utf8, bytes).ok().or_else(as_utf16).ok_or(ReadError::Binary)
}

fn decode_as(encoding: Encoding, bytes: &[u8]) -> Result<Decoded, ReadError> {
    let decoder = match encoding {
        Encoding::Utf8 | Encoding::Utf8Bom => encoding_rs::UTF_8,
        Encoding::Utf16Le { .. } => UTF_16LE,
        Encoding::Utf16Be { .. } => UTF_16BE,
        Encoding::Windows1252 => WINDOWS_1252,
    };
    let text = decoder.decode_without_bom_handling_and_without_replacement(bytes);
    let text = text.ok_or(ReadError::Malformed(encoding))?;
    if text.bytes().filter(|&byte| is_unprintable(byte)).count() * 20 > text.len() {
        return Err(ReadError::Binary);
    }
    Ok(Decoded { text: text.into_owned(), encoding })
}

fn is_unprintable(byte: u8) -> bool {
    byte < b' ' && !byte.is_ascii_whitespace() && byte != b'\x1b'
}

impl Encoding {
    /// The bytes to save; `None` if the text has a character that this encoding lacks.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let units = |bom| if bom { BOM } else { "" }.encode_utf16().chain(text.encode_utf16());
        match self {
            Self::Utf8 => Some(text.into()),
            Self::Utf8Bom => Some([BOM, text].concat().into()),
            Self::Utf16Le { bom } => Some(units(bom).flat_map(u16::to_le_bytes).collect()),
            Self::Utf16Be { bom } => Some(units(bom).flat_map(u16::to_be_bytes).collect()),
            Self::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf8Bom => "UTF-8 with a byte-order mark",
            Self::Utf16Le { .. } => "UTF-16 LE",
            Self::Utf16Be { .. } => "UTF-16 BE",
            Self::Windows1252 => "Windows-1252",
        })
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => write!(f, "cannot be read: {error}"),
            Self::NotRegular => write!(f, "is not a regular file"),
            Self::TooLarge => write!(f, "is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20),
            Self::Binary => write!(f, "is a binary file, not text"),
            Self::Malformed(encoding) => write!(f, "starts as {encoding}, but goes on with bytes that are not"),
            Self::Mixed { line, byte } => {
                write!(f, "mixes UTF-8 with another encoding; retype the character on line {line} (byte {byte:#04X})")
            }
        }
    }
}

impl std::error::Error for ReadError {}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Unreadable(error)
    }
}

#[cfg(test)]
mod tests {
    use super::{Encoding::*, *};

    #[test]
    fn every_encoding_is_recognised_and_written_back() {
        let unicode = [true, false].into_iter().flat_map(|bom| [Utf16Le { bom }, Utf16Be { bom }]);
        let unicode = unicode.chain([Utf8, Utf8Bom]);
        let texts = ["{café|“thé”}\r\n", "привет мир", "{你好|🙂}\n", "a"];
        let cases = unicode.flat_map(|encoding| texts.map(|text| (encoding, text)));
        for (encoding, text) in cases.chain([(Windows1252, texts[0]), (Utf8, "")]) {
            assert_eq!(decode(encoding.encode(text).unwrap()).unwrap(), Decoded { text: text.into(), encoding });
        }
        assert_eq!(Windows1252.encode("🙂"), None);
    }

    #[test]
    fn a_stray_nul_is_text_but_a_picture_is_not() {
        assert_eq!(decode("a long enough line with one \0 in it").unwrap().encoding, Utf8);
        for bytes in [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..], &[0; 64], b"\xff\x01\x02\x03"] {
            assert!(matches!(decode(bytes), Err(ReadError::Binary)), "{bytes:?}");
        }
        assert!(matches!(decode(b"\xff\xfea\0b"), Err(ReadError::Malformed(_))));
    }

    #[test]
    fn a_stray_byte_in_utf8_is_not_taken_for_a_code_page() {
        for text in ["Zoë\n", "привет\r\n"] {
            let refusal = decode([text.as_bytes(), b"caf\xe9"].concat());
            assert!(matches!(refusal, Err(ReadError::Mixed { line: 2, byte: 0xe9 })), "{refusal:?}");
        }
        assert_eq!(decode(Windows1252.encode("„groß“").unwrap()).unwrap().text, "„groß“");
    }

    #[test]
    fn refusals_name_their_cause() {
        let folder = tempfile::tempdir().unwrap();
        let huge = folder.path().join("huge.rant");
        assert!(matches!(read(&huge), Err(ReadError::Unreadable(_))));
        fs::File::create(&huge).unwrap().set_len(MAX_FILE_BYTES as u64 + 1).unwrap();
        assert!(matches!(read(&huge), Err(ReadError::TooLarge)));
        assert!(matches!(read(folder.path()), Err(ReadError::NotRegular)));
        assert!(matches!(read_stream(io::repeat(b'a')), Err(ReadError::TooLarge)));
    }
}
