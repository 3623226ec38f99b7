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
