//! Tunes glibc's allocator. With another, these do nothing.

pub use imp::{prepare_for, tune};

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod imp {
    use std::path::Path;

    const HUGE_PAGE: usize = 2 << 20;
    /// The most that glibc takes from its heap at once.
    const LARGEST_BLOCK: usize = 32 << 20;
    /// Smaller sources need less than one huge page.
    const LARGE_SOURCE_BYTES: u64 = 128 << 10;
    const HEAP_BYTES_PER_SOURCE_BYTE: u64 = 50;
    const MAX_PREPARED_BLOCKS: u64 = 8;

    /// Call it before any thread starts.
    pub fn tune(is_server: bool) {
        // SAFETY: these only set numbers.
        unsafe {
            // By default a thread's heap grows 4 KB at a time, under a lock that stalls the other threads.
            libc::mallopt(libc::M_TOP_PAD, 2 * LARGEST_BLOCK as i32);
            libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_BLOCK as i32);
            if is_server {
                // Otherwise each thread that ever analyses a file keeps that much memory.
                libc::mallopt(libc::M_ARENA_MAX, 1);
            }
        }
    }

    /// Asks for huge pages where this thread will put the file's analysis, which saves a quarter of its time.
    pub fn prepare_for(path: &Path) {
        const BLOCK: usize = LARGEST_BLOCK - HUGE_PAGE;
        let Some(size) = path.metadata().ok().map(|file| file.len()).filter(|&size| size >= LARGE_SOURCE_BYTES) else {
            return;
        };
        let count = size.saturating_mul(HEAP_BYTES_PER_SOURCE_BYTE).div_ceil(BLOCK as u64).min(MAX_PREPARED_BLOCKS);
        // SAFETY: the advice covers part of a block that is ours, and changes no byte.
        unsafe {
            let blocks: Vec<_> = (0..count).map(|_| libc::malloc(BLOCK)).collect();
            for block in blocks.into_iter().filter(|block| !block.is_null()) {
                let start = block.byte_add(block.cast::<u8>().align_offset(HUGE_PAGE));
                libc::madvise(start, BLOCK - HUGE_PAGE, libc::MADV_HUGEPAGE);
                libc::free(block);
            }
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
mod imp {
    pub fn tune(_: bool) {}

    pub fn prepare_for(_: &std::path::Path) {}
}
