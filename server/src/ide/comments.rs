//! The comment above a definition.

use rant_syntax::{SyntaxKind as K, TextSize, Token};

use super::tokens::Placed;
use crate::analysis::File;

/// More lines than a popup has room for.
const MAX_TOKENS: usize = 200;

/// The words of the comments directly above what starts at `offset`, without those addressed to this tool.
pub fn documentation(file: &File, offset: TextSize) -> String {
    words(above(file, offset))
}

/// The words of the comments that open a file, unless they belong to the code directly below.
pub fn heading(file: &File) -> String {
    let tokens = std::iter::successors(Placed::at(file, 0.into()), |last| Placed::at(file, last.token.range().end()));
    let (mut comments, mut breaks) = (Vec::new(), 0);
    for token in tokens.map(|placed| placed.token).take_while(|token| token.kind().is_trivia()).take(MAX_TOKENS) {
        breaks = if token.kind() == K::Comment { 0 } else { breaks + line_breaks(token.text()) };
        comments.extend(Some(token).filter(|token| token.kind() == K::Comment));
        if breaks > 1 && !words(comments.clone()).is_empty() {
            return words(comments);
        }
    }
    String::new()
}

/// The comments that have their lines to themselves, with no blank line before `offset`. The first comes first.
pub fn above(file: &File, offset: TextSize) -> Vec<Token<'_>> {
    let (mut comments, mut breaks) = (Vec::new(), 0);
    for token in Placed::backwards(file, offset).map(|placed| placed.token).take(MAX_TOKENS) {
        match token.kind() {
            K::Comment if breaks < 2 && starts_line(&file.text, token.range().start()) => {
                comments.push(token);
                breaks = 0;
            }
            K::Gap | K::Whitespace | K::Space => breaks += line_breaks(token.text()),
            K::LAngle if comments.is_empty() => breaks = 0,
            _ => break,
        }
    }
    comments.reverse();
    comments
}

pub fn starts_line(text: &str, offset: TextSize) -> bool {
    let before = text[..offset.into()].trim_end_matches([' ', '\t', '\u{feff}']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

fn line_breaks(space: &str) -> usize {
    space.matches('\n').count().max(space.matches('\r').count())
}

fn words(comments: Vec<Token<'_>>) -> String {
    let lines = comments.iter().flat_map(|comment| {
        let block = comment.text().strip_prefix("##").map(|block| block.trim_end_matches('#'));
        block.unwrap_or(comment.text()).lines().map(|line| line.trim().trim_start_matches('#').trim_start())
    });
    lines.filter(|line| !line.starts_with("rant-lsp:")).collect::<Vec<_>>().join("\n").trim().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    fn read(source: &str) -> String {
        let fixture = Fixture::new(source);
        documentation(&fixture.file, fixture.cursor)
    }

    #[test]
    fn the_lines_directly_above() {
        assert_eq!(read("# Far.\n\n# One.\r\n  #\n# Two.\n# rant-lsp: ignore[x]\n  <‸$a>"), "One.\n\nTwo.");
        assert_eq!(read("##\n  Block.\n##\n‸[$f]{}"), "Block.");
        assert_eq!(read("<\n  # First.\n  $a;\n  # Second.\n  ‸$b>"), "Second.");
    }

    #[test]
    fn not_those_of_other_code() {
        for source in ["<$a> # Of a.\n<‸$b>", "# Of a.\n<$a; ‸$b>", "# Far.\n\n<‸$a>", "\"\n# Text\"\n<‸$a>"] {
            assert_eq!(read(source), "", "{source}");
        }
    }

    #[test]
    fn a_files_heading_stands_apart() {
        assert_eq!(heading(&Fixture::new("# Tools.\n\n# Of a.\n<$a>").file), "Tools.");
        assert_eq!(heading(&Fixture::new("# Of a.\n<$a>").file), "");
    }
}
