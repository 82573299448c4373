//! The paths of modules, as links to their files.

use rant_syntax::{TextRange, TextSize};

use crate::analysis::{File, FileKey};

/// Each path without its quotes, and the file that it leads to.
pub fn links(file: &File) -> impl Iterator<Item = (TextRange, &FileKey)> {
    file.analysis.requires.iter().filter_map(|require| Some((unquoted(file, require.range), require.module.key()?)))
}

pub(super) fn unquoted(file: &File, range: TextRange) -> TextRange {
    match file.text[range].strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) => TextRange::at(range.start() + TextSize::of('"'), TextSize::of(inner)),
        None => range,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    #[test]
    fn only_a_literal_path_that_is_found_is_a_link() {
        let fixture = Fixture::new(
            "@require k: \"«lib/kit»\" [require: «top»] @require \"absent\" [require: {top|top}]\n\
             --- lib/kit.ranty\n--- top.rant\n",
        );
        let (ranges, targets): (Vec<_>, Vec<_>) = links(&fixture.file).unzip();
        fixture.expect_ranges(ranges.into_iter().map(|range| (fixture.file.key.clone(), range)));
        assert_eq!(targets, [&fixture.key("lib/kit.ranty"), &fixture.key("top.rant")]);
    }
}
