//! What the commands are asked to read.

use std::{
    io,
    path::{Path, PathBuf},
};

use anyhow::{anyhow, bail};

use crate::workspace::{
    config::Configs,
    discover::{Discovered, discover},
    encoding::{self, Decoded},
    paths::normalize,
};

/// The name of standard input in reports.
pub const STDIN: &str = "<stdin>";

/// The files under `paths`, and whether `-` asks for standard input. Finding nothing is an error, never a green run.
pub fn find(paths: &[PathBuf], configs: &Configs) -> anyhow::Result<(Discovered, bool)> {
    let (dashes, paths): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(|path| path == Path::new("-"));
    let found = discover(&paths, configs)?;
    if found.files.is_empty() && found.problems.is_empty() && dashes.is_empty() {
        let places: Vec<_> = paths.iter().map(|path| normalize(path).display().to_string()).collect();
        bail!("no .rant or .ranty files found in {}", places.join(", "));
    }
    Ok((found, !dashes.is_empty()))
}

/// A file, or without a path, standard input.
pub fn read(path: Option<&Path>) -> anyhow::Result<Decoded> {
    match path {
        Some(path) => encoding::read(path).map_err(|error| anyhow!("{} {error}", path.display())),
        None => encoding::read_stream(io::stdin()).map_err(|error| anyhow!("standard input {error}")),
    }
}
