//! The Rant and Ranty language server and its command line.

pub mod analysis;
pub mod workspace;
