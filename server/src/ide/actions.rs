//! The changes that an editor offers at the cursor.

use std::sync::Arc;

use rant_syntax::{Dialect, TextRange};

use crate::{
    analysis::File,
    rewrite::migrate::{migrate, with_dialect_comment},
    rules::{self, Diagnostic, Fix},
    text::{Edit, edits_between},
    workspace::{Workspace, dialect},
};

/// Each fix is tried on the whole file, and a longer menu would be of no use.
const MAX_DIAGNOSTICS: usize = 10;

pub struct Migration {
    pub to: Dialect,
    pub edits: Vec<Edit>,
    /// A line for each place whose meaning may not be kept.
    pub losses: Vec<String>,
}

/// The diagnostics that touch one of `ranges`, each with its fixes.
pub fn quick_fixes(workspace: &Workspace, file: &File, ranges: &[TextRange]) -> Vec<(Diagnostic, Vec<Fix>)> {
    let is_touched = |found: &Diagnostic| ranges.iter().any(|range| range.intersect(found.range).is_some());
    let with_fixes = |found| {
        let fixes = rules::quick_fixes(file, &found);
        (found, fixes)
    };
    rules::diagnose(workspace, file).into_iter().filter(is_touched).take(MAX_DIAGNOSTICS).map(with_fixes).collect()
}

/// What `check --fix` would do.
pub fn fix_all(workspace: &Workspace, file: &Arc<File>) -> Option<Vec<Edit>> {
    rules::fix_all(workspace, file).map(|fixed| edits_between(&file.text, &fixed.text))
}

/// One for each newer dialect that the file can be brought to.
pub fn migrations(workspace: &Workspace, file: &File) -> Vec<Migration> {
    let newer = [Dialect::Rant, Dialect::Ranty].into_iter().filter(|&to| to < file.dialect);
    newer.filter_map(|to| migration(workspace, file, to)).collect()
}

fn migration(workspace: &Workspace, file: &File, to: Dialect) -> Option<Migration> {
    let migrated = Some(migrate(&file.text, file.dialect, to)).filter(|migrated| migrated.dialect == to)?;
    let setting = workspace.options().editor_dialect;
    let (read_as, _) = dialect::choose(None, &migrated.text, &file.config, setting, file.path(), Some(file.dialect));
    let text = if read_as == to { migrated.text } else { with_dialect_comment(&migrated.text, to) };
    // The user looks the lines up in the new text, which may have gained that comment.
    let added_lines = usize::from(read_as != to);
    let line = |range: TextRange| file.lines().line(range.start()) + added_lines;
    let losses = migrated.losses.iter().map(|loss| format!("line {}: {}", line(loss.range), loss.reason)).collect();
    Some(Migration { to, edits: edits_between(&file.text, &text), losses })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ide::fixture::Fixture, text::apply};

    #[test]
    fn only_the_diagnostics_at_the_cursor_are_fixed() {
        let fixture = Fixture::new("a \\& b\nc «\\‸&» d");
        let found = quick_fixes(&fixture.workspace, &fixture.file, &[TextRange::empty(fixture.cursor)]);
        fixture.expect_ranges(found.iter().map(|(diagnostic, _)| (fixture.file.key.clone(), diagnostic.range)));
        assert_eq!(apply(&fixture.file.text, &found[0].1[0].edits), "a \\& b\nc \"&\" d");
    }

    #[test]
    fn a_migrated_file_says_its_dialect_where_nothing_else_does() {
        let fixture = Fixture::new("--- a.rant\n# rant-lsp: dialect=alpha22\n<$l = (a; b)><l/0>");
        let migrations = migrations(&fixture.workspace, &fixture.file);
        let texts = Vec::from_iter(migrations.iter().map(|migration| apply(&fixture.file.text, &migration.edits)));
        assert_eq!(texts, ["rant", "ranty"].map(|to| format!("# rant-lsp: dialect={to}\n<$l = (: a; b)><l/0>")));

        let fixture = Fixture::new("--- a.rant\nHi");
        let [migration] = &super::migrations(&fixture.workspace, &fixture.file)[..] else { panic!("not one") };
        assert_eq!(apply("Hi", &migration.edits), "# rant-lsp: dialect=ranty\nHi");
    }

    #[test]
    fn nothing_is_offered_for_the_newest_dialect_or_a_broken_file() {
        for fixture in ["Hi", "--- a.rant\n{Hi"].map(Fixture::new) {
            assert!(migrations(&fixture.workspace, &fixture.file).is_empty());
        }
    }
}
