//! The real binary as a language server.

pub mod client;
mod sync;
pub mod text;
