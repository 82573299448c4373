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

/// For every thread that parses, analyses or runs a program, all of which recurse. A default stack is as small as 1 MB.
pub const STACK_BYTES: usize = 64 << 20;
