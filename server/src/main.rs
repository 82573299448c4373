use std::process::ExitCode;

use rant_lsp::{cli, preview::worker::CountingAllocator};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn main() -> ExitCode {
    cli::main().into()
}
