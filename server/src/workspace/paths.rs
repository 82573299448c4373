//! One spelling for each file.

use std::path::{Component, Path, PathBuf};

/// The key of a file: absolute, with symlinks resolved as far as the path exists.
pub fn normalize(path: &Path) -> PathBuf {
    if let Ok(real) = dunce::canonicalize(path) {
        return real;
    }
    let absolute = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    match (absolute.parent(), absolute.components().next_back()) {
        (Some(parent), Some(Component::Normal(name))) => normalize(parent).join(name),
        (Some(parent), Some(Component::ParentDir)) => {
            let mut folder = normalize(parent);
            folder.pop();
            folder
        }
        _ => dunce::canonicalize(&absolute).unwrap_or(absolute),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_has_its_key_before_it_exists() {
        let folder = tempfile::tempdir().unwrap();
        let before = normalize(&folder.path().join("x/../new/./a.rant"));
        std::fs::create_dir(folder.path().join("new")).unwrap();
        std::fs::write(folder.path().join("new/a.rant"), "").unwrap();
        assert_eq!(before, normalize(&folder.path().join("new/a.rant")));
    }

    #[test]
    fn a_relative_path_starts_at_the_working_directory() {
        let here = normalize(&std::env::current_dir().unwrap());
        assert_eq!(normalize(Path::new("")), here);
        assert_eq!(normalize(Path::new("absent.rant")), here.join("absent.rant"));
    }
}
