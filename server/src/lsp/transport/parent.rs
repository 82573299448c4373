//! Notices the death of a client whose end of the input lives on in another process.

use std::{future, path::PathBuf, time::Duration};

use tower_lsp::jsonrpc::Request;

const INTERVAL: Duration = Duration::from_secs(1);

/// The client's entry in `/proc`. There is none on other systems, nor for a client outside the server's container.
#[derive(Default)]
pub struct Parent(Option<PathBuf>);

impl Parent {
    pub fn learn(&mut self, request: &Request) {
        if let Some(params) = request.params().filter(|_| request.method() == "initialize") {
            self.0 =
                params["processId"].as_u64().map(|id| PathBuf::from(format!("/proc/{id}"))).filter(|it| it.exists());
        }
    }

    pub async fn died(&self) {
        let Some(entry) = &self.0 else { return future::pending().await };
        loop {
            tokio::time::sleep(INTERVAL).await;
            if !entry.exists() {
                return;
            }
        }
    }
}
