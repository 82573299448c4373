//! `--fix`.

use std::path::Path;

use anyhow::{Context, ensure};

use super::session::{Checked, Session};
use crate::{
    analysis::File,
    cli::parallel::in_parallel,
    rules::{Diagnostic, Fixed, Fixer, file_encoding, safe_fix},
    workspace::{
        Workspace,
        atomic::write_atomically,
        encoding::{self, Decoded, Encoding},
    },
};

/// Each batch copies the workspace. Their number is fixed, so that the result does not depend on the machine's cores.
const BATCHES: usize = 32;

/// Returns the number of fixes, and leaves the session with the diagnostics that remain.
pub fn save_fixes(session: &mut Session) -> usize {
    let mended = mend_all(session);
    let saved = in_parallel("saving", &mended, |(checked, decoded, count)| {
        let saved = save(&session.workspace, &checked.file, decoded);
        saved.map(|()| *count).map_err(|error| format!("{} cannot be written: {error:#}", checked.name))
    });
    saved.iter().filter_map(|saved| saved.clone().err()).for_each(|problem| session.complain(problem));
    if !saved.is_empty() {
        session.diagnose();
    }
    saved.into_iter().flatten().sum()
}

/// Each file that changes, its new content, and the number of fixes in that.
fn mend_all(session: &Session) -> Vec<(&Checked, Decoded, usize)> {
    let has_fix = |checked: &&Checked| checked.diagnostics.iter().any(|found| safe_fix(&checked.file, found).is_some());
    let fixable: Vec<_> = session.files.iter().filter(has_fix).collect();
    let batches: Vec<_> = fixable.chunks(fixable.len().div_ceil(BATCHES).max(1)).collect();
    let mended = in_parallel("fixing", &batches, |batch| {
        let mut fixer = Fixer::new(&session.workspace);
        batch.iter().filter_map(|checked| mend(&mut fixer, checked)).collect::<Vec<_>>()
    });
    mended.into_iter().flatten().collect()
}

fn mend<'a>(fixer: &mut Fixer, checked: &'a Checked) -> Option<(&'a Checked, Decoded, usize)> {
    let Checked { file, diagnostics, .. } = checked;
    let asks_to_convert = |found: &Diagnostic| found.code == file_encoding::RULE.code && !found.fixes.is_empty();
    let converts = file.encoding != Encoding::Utf8 && diagnostics.iter().any(asks_to_convert);
    let unedited = || converts.then(|| Fixed { text: file.text.to_string(), count: 0 });
    let Fixed { text, count } = fixer.fix(file, diagnostics.clone()).or_else(unedited)?;
    let encoding = if converts { Encoding::Utf8 } else { file.encoding };
    Some((checked, Decoded { text, encoding }, count + usize::from(converts)))
}

fn save(workspace: &Workspace, file: &File, new: &Decoded) -> anyhow::Result<()> {
    file.path().map(|path| write(path, file, new)).transpose()?;
    workspace.open_decoded(file.key.clone(), new.clone(), None);
    Ok(())
}

fn write(path: &Path, file: &File, new: &Decoded) -> anyhow::Result<()> {
    let bytes =
        new.encoding.encode(&new.text).with_context(|| format!("{} lacks a character of a fix", new.encoding))?;
    ensure!(encoding::read(path).is_ok_and(|now| *now.text == *file.text), "it has changed since it was read");
    Ok(write_atomically(path, &bytes)?)
}
