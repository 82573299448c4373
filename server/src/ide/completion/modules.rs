//! The modules and folders that a path can go on with.

use std::{collections::BTreeMap, fs, path::Path};

use rant_syntax::{Dialect, literal};

use super::{Completions, Item, Kind, Word};
use crate::{analysis::File, workspace::paths::normalize};

pub fn in_folder(file: &File, folder: &str, is_quoted: bool, word: Word<'_>) -> Completions {
    let mut found = BTreeMap::new();
    for searched in file.modules.folders(file.dialect, file.path()) {
        let folder = Some(normalize(&searched.join(folder))).filter(|folder| folder.starts_with(&searched));
        let paths = folder.into_iter().filter_map(|folder| fs::read_dir(folder).ok()).flatten().flatten();
        found.extend(paths.filter(|entry| Some(&*entry.path()) != file.path()).filter_map(|entry| {
            let is_folder =
                entry.file_type().is_ok_and(|kind| kind.is_dir() || kind.is_symlink() && entry.path().is_dir());
            request(&entry.path(), is_folder, file.dialect)
        }));
    }
    word.complete(found.iter().map(|(request, &kind)| (request.as_str(), kind)), |word, request, kind| {
        let item = word.item(request, kind);
        match is_quoted {
            true => Item { text: request.replace('"', "\"\""), ..item },
            false if literal::is_name(request, file.dialect) => item,
            false => Item { text: literal::quote(request), snippet: open_quote(request, kind), ..item },
        }
    })
}

/// The shortest way to ask for the file.
fn request(path: &Path, is_folder: bool, dialect: Dialect) -> Option<(String, Kind)> {
    let name = path.file_name()?.to_str().filter(|name| !name.starts_with('.'))?;
    if is_folder {
        return Some((format!("{name}/"), Kind::Folder));
    }
    let (stem, is_passed_over) = match name.rsplit_once('.')? {
        (stem, "ranty") if dialect == Dialect::Ranty => (stem, false),
        (stem, "rant") => (stem, dialect == Dialect::Ranty && path.with_extension("ranty").exists()),
        _ => return None,
    };
    Some((if is_passed_over || stem.contains('.') { name } else { stem }.to_owned(), Kind::File))
}

/// Leaves the cursor in the quotes after a folder.
fn open_quote(request: &str, kind: Kind) -> Option<String> {
    (kind == Kind::Folder && !request.contains(['$', '\\', '"'])).then(|| format!("\"{request}$0\""))
}
