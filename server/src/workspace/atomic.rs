//! Replacing a file so that it holds either its old or its new bytes, whatever happens.

use std::{
    fs,
    io::{self, ErrorKind, Write},
    path::Path,
};

use super::paths::normalize;

/// Replaces the file behind `path`, which keeps its owner, permissions and any symlinks to it, or creates it.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = normalize(path);
    let old = fs::metadata(&target).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let folder = target.parent().ok_or(ErrorKind::IsADirectory)?;
    // Not the library's own way of opening, which would make a new file private to its owner.
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    if let Some(old) = old {
        #[cfg(unix)]
        keep_owner(draft.as_file(), &old);
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(&target)?;
    Ok(())
}

/// As far as the system allows: only root, as in a container, can give a file away.
#[cfg(unix)]
fn keep_owner(file: &fs::File, old: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(file, None, Some(old.gid())).ok();
    fchown(file, Some(old.uid()), None).ok();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn creates_and_replaces_without_leaving_a_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.rant");
        write_atomically(&path, b"old").unwrap();
        write_atomically(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn keeps_the_owner() {
        use std::os::unix::fs::{MetadataExt, chown};
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.rant");
        fs::write(&path, "old").unwrap();
        if chown(&path, Some(1234), Some(5678)).is_err() {
            return writeln!(io::stderr(), "SKIPPED keeps_the_owner: only root can give a file away").unwrap();
        }
        write_atomically(&path, b"new").unwrap();
        assert_eq!(fs::metadata(&path).map(|new| (new.uid(), new.gid())).unwrap(), (1234, 5678));
    }

    #[cfg(unix)]
    #[test]
    fn keeps_permissions_and_symlinks() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o750)).unwrap();
        symlink(&file, &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o750);

        fs::set_permissions(&file, fs::Permissions::from_mode(0o444)).unwrap();
        assert_eq!(write_atomically(&link, b"newer").unwrap_err().to_string(), "the file is read-only");
    }
}
