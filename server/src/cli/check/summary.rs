//! The last line, and the exit status.

use std::fmt;

use super::session::Session;
use crate::{
    cli::Status,
    rules::{Severity, safe_fix},
};

#[derive(Default)]
pub struct Summary {
    pub files: usize,
    pub fixed: usize,
    /// With `--run`.
    pub programs: Option<usize>,
    pub by_severity: [usize; 4],
    pub fixable: usize,
    pub problems: usize,
}

impl Summary {
    pub fn count(&mut self, session: &Session) {
        self.problems = session.problems.len();
        for checked in &session.files {
            for diagnostic in &checked.diagnostics {
                self.by_severity[diagnostic.severity as usize] += 1;
                self.fixable += usize::from(safe_fix(&checked.file, diagnostic).is_some());
            }
        }
    }

    pub fn status(&self, is_strict: bool) -> Status {
        let has = |severity: Severity| self.by_severity[severity as usize] > 0;
        match self.problems {
            1.. => Status::Trouble,
            0 if has(Severity::Error) || is_strict && has(Severity::Warning) => Status::Findings,
            0 => Status::Success,
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut done = vec![format!("Checked {}", counted(self.files, "file"))];
        done.extend((self.fixed > 0).then(|| format!("fixed {}", counted(self.fixed, "problem"))));
        done.extend(self.programs.map(|programs| format!("ran {}", counted(programs, "program"))));
        let kinds = self.by_severity.into_iter().zip(["error", "warning", "info", "hint"]);
        let found: Vec<_> = kinds.filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)).collect();
        let found = if found.is_empty() { "no findings".to_owned() } else { found.join(", ") };
        write!(f, "{}: {found}.", done.join(", "))?;
        if self.fixable > 0 {
            write!(f, " {} can be fixed with --fix.", self.fixable)?;
        }
        if self.problems > 0 {
            f.write_str(" The check is incomplete.")?;
        }
        Ok(())
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 || noun == "info" { "" } else { "s" })
}
