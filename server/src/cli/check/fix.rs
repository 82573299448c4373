//! `--fix`.

use std::path::Path;

use anyhow::{Context, ensure};

use super::session::{Checked, Session, in_parallel};
use crate::{
    analysis::File,
    rules::{Fixed, file_encoding, fix_all, safe_fix},
    workspace::{
        Workspace,
        atomic::write_atomically,
        encoding::{self, Decoded, Encoding},
    },
};

/// Returns the number of fixes, and leaves the session with the diagnostics that remain.
pub fn save_fixes(session: &mut Session) -> usize {
    // All files are judged before any is saved, so that the result does not depend on which thread is first.
    let mended = in_parallel("fixing", &session.files, |checked| mend(&session.workspace, checked));
    let mended: Vec<_> = session.files.iter().zip(mended).filter_map(|(checked, new)| Some((checked, new?))).collect();
    let saved = in_parallel("saving", &mended, |(checked, (decoded, count))| {
        let saved = save(&session.workspace, &checked.file, decoded);
        saved.map(|()| *count).map_err(|error| format!("{} cannot be written: {error:#}", checked.name))
    });
    saved.iter().filter_map(|saved| saved.clone().err()).for_each(|problem| session.complain(problem));
    if !saved.is_empty() {
        session.diagnose();
    }
    saved.into_iter().flatten().sum()
}

/// The new content, and the number of fixes in it.
fn mend(workspace: &Workspace, checked: &Checked) -> Option<(Decoded, usize)> {
    let Checked { file, diagnostics, .. } = checked;
    diagnostics.iter().find_map(|diagnostic| safe_fix(file, diagnostic))?;
    let converts = file.encoding != Encoding::Utf8 && diagnostics.iter().any(|it| it.code == file_encoding::RULE.code);
    let unedited = || converts.then(|| Fixed { text: file.text.to_string(), count: 0 });
    let Fixed { text, count } = fix_all(workspace, file).or_else(unedited)?;
    let encoding = if converts { Encoding::Utf8 } else { file.encoding };
    Some((Decoded { text, encoding }, count + usize::from(converts)))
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
