//! Instructions that only some processors have. Without them, the results are the same.

#![allow(unsafe_code)]

/// Runs `job`, compiled for 256-bit vectors if the processor has them. Only what is inlined into it gains.
#[inline(always)]
pub fn with_vectors<T>(job: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
        #[target_feature(enable = "avx2,popcnt")]
        fn widened<T>(job: impl FnOnce() -> T) -> T {
            job()
        }
        // SAFETY: both features have just been detected.
        return unsafe { widened(job) };
    }
    job()
}

/// Starts to fetch the item at `index` into the cache. Any index is harmless.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 processor has the instruction.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
