//! Memory that holds machine code, and is never writable and executable for one thread at once.
//!
//! An Arm processor fetches instructions through a cache that does not see stores. Arm's
//! *Architecture Reference Manual* ("Concurrent modification and execution of instructions") has the
//! writer clean and invalidate the caches, and each reader then take an ISB. Apple's *Porting
//! just-in-time compilers to Apple silicon* asks for `MAP_JIT`, which a hardened process may refuse.
#![allow(unsafe_code, reason = "cache maintenance and Apple's mapping")]

pub use system::Executable;

/// Each thread calls this before it runs code that another may have written.
#[inline]
pub fn synchronize() {
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a barrier changes no state.
    unsafe {
        std::arch::asm!("isb", options(nostack, preserves_flags));
    }
}

#[cfg(not(all(target_arch = "aarch64", target_os = "macos")))]
mod system {
    use memmap2::{Mmap, MmapMut};

    pub struct Executable(Mmap);

    impl Executable {
        /// `None` if the system refuses, or is an Arm system that may not let us flush its caches.
        pub fn new(code: &[u8]) -> Option<Self> {
            if cfg!(all(target_arch = "aarch64", not(target_os = "linux"))) {
                return None;
            }
            let mut memory = MmapMut::map_anon(code.len()).ok()?;
            memory.copy_from_slice(code);
            let memory = memory.make_exec().ok()?;
            #[cfg(target_arch = "aarch64")]
            flush(&memory);
            Some(Self(memory))
        }

        pub fn start(&self) -> *const u8 {
            self.0.as_ptr()
        }
    }

    /// `code` begins a page.
    #[cfg(target_arch = "aarch64")]
    fn flush(code: &[u8]) {
        use std::arch::asm;
        let geometry: usize;
        // SAFETY: Linux lets a process read the cache type register, and maintain the caches by
        // addresses that it may read.
        unsafe {
            asm!("mrs {}, ctr_el0", out(reg) geometry, options(nomem, nostack));
            for line in code.chunks(4 << (geometry >> 16 & 15)) {
                asm!("dc cvau, {}", in(reg) line.as_ptr(), options(nostack));
            }
            asm!("dsb ish", options(nostack));
            for line in code.chunks(4 << (geometry & 15)) {
                asm!("ic ivau, {}", in(reg) line.as_ptr(), options(nostack));
            }
            asm!("dsb ish", "isb", options(nostack));
        }
    }
}

#[cfg(all(target_arch = "aarch64", target_os = "macos"))]
mod system {
    use std::ffi::c_void;

    unsafe extern "C" {
        fn sys_icache_invalidate(start: *mut c_void, length: usize);
    }

    pub struct Executable {
        start: *mut c_void,
        length: usize,
    }

    // SAFETY: the mapping is owned, and is not written after it is made.
    unsafe impl Send for Executable {}
    // SAFETY: as above.
    unsafe impl Sync for Executable {}

    impl Executable {
        /// `None` if the system refuses.
        pub fn new(code: &[u8]) -> Option<Self> {
            let access = libc::PROT_READ | libc::PROT_WRITE | libc::PROT_EXEC;
            let (flags, length) = (libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_JIT, code.len());
            // SAFETY: a new mapping of `length` bytes is written while this thread may write it.
            unsafe {
                let start = libc::mmap(std::ptr::null_mut(), length, access, flags, -1, 0);
                if start == libc::MAP_FAILED {
                    return None;
                }
                libc::pthread_jit_write_protect_np(0);
                start.cast::<u8>().copy_from_nonoverlapping(code.as_ptr(), length);
                libc::pthread_jit_write_protect_np(1);
                sys_icache_invalidate(start, length);
                Some(Self { start, length })
            }
        }

        pub fn start(&self) -> *const u8 {
            self.start.cast()
        }
    }

    impl Drop for Executable {
        fn drop(&mut self) {
            // SAFETY: this is the mapping that `new` made, and nothing borrows it.
            unsafe { libc::munmap(self.start, self.length) };
        }
    }
}
