//! Seeds as the engines' own commands write them.

pub fn parse(text: &str) -> Result<u64, String> {
    let trimmed = text.trim();
    let digits = trimmed.strip_prefix("0x").or(trimmed.strip_prefix("0X")).unwrap_or(trimmed);
    let is_hexadecimal = digits.len() <= 16 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let seed = u64::from_str_radix(digits, 16).ok().filter(|_| is_hexadecimal);
    seed.ok_or_else(|| format!("`{text}` is not a seed; a seed is 1 to 16 hexadecimal digits"))
}

pub fn format(seed: u64) -> String {
    format!("{seed:x}")
}

/// At most eight digits, so that it is easy to read out and type.
pub fn random() -> u64 {
    fastrand::u32(..).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seeds_are_hexadecimal() {
        assert_eq!(["10", "0xFF", " 0Xa ", &format(u64::MAX)].map(parse), [16, 255, 10, u64::MAX].map(Ok));
        for text in ["", "0x", "+1", "-1", "g", "00000000000000001"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }
}
