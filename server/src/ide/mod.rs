//! One file for each editor feature. Byte ranges and plain data go in and out.

pub mod definition;

#[cfg(test)]
pub(crate) mod fixture;
pub mod inlay_hints;
mod wording;
