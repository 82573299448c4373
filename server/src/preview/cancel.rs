use std::{
    process::Child,
    sync::{Arc, Mutex, MutexGuard, PoisonError, Weak},
};

/// Stops previews from another thread. Clones are the same handle, and one handle may serve many previews.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<Mutex<State>>);

#[derive(Debug, Default)]
struct State {
    cancelled: bool,
    workers: Vec<Weak<Mutex<Child>>>,
}

impl Cancel {
    /// Kills the running workers and lets no new one go on.
    pub fn cancel(&self) {
        let mut state = lock(&self.0);
        state.cancelled = true;
        state.workers.drain(..).filter_map(|worker| worker.upgrade()).for_each(|worker| kill(&worker));
    }

    pub fn is_cancelled(&self) -> bool {
        lock(&self.0).cancelled
    }

    pub(super) fn watch(&self, worker: &Arc<Mutex<Child>>) {
        let mut state = lock(&self.0);
        state.workers.retain(|worker| worker.strong_count() > 0);
        state.workers.push(Arc::downgrade(worker));
        if state.cancelled {
            kill(worker);
        }
    }
}

pub(super) fn kill(worker: &Mutex<Child>) {
    // Fails only if the worker is already gone.
    lock(worker).kill().ok();
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
