//! Previews, with the real binary as their worker.

mod fidelity;
mod limits;
mod places;

use std::{collections::BTreeMap, fs};

use rant_lsp::{
    preview::{self, Cancel, Failure, Outcome, Request, Source},
    workspace::{config::Configs, dialect},
};

use crate::support::{BINARY, Project};

/// One sample of a project's file on seed 1.
fn request(project: &Project, name: &str) -> Request {
    let path = project.path(name);
    let source = Source { name: name.to_owned(), ..Source::file(&path, fs::read_to_string(&path).unwrap()) };
    let (config, dialect) = (Configs::default().for_file(&path).unwrap(), dialect::of_extension(&path).unwrap());
    let request = Request::new(source, dialect, &config, Some(project.root()), BTreeMap::new()).unwrap();
    Request { seed: 1, executable: Some(BINARY.into()), ..request }
}

fn results(request: &Request) -> Vec<Result<String, Failure>> {
    let result = |outcome| match outcome {
        Outcome::Output(output) => Ok(output),
        Outcome::Error(failure) => Err(failure),
    };
    preview::run(request, &Cancel::default()).samples.into_iter().map(|sample| result(sample.outcome)).collect()
}
