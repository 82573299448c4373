//! Files for texts that Ranty must read from disk.
//!
//! Ranty tells modules apart, and finds their cycles, by the paths of programs, and a program gets a path only by
//! being read from a file. So a text that is unsaved, or not saved as plain UTF-8, is copied to a file of its own.

use std::{
    cell::Cell,
    fs, io,
    path::{Path, PathBuf},
};

#[derive(Debug)]
pub struct StandIns {
    scratch: PathBuf,
    count: Cell<usize>,
}

impl StandIns {
    pub fn new(scratch: PathBuf) -> Self {
        Self { scratch, count: Cell::new(0) }
    }

    /// A file that holds exactly `text`, spelled as the engine will spell it.
    pub fn file_with(&self, text: &str, original: &Path) -> io::Result<PathBuf> {
        let has_the_size = fs::metadata(original).is_ok_and(|file| file.is_file() && file.len() == text.len() as u64);
        if has_the_size && fs::read(original).is_ok_and(|saved| saved == text.as_bytes()) {
            return original.canonicalize();
        }
        let file = self.new_folder()?.join("source");
        fs::write(&file, text)?;
        file.canonicalize()
    }

    /// One for each file, because the engine takes equal requests from one folder to mean the same module.
    fn new_folder(&self) -> io::Result<PathBuf> {
        if self.count.get() == 0 {
            create_private_folder(&self.scratch)?;
        }
        let folder = self.scratch.join(self.count.replace(self.count.get() + 1).to_string());
        create_private_folder(&folder)?;
        Ok(folder)
    }
}

fn create_private_folder(path: &Path) -> io::Result<()> {
    let builder = &mut fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(builder, 0o700);
    builder.create(path)
}
