//! Files on disk and in the editor, their configuration, and where their modules are.

pub mod atomic;
pub mod config;
pub mod dialect;
pub mod discover;
pub mod encoding;
mod loader;
pub mod modules;
pub mod neighbours;
pub mod paths;
pub mod position;
mod source;
mod store;

pub use self::{
    source::{Stamp, stamp},
    store::{Options, Workspace},
};

#[cfg(test)]
pub(crate) mod fixture;
