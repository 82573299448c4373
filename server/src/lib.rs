//! The Rant and Ranty language server and its command line.
