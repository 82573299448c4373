//! Running and migrating the old dialects.

mod cases;
mod command;
mod migration;
mod running;
