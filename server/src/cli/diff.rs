//! Unified diffs, for the commands that rewrite files.

use similar::TextDiff;

use super::output::one_line;

/// A patch for `patch -p0`, or nothing if the texts are equal.
pub fn unified(path: &str, old: &str, new: &str) -> String {
    let path = one_line(path);
    // Only LF ends a line for `patch`, while `TextDiff::from_lines` also splits at a lone CR.
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    TextDiff::configure()
        .newline_terminated(true)
        .diff_slices(&old, &new)
        .unified_diff()
        .header(&path, &path)
        .to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_changed_lines_and_a_missing_line_end() {
        let expected = "--- a.rant\n+++ a.rant\n@@ -1,2 +1,2 @@\n one\r\n-two\n\\ No newline at end of file\n+2\n";
        assert_eq!(unified("a.rant", "one\r\ntwo", "one\r\n2\n"), expected);
        assert_eq!(unified("a.rant", "same\n", "same\n"), "");
    }
}
