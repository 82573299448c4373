//! Between the client's URIs and the keys of files.

use std::path::{Path, PathBuf};

use tower_lsp::lsp_types::Url;

use crate::{analysis::FileKey, workspace::paths::normalize};

/// Every spelling of a path has the same key. Neovim's `file://`, for a buffer without a name, is no path.
pub fn key(uri: &Url) -> FileKey {
    path(uri)
        .filter(|path| path.file_name().is_some())
        .map_or_else(|| FileKey::Unsaved(uri.to_string()), |path| FileKey::of_path(&path))
}

/// With its symlinks unresolved.
pub fn path(uri: &Url) -> Option<PathBuf> {
    // On Windows, `c%3A` has to become a drive, and one drive has one letter.
    let path = Some(uri).filter(|uri| uri.scheme() == "file")?.to_file_path().ok()?;
    Some(match path.to_str().filter(|_| cfg!(windows)).and_then(|path| path.split_at_checked(2)) {
        Some((drive, rest)) if drive.ends_with(':') => format!("{}{rest}", drive.to_ascii_uppercase()).into(),
        _ => path,
    })
}

/// A folder as the client spells it, and as it really is.
#[derive(Clone, Debug)]
pub struct Folder {
    pub uri: Url,
    pub path: PathBuf,
}

impl Folder {
    pub fn new(uri: Url) -> Option<Self> {
        Some(Self { path: normalize(&path(&uri)?), uri })
    }

    /// `None` if the normalized `path` lies elsewhere.
    pub fn uri_of(&self, path: &Path) -> Option<Url> {
        let names = path.strip_prefix(&self.path).ok()?.iter().map(|name| name.to_str());
        let mut uri = self.uri.clone();
        uri.path_segments_mut().ok()?.pop_if_empty().extend(names.collect::<Option<Vec<_>>>()?);
        Some(uri)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn uri(text: &str) -> Url {
        text.parse().unwrap()
    }

    #[test]
    fn spellings_share_a_key_and_answers_keep_the_clients() {
        let escaped = key(&uri("file:///c%3A/my%20t%C3%A9xts/a%20b.rant"));
        assert_eq!(escaped, key(&uri("file:///c:/my téxts/a b.rant")));
        let folder = Folder::new(uri("file:///c%3A/my%20t%C3%A9xts/")).unwrap();
        assert_eq!(folder.uri_of(escaped.path().unwrap()), Some(uri("file:///c%3A/my%20t%C3%A9xts/a%20b.rant")));
    }

    #[test]
    fn only_a_file_uri_has_a_path() {
        assert_eq!(key(&uri("git:/a.rant?HEAD")), FileKey::Unsaved("git:/a.rant?HEAD".into()));
    }
}
