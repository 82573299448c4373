//! Tests of the real binary, from outside.

mod engines;
mod fmt_command;
mod library;
mod lsp;
mod preview;
mod run_command;
mod support;
