//! Tests of the real binary, from outside.

mod library;
mod support;
