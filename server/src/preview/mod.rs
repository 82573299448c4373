//! Running programs on the embedded engines, always in a child process that can be killed.

mod cancel;
mod process;
mod protocol;
mod report;
mod request;
pub mod seed;
mod supervisor;
pub mod worker;

pub use self::{
    cancel::Cancel,
    report::{ErrorKind, Failure, Outcome, Place, Report, Sample},
    request::{MAX_SAMPLES, Request, Source},
    supervisor::{run, run_with_progress},
};
