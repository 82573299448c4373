//! Edits and positions in plain text.

mod edit;
mod lines;

pub use self::{
    edit::{Edit, apply, line_end},
    lines::Lines,
};
