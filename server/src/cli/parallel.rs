//! Work on many files at once.

use std::sync::LazyLock;

use rayon::{ThreadPool, ThreadPoolBuilder, prelude::*};

use super::progress::Progress;
use crate::STACK_BYTES;

/// Keeps the order, and shows its progress if it takes long.
pub fn in_parallel<'a, T: Sync, R: Send>(
    doing: &'static str,
    items: &'a [T],
    work: impl Fn(&'a T) -> R + Sync,
) -> Vec<R> {
    let progress = Progress::new(doing, items.len());
    quietly_in_parallel(items, |item| (work(item), progress.step()).0)
}

pub fn quietly_in_parallel<'a, T: Sync, R: Send>(items: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    static POOL: LazyLock<Option<ThreadPool>> =
        LazyLock::new(|| ThreadPoolBuilder::new().stack_size(STACK_BYTES).build().ok());
    // One file starts no threads.
    match (items.len() > 1).then(|| POOL.as_ref()).flatten() {
        Some(pool) => pool.install(|| items.par_iter().map(&work).collect()),
        None => items.iter().map(work).collect(),
    }
}
