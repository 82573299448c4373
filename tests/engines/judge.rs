//! The engines, called directly. Only for programs that are known to be small and to end.

use std::{panic::catch_unwind, path::Path};

use rant_syntax::Dialect;

macro_rules! with_engine {
    ($dialect:expr, $seed:expr, |$engine:ident| $body:expr) => {
        catch_unwind(|| match $dialect {
            Dialect::Ranty => {
                let $engine = &mut ranty::Ranty::with_seed($seed);
                $body
            }
            Dialect::Rant => {
                let $engine = &mut rant::Rant::with_seed($seed);
                $body
            }
            old => panic!("{old} has no embedded engine"),
        })
    };
}

pub struct Messages {
    pub errors: Vec<&'static str>,
    pub warnings: Vec<&'static str>,
}

/// `None` if the compiler panics.
pub fn compile(source: &str, dialect: Dialect) -> Option<Messages> {
    let compiled = with_engine!(dialect, 0, |engine| {
        let mut messages = Vec::new();
        let _ = engine.compile(source, &mut messages);
        let codes = |errors| messages.iter().filter(|m| m.is_error() == errors).map(|m| m.code()).collect();
        Messages { errors: codes(true), warnings: codes(false) }
    });
    compiled.ok()
}

/// The output, or why there is none.
pub fn run(source: &str, dialect: Dialect, seed: u64) -> Result<String, String> {
    let result = with_engine!(dialect, seed, |engine| {
        let program = engine.compile_quiet(source).map_err(|error| error.to_string())?;
        engine.run(&program).map(|value| value.to_string()).map_err(|error| error.to_string())
    });
    result.unwrap_or(Err("the engine panicked".to_owned()))
}

/// As [`run`], with the modules that lie beside the file.
pub fn run_file(path: &Path, dialect: Dialect, seed: u64) -> Result<String, String> {
    let result = with_engine!(dialect, seed, |engine| {
        let program = engine.compile_file_quiet(path).map_err(|error| error.to_string())?;
        engine.run(&program).map(|value| value.to_string()).map_err(|error| error.to_string())
    });
    result.unwrap_or(Err("the engine panicked".to_owned()))
}

/// A function prints as its address.
pub fn without_addresses(output: String) -> String {
    let mut parts = output.split("0x");
    let first = parts.next();
    first.into_iter().chain(parts.map(|part| part.trim_start_matches(|c: char| c.is_ascii_hexdigit()))).collect()
}
