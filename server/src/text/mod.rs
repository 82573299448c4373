//! Edits and positions in plain text.

mod diff;
mod edit;
mod lines;

pub use self::{
    diff::edits_between,
    edit::{Edit, apply, line_end},
    lines::Lines,
};
