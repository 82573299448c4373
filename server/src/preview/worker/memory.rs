//! A memory limit that works on every platform: the allocator counts.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

use crate::preview::{ErrorKind, Failure};

const UNLIMITED: i64 = i64::MAX / 2;

// An engine stays on one thread, so the count needs no atomics, and threads without a limit barely pay for it.
thread_local! {
    static BYTES_LEFT: Cell<i64> = const { Cell::new(UNLIMITED) };
    static LIMIT_MB: Cell<u32> = const { Cell::new(0) };
}

/// The binary's global allocator.
pub struct CountingAllocator;

// SAFETY: every call goes to the system's allocator unchanged, and counting never unwinds.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        charge(layout.size() as i64);
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        charge(layout.size() as i64);
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        charge(size as i64 - layout.size() as i64);
        unsafe { System.realloc(pointer, layout, size) }
    }

    #[inline]
    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        charge(-(layout.size() as i64));
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[inline(always)]
fn charge(bytes: i64) {
    let left = BYTES_LEFT.get().wrapping_sub(bytes);
    BYTES_LEFT.set(left);
    // A thread that has no limit only gets here by asking for exabytes, which the system refuses.
    if left < 0 && LIMIT_MB.get() > 0 {
        exceeded();
    }
}

#[cold]
fn exceeded() -> ! {
    // Lifted first, because reporting allocates.
    let limit = LIMIT_MB.replace(0);
    let message = format!("the program needed more than {limit} MB of memory (`preview.memory-mb`)");
    super::give_up(Failure::new(ErrorKind::Memory, message))
}

/// Limits what this thread allocates from now on.
pub fn limit_to(megabytes: u32) {
    BYTES_LEFT.set(i64::from(megabytes) << 20);
    LIMIT_MB.set(megabytes);
}

/// Memory that finished samples have not given back: Rant never frees a value that holds itself.
pub struct Leaks {
    allowance: i64,
    total: i64,
}

impl Leaks {
    pub fn from_now() -> Self {
        Self { allowance: BYTES_LEFT.get(), total: 0 }
    }

    /// Gives the next sample the allowance of the first. False once the leaks pass an eighth of it.
    pub fn forgive(&mut self) -> bool {
        self.total += self.allowance - BYTES_LEFT.replace(self.allowance);
        self.total <= self.allowance / 8
    }
}
