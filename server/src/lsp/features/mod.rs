//! One file for each request. A handler converts its parameters, calls `crate::ide` and converts the answer back.
//!
//! It is a plain function, `fn answer(&Snapshot, Params) -> Result<Option<Answer>>`, which `server` hands to
//! `Session::answer`, or to `answer_indexed` if it searches the workspace.

pub mod call_hierarchy;
pub mod code_actions;
pub mod code_lens;
pub mod completion;
pub mod definition;
pub mod folding;
pub mod formatting;
pub mod hover;
pub mod inlay_hints;
pub mod links;
pub mod pull_diagnostics;
mod refactor;
pub mod references;
pub mod rename;
pub mod selection;
pub mod semantic_tokens;
pub mod signature_help;
pub mod symbols;
