//! Slice access without bounds checks, for propagation alone. Debug builds do check.

/// # Safety
/// `index < items.len()`.
#[inline(always)]
pub(super) unsafe fn read<T: Copy>(items: &[T], index: usize) -> T {
    debug_assert!(index < items.len());
    // SAFETY: the caller's promise.
    unsafe { *items.get_unchecked(index) }
}

/// # Safety
/// `index < items.len()`.
#[inline(always)]
pub(super) unsafe fn write<T: Copy>(items: &mut [T], index: usize, item: T) {
    debug_assert!(index < items.len());
    // SAFETY: the caller's promise.
    unsafe { *items.get_unchecked_mut(index) = item }
}

/// # Safety
/// `start + len <= items.len()`.
#[inline(always)]
pub(super) unsafe fn slice_mut<T>(items: &mut [T], start: usize, len: usize) -> &mut [T] {
    debug_assert!(start + len <= items.len());
    // SAFETY: the caller's promise.
    unsafe { items.get_unchecked_mut(start..start + len) }
}

/// Starts to fetch the item at `index` into the cache. Any index is harmless.
#[inline(always)]
pub(super) fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 processor has the instruction.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
