//! Tests of the real binary, from outside.

mod library;
mod preview;
mod run_command;
mod support;
