//! The real binary as a language server.

mod actions;
mod assists;
pub mod client;
mod commands;
mod excerpts;
mod faults;
mod navigation;
mod structure;
mod sweep;
mod sync;
pub mod text;
mod workspace;
