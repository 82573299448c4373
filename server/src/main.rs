use std::{process::ExitCode, thread};

use rant_lsp::{STACK_BYTES, cli, preview::worker::CountingAllocator};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn main() -> ExitCode {
    let command = thread::Builder::new().stack_size(STACK_BYTES).spawn(cli::main);
    let status = command.expect("the system starts a thread").join();
    status.unwrap_or(cli::Status::Trouble).into()
}
