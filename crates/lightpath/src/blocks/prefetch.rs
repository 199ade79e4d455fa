//! The processor's prefetch hint.

/// Starts loading the cache line of `target`, which may be any address.
#[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn line<T>(target: *const T) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

    // SAFETY: the target has SSE, and a prefetch reads nothing that the program can see.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(target.cast()) }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse")))]
pub(super) fn line<T>(_: *const T) {}
