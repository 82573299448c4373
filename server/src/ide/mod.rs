//! One file for each editor feature. Byte ranges and plain data go in and out.

pub mod callable;
pub mod definition;
pub mod excerpt;
#[cfg(test)]
pub(crate) mod fixture;
pub mod folding;
pub mod inlay_hints;
pub mod selection;
mod wording;
