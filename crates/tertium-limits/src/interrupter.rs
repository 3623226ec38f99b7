use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A handle that ends running work from another thread. Its clones all reach the same work.
#[derive(Clone, Debug, Default)]
pub struct Interrupter {
    // A count, not a flag: nobody has to reset it, so no reset can swallow an interrupt.
    requests: Arc<AtomicUsize>,
}

impl Interrupter {
    /// A handle that no work listens to yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends the work that is running now. Work that starts later is not affected.
    pub fn interrupt(&self) {
        self.requests.fetch_add(1, Ordering::Relaxed);
    }

    #[inline]
    pub(crate) fn requests(&self) -> usize {
        self.requests.load(Ordering::Relaxed)
    }
}
