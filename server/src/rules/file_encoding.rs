use rant_syntax::{TextRange, TextSize};

use super::{Context, Rule, Severity};
use crate::{text::Edit, workspace::encoding::Encoding};

pub static RULE: Rule = Rule {
    code: "file-encoding",
    severity: Severity::Error,
    summary: "A file that is not plain UTF-8",
    explanation:
        "The engines read only UTF-8. They refuse a file in UTF-16 or Windows-1252, and they print a byte-order
        mark as an invisible first character, which is reported as a warning. rant-lsp reads all of these, and
        `check --fix` saves the file as plain UTF-8. Bytes that are neither UTF-8 nor UTF-16 are taken for Windows-1252.
        Convert a file in another code page with your editor: `--fix` does not where the text looks like another script.",
    examples: &[],
};

const MARK: char = '\u{feff}';
const PRINTS_MARK: &str =
    "the file starts with a byte-order mark, which the engine prints; save it as UTF-8 without one";

pub fn check(context: &mut Context<'_>) {
    let (text, start) = (&context.file.text, TextRange::default());
    let diagnostic = match context.file.encoding {
        Encoding::Utf8 if text.starts_with(MARK) => {
            let mark = TextRange::up_to(TextSize::of(MARK));
            context
                .report(&RULE, mark, PRINTS_MARK)
                .at_most(Severity::Warning)
                .safe_fix("Remove it", [Edit::delete(mark)]);
            return;
        }
        Encoding::Utf8 => return,
        Encoding::Utf8Bom => context.report(&RULE, start, PRINTS_MARK).at_most(Severity::Warning),
        Encoding::Windows1252 if is_another_script(text) => {
            let message = "the file is not UTF-8, so the engine refuses it; its code page is unknown, so convert it in your editor";
            context.report(&RULE, first_beyond_ascii(text).unwrap_or(start), message);
            return;
        }
        Encoding::Windows1252 => {
            let message = "the file is not UTF-8, so the engine refuses it; it was read as Windows-1252";
            context.report(&RULE, first_beyond_ascii(text).unwrap_or(start), message)
        }
        other => context.report(&RULE, start, format!("the file is saved as {other}, and the engine reads only UTF-8")),
    };
    // The text stays as it is, so there is nothing to edit; whoever saves the file acts on this.
    diagnostic.safe_fix("Save it as plain UTF-8", []);
}

/// Read as Windows-1252, Cyrillic, Greek or Japanese gives words of nothing but accents, which no Western language has.
fn is_another_script(text: &str) -> bool {
    text.split(|c: char| c.is_ascii()).any(|run| run.chars().filter(|c| c.is_alphabetic()).count() >= 4)
}

fn first_beyond_ascii(text: &str) -> Option<TextRange> {
    let (at, c) = text.char_indices().find(|(_, c)| !c.is_ascii())?;
    Some(TextRange::at(TextSize::of(&text[..at]), TextSize::of(c)))
}
