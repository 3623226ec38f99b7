use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A handle that ends running work from another thread. Its clones all reach the same work.
#[derive(Clone, Default)]
pub struct Interrupter(Arc<Shared>);

#[derive(Default)]
struct Shared {
    // A count, not a flag: nobody has to reset it, so no reset can swallow an interrupt.
    requests: AtomicUsize,
    should_stop: Option<Box<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>>,
}

impl Interrupter {
    /// A handle that no work listens to yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A handle that interrupts itself whenever the work looks at it and `should_stop` says so. That needs
    /// no other thread.
    #[doc(hidden)]
    pub fn polling(should_stop: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static) -> Self {
        Self(Arc::new(Shared { should_stop: Some(Box::new(should_stop)), ..Shared::default() }))
    }

    /// Ends the work that is running now. Work that starts later is not affected.
    pub fn interrupt(&self) {
        self.0.requests.fetch_add(1, Ordering::Relaxed);
    }

    #[inline]
    pub(crate) fn requests(&self) -> usize {
        if self.0.should_stop.as_ref().is_some_and(|should_stop| should_stop()) {
            self.interrupt();
        }
        self.0.requests.load(Ordering::Relaxed)
    }
}

impl fmt::Debug for Interrupter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interrupter").field("requests", &self.0.requests).finish_non_exhaustive()
    }
}
