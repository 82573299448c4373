//! What a program's names refer to, and what is known of their values.

mod file;
mod flow;
mod ids;
mod known;
pub mod library;
pub mod odds;
mod places;
mod resolve;
mod tables;
#[cfg(test)]
mod tests;
mod values;

pub use self::{
    file::{File, FileKey},
    ids::{DefId, FunctionId},
    known::{Callee, Def, Known},
    places::Visible,
    resolve::analyse,
    tables::*,
};
