//! The language server. Only this layer knows the protocol's types and its ways of counting columns.

mod answer;
mod capabilities;
mod commands;
mod diagnostics;
mod documents;
mod edits;
mod features;
mod markup;
mod positions;
mod server;
mod session;
mod settings;
mod snapshot;
mod support;
mod tasks;
mod transport;
mod uris;

use std::{env, io};

use tower_lsp::LspService;
use tracing::Level;

use self::{server::Server, session::Session};

/// Serves one client on standard input and output. Says whether it asked for `shutdown` before it left.
pub fn serve() -> io::Result<bool> {
    start_log();
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_time().thread_stack_size(crate::STACK_BYTES).build()?;
    let (service, socket) = LspService::new(|client| Server(Session::new(client)));
    let was_shut_down = runtime.block_on(transport::serve(service, socket, io::stdin(), io::stdout()));
    // An analysis that is still running has no one to answer.
    runtime.shutdown_background();
    Ok(was_shut_down)
}

fn start_log() {
    let level = env::var("RANT_LSP_LOG").ok().and_then(|level| level.parse().ok()).unwrap_or(Level::WARN);
    tracing_subscriber::fmt().with_writer(io::stderr).with_max_level(level).log_internal_errors(false).init();
}
