//! Tests of the real binary, from outside.

mod check;
mod dialects;
mod engines;
mod fmt_command;
mod library;
mod limits;
mod lsp;
mod preview;
mod rules;
mod run_command;
mod samples;
mod support;
