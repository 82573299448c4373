//! Tests of the real binary, from outside.

mod engines;
mod library;
mod lsp;
mod preview;
mod run_command;
mod support;
