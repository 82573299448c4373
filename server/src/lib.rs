//! The Rant and Ranty language server and its command line.

pub mod workspace;
