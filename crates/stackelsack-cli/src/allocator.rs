//! Turns an allocation that the system refuses into an error message, where Rust would abort.
//!
//! A search reserves its tables first, and ends with a result. This is for all the rest: reading, replaying and writing.
#![allow(unsafe_code, reason = "an allocator cannot be written without")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use crate::exit::Exit;

const MESSAGE: &[u8] =
    b"error: the system has too little memory left for this game; allow the process more, or use a smaller game\n";

static MAY_EXIT: AtomicBool = AtomicBool::new(false);

/// The system's allocator. Once a command runs, a refusal ends the process as bad input does.
pub struct Allocator;

/// The process is the command's from now on. Until then it may be Python's, which is not ours to end.
pub fn exit_on_refusal() {
    MAY_EXIT.store(true, Relaxed);
}

// SAFETY: Each call goes to the system's allocator unchanged, and so does its result. Nothing here unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: The caller's promises are passed on.
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: The caller's promises are passed on.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: The caller's promises are passed on.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: The caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() && MAY_EXIT.load(Relaxed) {
        refuse();
    }
    block
}

/// It must not allocate, nor wait for a lock that this thread may hold.
#[cold]
#[cfg(unix)]
fn refuse() -> ! {
    // SAFETY: The pointer and the length are those of a constant, and `_exit` runs no code of ours.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(Exit::BadInput as i32)
    }
}

#[cold]
#[cfg(not(unix))]
fn refuse() -> ! {
    let _ = std::io::Write::write_all(&mut std::io::stderr(), MESSAGE);
    std::process::exit(Exit::BadInput as i32)
}
