//! Gives freed memory back to the system.
//!
//! glibc has up to eight heaps for each core, and each keeps what was freed in it. So every heap would come to be as
//! large as the largest query that ever ran there.

use std::time::Duration;

/// Shorter work cannot have taken much.
const WORTH_TRIMMING: Duration = Duration::from_millis(300);

pub fn trim_after(work: Duration) {
    if work >= WORTH_TRIMMING {
        trim();
    }
}

pub fn trim() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    malloc_trim(0);
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "it takes no pointer, and any thread may call it at any time")]
unsafe extern "C" {
    safe fn malloc_trim(pad: usize) -> std::ffi::c_int;
}
