//! Readies the system's allocator for a large file. The server does without: each of its threads would keep a heap.

use std::path::Path;

/// Smaller sources need less than one huge page.
const LARGE_SOURCE_BYTES: u64 = 128 << 10;

pub fn prepare_for(path: &Path) {
    if path.metadata().is_ok_and(|file| file.len() >= LARGE_SOURCE_BYTES) {
        grow_in_huge_pages();
    }
}

/// glibc grows a thread's heap by 4 KB at a time, which takes a quarter of a check's time.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn grow_in_huge_pages() {
    const HUGE_PAGE: usize = 2 << 20;
    const ROOM: usize = 30 << 20;
    // SAFETY: the options only move thresholds. The advice covers part of a block that is ours, and changes no byte.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, (ROOM + HUGE_PAGE) as i32);
        libc::mallopt(libc::M_TRIM_THRESHOLD, (2 * ROOM) as i32);
        let block = libc::malloc(ROOM);
        if !block.is_null() {
            libc::madvise(
                block.byte_add(block.cast::<u8>().align_offset(HUGE_PAGE)),
                ROOM - HUGE_PAGE,
                libc::MADV_HUGEPAGE,
            );
        }
        libc::free(block);
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn grow_in_huge_pages() {}
