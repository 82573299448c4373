//! The engines' stack traces, which are the only record of where a run failed.

/// A line such as `-> [origin:3:7] in block element (2 frames)`.
#[derive(Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    pub origin: &'a str,
    /// From 1, counting LF and bytes. A frame has none before its first item, or if it computes an operator.
    pub position: Option<(usize, usize)>,
    pub name: &'a str,
}

/// Innermost first.
pub fn frames(trace: &str) -> impl Iterator<Item = Frame<'_>> {
    trace.lines().filter_map(frame)
}

fn frame(line: &str) -> Option<Frame<'_>> {
    let rest = line.strip_prefix("-> [")?;
    // Both a path and a function's name may hold the separator.
    rest.match_indices("] in ").find_map(|(at, separator)| {
        let mut parts = rest[..at].rsplitn(3, ':');
        let (column, line) = (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        let position = (line > 0).then_some((line, column));
        Some(Frame { origin: parts.next()?, position, name: &rest[at + separator.len()..] })
    })
}

pub fn offset(text: &str, (line, column): (usize, usize)) -> usize {
    let start: usize = text.split_inclusive('\n').take(line - 1).map(str::len).sum();
    start + column.saturating_sub(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_frames_with_any_path() {
        let trace = "-> [C:\\[a] in b\\m.rant:0:0] in [f]\n-> [#0:2:4] in main";
        let expected = [
            Frame { origin: "C:\\[a] in b\\m.rant", position: None, name: "[f]" },
            Frame { origin: "#0", position: Some((2, 4)), name: "main" },
        ];
        assert_eq!(frames(trace).collect::<Vec<_>>(), expected);
        assert_eq!(offset("é\r\nabcd", (2, 4)), 7);
    }
}
