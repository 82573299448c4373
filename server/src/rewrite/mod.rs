//! Changes to a whole program that keep what it prints.

pub mod format;
pub mod migrate;
