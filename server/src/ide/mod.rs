//! One file for each editor feature. Byte ranges and plain data go in and out.

pub mod actions;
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
pub mod markup;
pub mod selection;
pub mod signature;
pub mod signature_help;
mod tokens;
mod wording;
