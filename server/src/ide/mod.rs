//! One file for each editor feature. Byte ranges and plain data go in and out.

pub mod actions;
pub mod call_hierarchy;
mod call_site;
pub mod callable;
mod comments;
pub mod completion;
pub mod definition;
mod describe;
pub mod excerpt;
#[cfg(test)]
pub(crate) mod fixture;
pub mod folding;
pub mod hover;
pub mod inlay_hints;
mod keywords;
pub mod links;
pub mod markup;
pub mod move_files;
mod project;
pub mod refactor;
pub mod references;
pub mod rename;
pub mod selection;
pub mod semantic_tokens;
pub mod signature;
pub mod signature_help;
pub mod symbols;
mod tokens;
mod wording;
