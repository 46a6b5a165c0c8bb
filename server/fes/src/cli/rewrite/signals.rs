//! Keeps a signal from ending the process in the middle of a write.
#![expect(unsafe_code, reason = "the standard library has no signals")]

use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, Ordering};

const SIGNALS: [c_int; 5] = [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGXFSZ];
static CAUGHT: AtomicI32 = AtomicI32::new(0);

extern "C" fn remember(signal: c_int) {
    // The write that exceeds the limit on file sizes also fails, which is reported.
    if signal != libc::SIGXFSZ {
        CAUGHT.store(signal, Ordering::SeqCst);
    }
}

/// Puts off the signals that would end the process, such as Ctrl+C, until it is dropped.
pub(super) struct HeldSignals([libc::sighandler_t; SIGNALS.len()]);

impl HeldSignals {
    pub(super) fn new() -> HeldSignals {
        let handler = remember as extern "C" fn(c_int) as libc::sighandler_t;
        // SAFETY: the handler only stores to an atomic.
        HeldSignals(SIGNALS.map(|signal| unsafe { libc::signal(signal, handler) }))
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        // SAFETY: these handlers were in place before, and `raise` has no preconditions.
        unsafe {
            for (signal, handler) in SIGNALS.into_iter().zip(self.0) {
                libc::signal(signal, handler);
            }
            if let signal @ 1.. = CAUGHT.swap(0, Ordering::SeqCst) {
                libc::raise(signal);
            }
        }
    }
}
