//! Work whose first step has to keep its place in the order of messages.

use futures::FutureExt;

/// Runs `work` now until it has to wait, and the rest in a task of its own.
pub fn begin(work: impl Future<Output = ()> + Send + 'static) {
    let mut work = work.boxed();
    if (&mut work).now_or_never().is_none() {
        tokio::spawn(work);
    }
}
