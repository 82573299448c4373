//! Tests of rules on marked-up source, in which `«` and `»` stand around each range that the rule must report.
//!
//! ```ignore
//! check(&RULE, "Fish «&» chips").says("prints `chips`").fixed("Quote", r#"Fish "&" chips"#).prints("Fish & chips");
//! Fixture::new("@require \"sound\"").dialect(Dialect::Rant).file("sound.rant", "").check(&RULE);
//! ```
//!
//! Every check also applies each fix on offer, which must remove its diagnostic and add none.

#[allow(dead_code)]
#[path = "../../../tests/engines/judge.rs"]
pub mod judge;

use std::{collections::BTreeMap, path::PathBuf, sync::Arc};

use rant_syntax::Dialect;

use super::{Diagnostic, Fix, Rule, Severity, diagnose, mending_fixes};
use crate::{
    analysis::{File, FileKey},
    text::{Edit, apply},
    workspace::{Options, Workspace, config::Configs, dialect, fixture::folder_with, paths::normalize},
};

/// One file in the dialect `ranty`.
#[track_caller]
pub fn check(rule: &Rule, marked: &str) -> Checked {
    Fixture::new(marked).check(rule)
}

/// A program, `main.ranty` or `main.rant`, and the files beside it.
#[derive(Clone)]
pub struct Fixture {
    marked: String,
    dialect: Dialect,
    files: BTreeMap<String, String>,
}

/// A fixture on disk, analysed.
pub struct Checked {
    pub workspace: Workspace,
    pub file: Arc<File>,
    /// Those of the rule that was checked; after [`Fixture::load`], all.
    pub diagnostics: Vec<Diagnostic>,
    fixture: Fixture,
    root: PathBuf,
    _folder: tempfile::TempDir,
}

impl Fixture {
    pub fn new(marked: &str) -> Self {
        Self { marked: marked.to_owned(), dialect: Dialect::Ranty, files: BTreeMap::new() }
    }

    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// A module, a program that requires the main one, or `rant-lsp.toml`.
    pub fn file(mut self, name: &str, text: &str) -> Self {
        self.files.insert(name.to_owned(), text.to_owned());
        self
    }

    #[track_caller]
    pub fn check(&self, rule: &Rule) -> Checked {
        let mut checked = self.load();
        let all = checked.diagnostics.clone();
        checked.diagnostics.retain(|diagnostic| diagnostic.code == rule.code);
        assert_eq!(checked.marked(), self.marked, "the ranges of {} among {all:#?}", rule.code);
        for fix in checked.diagnostics.iter().flat_map(|diagnostic| &diagnostic.fixes) {
            checked.hold_fix_laws(rule, fix, &all);
        }
        checked
    }

    /// Analyses the files and asserts nothing.
    pub fn load(&self) -> Checked {
        let main = if self.dialect == Dialect::Ranty { "main.ranty" } else { "main.rant" };
        let text = self.marked.replace(['«', '»'], "");
        let others = self.files.iter().map(|(name, text)| (name.as_str(), text.as_str()));
        let folder = folder_with(&others.chain([(main, text.as_str())]).collect::<Vec<_>>());
        let root = normalize(folder.path());
        let editor_dialect = Some(self.dialect).filter(|dialect| dialect.is_old());
        let options = Options { roots: vec![root.clone()], editor_dialect, ..Options::default() };
        let workspace = Workspace::new(Configs::default(), options);
        let file = workspace.file(&FileKey::Path(root.join(main))).unwrap();
        assert!(file.config_error.is_none(), "{:?}", file.config_error);
        for path in self.files.keys().map(|name| root.join(name)).filter(|path| dialect::of_extension(path).is_some()) {
            workspace.file(&FileKey::Path(path)).unwrap();
        }
        let mut diagnostics = diagnose(&workspace, &file);
        diagnostics.iter_mut().for_each(|diagnostic| diagnostic.fixes = mending_fixes(&file, diagnostic));
        Checked { workspace, file, diagnostics, fixture: self.clone(), root, _folder: folder }
    }
}

impl Checked {
    /// Of the first diagnostic, as are the assertions below.
    #[track_caller]
    pub fn says(&self, part: &str) -> &Self {
        let message = &self.diagnostics[0].message;
        assert!(message.contains(part), "{message:?} does not say {part:?}");
        self
    }

    #[track_caller]
    pub fn has_severity(&self, severity: Severity) -> &Self {
        assert_eq!(self.diagnostics[0].severity, severity);
        self
    }

    /// The titles of the fixes, the safe ones followed by ` (safe)`.
    #[track_caller]
    pub fn offers(&self, titles: &[&str]) -> &Self {
        let title = |fix: &Fix| format!("{}{}", fix.title, if fix.is_safe { " (safe)" } else { "" });
        assert_eq!(self.diagnostics[0].fixes.iter().map(title).collect::<Vec<_>>(), titles);
        self
    }

    /// Applies the first fix whose title holds `title`. `expected` is the new text of the file that it changes.
    #[track_caller]
    pub fn fixed(&self, title: &str, expected: &str) -> Self {
        let fixes = &self.diagnostics[0].fixes;
        let Some(fix) = fixes.iter().find(|fix| fix.title.contains(title)) else {
            panic!("no {title:?} in {fixes:#?}")
        };
        let (fixture, text) = self.with(fix);
        assert_eq!(text, expected);
        fixture.load()
    }

    /// What the engine prints on seed 1, for a program without modules.
    #[track_caller]
    pub fn prints(&self, expected: &str) -> &Self {
        assert_eq!(judge::run(&self.file.text, self.file.dialect, 1).as_deref(), Ok(expected));
        self
    }

    fn marked(&self) -> String {
        let marks = |d: &Diagnostic| [Edit::insert(d.range.start(), "«"), Edit::insert(d.range.end(), "»")];
        apply(&self.file.text, &self.diagnostics.iter().flat_map(marks).collect::<Vec<_>>())
    }

    /// The fixture after the fix, and the text that changed.
    fn with(&self, fix: &Fix) -> (Fixture, String) {
        let mut fixture = Fixture { marked: self.file.text.to_string(), ..self.fixture.clone() };
        let text = match fix.file.as_ref().filter(|key| **key != self.file.key).and_then(FileKey::path) {
            Some(path) => {
                fixture.files.entry(path.strip_prefix(&self.root).unwrap().display().to_string()).or_default()
            }
            None => &mut fixture.marked,
        };
        *text = apply(text, &fix.edits);
        let text = text.clone();
        (fixture, text)
    }

    /// Mending the syntax may bring to light what the fault hid, so there only errors count.
    #[track_caller]
    fn hold_fix_laws(&self, rule: &Rule, fix: &Fix, before: &[Diagnostic]) {
        let (fixture, text) = self.with(fix);
        let mut after = fixture.load().diagnostics;
        after.retain(|diagnostic| {
            !self.file.parse.is_malformed() || diagnostic.severity == Severity::Error || diagnostic.code == rule.code
        });
        let count = |all: &[Diagnostic], code| all.iter().filter(|diagnostic| diagnostic.code == code).count();
        let title = &fix.title;
        assert!(count(&after, rule.code) < count(before, rule.code), "{title:?} leaves {} in {text:?}", rule.code);
        for Diagnostic { code, message, .. } in &after {
            assert!(count(&after, code) <= count(before, code), "{title:?} adds {code} to {text:?}: {message}");
        }
    }
}
