//! The Rant and Ranty language server and its command line.

pub mod analysis;
pub mod cli;
pub mod ide;
pub mod lsp;
pub mod preview;
pub mod rewrite;
pub mod rules;
pub mod text;
pub mod workspace;
