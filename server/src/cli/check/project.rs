//! The rest of a project, when only part of it is checked. The editor knows it all, and `check` has to agree.

use std::{
    collections::BTreeSet,
    path::{Component, Path, PathBuf},
};

use super::{
    Args,
    session::{Checked, Session},
};
use crate::{
    analysis::FileKey,
    cli::parallel::in_parallel,
    workspace::{
        encoding,
        neighbours::{configured_folder, within_budget},
        paths::normalize,
    },
};

/// What these find in a module depends on the files that require it.
const RULES_OF_CONTEXT: [&str; 11] = [
    "constant-write",
    "undefined-name",
    "early-capture",
    "ineffective-descope",
    "argument-count",
    "not-callable",
    "invalid-mode",
    "immutable-write",
    "lazy-cycle",
    "no-repeater",
    "unknown-member",
];

/// Analyses the files that might require a checked one, if that could matter. Returns whether there were any.
pub fn load_dependents(session: &Session, args: &Args) -> bool {
    let affected = session.files.iter().filter(|checked| args.run.is_some() || depends_on_context(checked));
    let mut folders: BTreeSet<_> = affected.flat_map(project_folders).collect();
    if folders.is_empty() {
        return false;
    }
    let named: Vec<_> = args.paths.iter().filter(|path| path.is_dir()).map(|path| normalize(path)).collect();
    folders.retain(|folder| !named.iter().any(|named| folder.starts_with(named)));
    let mut paths: Vec<_> =
        folders.iter().flat_map(|folder| within_budget(folder, &session.workspace.configs)).collect();
    paths.sort();
    paths.dedup();
    let load = |path: &PathBuf| may_require(path) && session.workspace.file(&FileKey::of_path(path)).is_ok();
    in_parallel("reading the project", &paths, load).contains(&true)
}

/// A finding may also hide behind a suppression, which could turn out to be unused.
fn depends_on_context(checked: &Checked) -> bool {
    let is_reported = |code: &&str| checked.diagnostics.iter().any(|diagnostic| diagnostic.code == *code);
    let text = &checked.file.text;
    let has_comments = memchr::memmem::find(text.as_bytes(), b"rant-lsp").is_some();
    RULES_OF_CONTEXT.iter().any(|code| is_reported(code) || (has_comments && text.contains(code)))
}

/// The working directory may be too large to read whole, so it does not take the place of the file's own folder.
fn project_folders(checked: &Checked) -> Vec<PathBuf> {
    let Some(own) = checked.file.path().and_then(Path::parent) else { return Vec::new() };
    let is_named_from_here = Path::new(&checked.name).components().all(|part| matches!(part, Component::Normal(_)));
    match configured_folder(&checked.file) {
        Some(folder) => vec![folder.to_owned()],
        None if is_named_from_here => vec![own.to_owned(), normalize(Path::new("."))],
        None => vec![own.to_owned()],
    }
}

fn may_require(path: &Path) -> bool {
    encoding::read(path).is_ok_and(|decoded| decoded.text.contains("require"))
}
