//! The files and folders that are not complete yet, so that a signal leaves none of them behind.

use std::fs;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The drafts so far. Hold this while one is created or moved, so that no signal comes in between.
pub(crate) fn lock() -> MutexGuard<'static, Vec<PathBuf>> {
    static WATCH: Once = Once::new();
    WATCH.call_once(signals::watch_hangup);
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a process that is about to end without unwinding.
pub(crate) fn discard() {
    let drafts = lock();
    for draft in drafts.iter() {
        let _ = fs::remove_file(draft).or_else(|_| fs::remove_dir_all(draft));
    }
    // The lock stays taken, so that no new draft appears.
    std::mem::forget(drafts);
}

pub(crate) use signals::watch_interrupts;

#[cfg(unix)]
mod signals {
    use std::ffi::c_int;
    use std::sync::mpsc;
    use std::{fs, thread};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    pub(super) fn watch_hangup() {
        watch(&[SIGHUP, SIGQUIT, SIGXCPU]);
    }

    /// For a command that has no work to wind up after Ctrl-C.
    pub(crate) fn watch_interrupts() {
        watch(&[SIGINT, SIGTERM]);
    }

    /// Each of `signals` still ends the process, once the drafts are gone.
    fn watch(signals: &'static [c_int]) {
        let (is_ready, readiness) = mpsc::channel::<()>();
        let _ = thread::Builder::new().spawn(move || {
            let signals = Signals::new(signals.iter().filter(|&&signal| is_fatal(signal)));
            drop(is_ready);
            if let Some(signal) = signals.ok().and_then(|mut signals| signals.forever().next()) {
                super::discard();
                let _ = emulate_default_handler(signal);
            }
        });
        let _ = readiness.recv();
    }

    /// A handler would undo `nohup`. Where the system does not tell, a hangup is left alone.
    fn is_fatal(signal: c_int) -> bool {
        let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
        let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        match ignored.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
            Some(mask) => mask >> (signal - 1) & 1 == 0,
            None => signal != SIGHUP,
        }
    }
}

#[cfg(not(unix))]
mod signals {
    pub(super) fn watch_hangup() {}

    /// For a command that has no work to wind up after Ctrl-C.
    pub(crate) fn watch_interrupts() {
        let _ = ctrlc::set_handler(|| {
            super::discard();
            std::process::exit(130)
        });
    }
}
