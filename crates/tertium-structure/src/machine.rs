//! Wide registers, where the processor has them. The results are the same without.

#![allow(unsafe_code)]

/// Runs `job`, compiled for 256-bit vectors if possible. Only what is inlined into it gains.
#[inline(always)]
pub(crate) fn with_vectors<T>(job: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,popcnt")]
        fn widened<T>(job: impl FnOnce() -> T) -> T {
            job()
        }
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            // SAFETY: both features have just been detected.
            return unsafe { widened(job) };
        }
    }
    job()
}
