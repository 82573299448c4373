//! The programs in `tests/samples` are sound, tidy, and run.

use std::path::{Path, PathBuf};

use crate::support::Project;

pub fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/samples")
}

#[test]
fn they_pass_every_check() {
    let (project, folder) = (Project::new(&[]), folder().display().to_string());
    let checked = project.run(&["check", "--run", "200", "--format", "json", &folder]);
    assert_eq!((checked.code, checked.stdout.trim()), (0, "[]"));
    assert_eq!(project.run(&["fmt", "--check", &folder]).code, 0);
}
