//! Applying every safe fix.

use std::sync::Arc;

use rant_syntax::TextRange;

use super::{Diagnostic, Fix, Severity, compiler, diagnose, tally::Tally};
use crate::{
    analysis::File,
    text::apply,
    workspace::{Workspace, encoding::Decoded},
};

/// Each try analyses the file anew, so their number is bounded however many fixes fail.
const MAX_TRIES: usize = 100;

#[derive(Debug, PartialEq, Eq)]
pub struct Fixed {
    pub text: String,
    /// How many fixes were applied.
    pub count: usize,
}

/// The text after the safe fixes, and after those that they bring up. A fix that would add a diagnostic is left out.
/// `None` if there is nothing to apply. The workspace is not changed.
pub fn fix_all(workspace: &Workspace, file: &Arc<File>) -> Option<Fixed> {
    Fixer::new(workspace).fix(file, diagnose(workspace, file))
}

/// The fix that [`fix_all`] tries for a diagnostic.
pub fn safe_fix<'a>(file: &File, diagnostic: &'a Diagnostic) -> Option<&'a Fix> {
    let fix =
        diagnostic.fixes.iter().find(|fix| fix.is_safe && fix.file.as_ref().is_none_or(|key| *key == file.key))?;
    // Around a syntax error the tree is a guess, and so is what our own rules conclude from it.
    (fix.edits.is_empty() || compiler::rule(diagnostic.code).is_some() || !file.parse.is_malformed()).then_some(fix)
}

/// Holds a copy of the workspace to try fixes on. Making one takes long in a large project, so it can fix many files.
pub struct Fixer {
    workspace: Workspace,
    tries: usize,
}

struct State {
    file: Arc<File>,
    diagnostics: Vec<Diagnostic>,
}

impl Fixer {
    pub fn new(workspace: &Workspace) -> Self {
        Self { workspace: workspace.with_texts([]), tries: 0 }
    }

    /// As [`fix_all`], given the file's diagnostics.
    pub fn fix(&mut self, file: &Arc<File>, diagnostics: Vec<Diagnostic>) -> Option<Fixed> {
        let (mut state, mut count) = (State { file: file.clone(), diagnostics }, 0);
        self.tries = 0;
        while let Some((better, applied)) = self.improve(&state, &state.separate_fixes()) {
            (state, count) = (better, count + applied);
        }
        if self.tries > 0 {
            self.open(&state.file, state.file.text.to_string());
        }
        (count > 0).then(|| Fixed { text: state.file.text.to_string(), count })
    }

    /// Applies all of `fixes` or, where that does harm, a part.
    fn improve(&mut self, state: &State, fixes: &[&Fix]) -> Option<(State, usize)> {
        if fixes.is_empty() || self.tries == MAX_TRIES {
            return None;
        }
        if let Some(better) = self.try_fixes(state, fixes) {
            return Some((better, fixes.len()));
        }
        let (front, back) = fixes.split_at(fixes.len().checked_sub(2)? / 2 + 1);
        self.improve(state, front).or_else(|| self.improve(state, back))
    }

    fn try_fixes(&mut self, state: &State, fixes: &[&Fix]) -> Option<State> {
        self.tries += 1;
        let edits: Vec<_> = fixes.iter().flat_map(|fix| fix.edits.iter().cloned()).collect();
        self.open(&state.file, apply(&state.file.text, &edits));
        let file = self.workspace.file(&state.file.key).ok()?;
        let tried = State { diagnostics: diagnose(&self.workspace, &file), file };
        // Mending the syntax may bring to light what the fault hid.
        let least = if state.file.parse.is_malformed() { Severity::Error } else { Severity::Hint };
        tried.tally(least).improves_on(&state.tally(least)).then_some(tried)
    }

    fn open(&self, file: &File, text: String) {
        self.workspace.open_decoded(file.key.clone(), Decoded { text, encoding: file.encoding }, Some(file.dialect));
    }
}

impl State {
    /// Safe fixes that keep apart. Those that touch another wait for the next round.
    fn separate_fixes(&self) -> Vec<&Fix> {
        let span = |fix: &Fix| fix.edits.iter().map(|edit| edit.range).reduce(TextRange::cover);
        let safe = self.diagnostics.iter().filter_map(|diagnostic| safe_fix(&self.file, diagnostic));
        let mut fixes: Vec<_> = safe.filter_map(|fix| Some((span(fix)?, fix))).collect();
        fixes.sort_by_key(|(span, _)| span.start());
        fixes.dedup_by(|(next, _), (kept, _)| next.start() <= kept.end());
        fixes.into_iter().map(|(_, fix)| fix).collect()
    }

    fn tally(&self, least: Severity) -> Tally {
        self.diagnostics.iter().filter(|found| found.severity <= least).map(|found| found.code).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{rules::fixture::Fixture, text::Edit};

    fn fixed(source: &str) -> Option<(String, usize)> {
        let loaded = Fixture::new(source).load();
        fix_all(&loaded.workspace, &loaded.file).map(|fixed| (fixed.text, fixed.count))
    }

    #[test]
    fn goes_on_until_nothing_changes() {
        assert_eq!(fixed(r"a\&\&\=b"), Some((r#"a"&"\u0026"="b"#.to_owned(), 3)));
        assert_eq!(fixed("<%c = 1><c = 2>{a"), None);
    }

    #[test]
    fn leaves_out_a_fix_that_adds_a_diagnostic() {
        let loaded = Fixture::new(r"a \& b \& c").load();
        let mut state = State { file: loaded.file.clone(), diagnostics: loaded.diagnostics.clone() };
        state.diagnostics[0].fixes[0].edits = vec![Edit::replace(state.diagnostics[0].range, "}")];
        let mut fixer = Fixer::new(&loaded.workspace);
        let (better, applied) = fixer.improve(&state, &state.separate_fixes()).unwrap();
        assert_eq!((&*better.file.text, applied), (r#"a \& b "&" c"#, 1));
    }
}
