use std::{process::ExitCode, thread};

use rant_lsp::{cli, preview::worker::CountingAllocator};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// The main thread's stack is as small as 1 MB on Windows, and both the analysis and the engines recurse.
const STACK_BYTES: usize = 64 << 20;

fn main() -> ExitCode {
    let command = thread::Builder::new().stack_size(STACK_BYTES).spawn(cli::main);
    let status = command.expect("the system starts a thread").join();
    status.unwrap_or(cli::Status::Trouble).into()
}
