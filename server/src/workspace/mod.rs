//! Files on disk and in the editor, their configuration, and where their modules are.

pub mod atomic;
pub mod config;
pub mod dialect;
pub mod discover;
pub mod encoding;
pub mod modules;
pub mod paths;
pub mod position;

#[cfg(test)]
pub(crate) mod fixture;
