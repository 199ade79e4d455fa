//! Owned memory that needs no allocator.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;
use core::{fmt, slice};

use super::Memory;
use super::memory::sealed::Entries;

/// Uninitialized [`Memory`] for `BYTES / size_of::<T>()` entries, which lies in the value itself. If
/// `T` has no size, it has `BYTES` entries.
///
/// It is made of bytes, so a move keeps all of them, even the histories that lie where a `T` has
/// padding. It starts on a cache line, which saves a few percent of the time on large tables. On bare
/// metal it does not, since that would only cost stack.
///
/// ```
/// use lightpath::blocks::{Blocks, Inline};
///
/// let mut blocks = Blocks::new(Inline::<(bool, char), 800>::new());
/// blocks.entry_or_fill(20, &(true, 'a'));
/// let moved = Box::new(blocks);
/// assert_eq!((moved.len(), moved.entry_or(20, &(false, '-'))), (100, Some(&(true, 'a'))));
/// ```
#[repr(C)]
#[cfg_attr(not(target_os = "none"), repr(align(64)))]
pub struct Inline<T, const BYTES: usize> {
    alignment: [MaybeUninit<T>; 0],
    bytes: [MaybeUninit<u8>; BYTES],
}

impl<T, const BYTES: usize> Inline<T, BYTES> {
    const LEN: usize = if size_of::<T>() == 0 { BYTES } else { BYTES / size_of::<T>() };

    /// Memory that is not touched. O(1), but an unoptimized build copies it through the stack.
    pub const fn new() -> Self {
        Self { alignment: [], bytes: [MaybeUninit::uninit(); BYTES] }
    }
}

impl<T, const BYTES: usize> Default for Inline<T, BYTES> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T, const BYTES: usize> fmt::Debug for Inline<T, BYTES> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inline").field("len", &Self::LEN).finish_non_exhaustive()
    }
}

impl<T, const BYTES: usize> Memory<T> for Inline<T, BYTES> {}

/// Nothing in a tree depends on an address, so it may move.
impl<T, const BYTES: usize> Entries<T> for Inline<T, BYTES> {
    #[inline]
    fn entries(&self) -> &[MaybeUninit<T>] {
        // SAFETY: the bytes are enough for `LEN` entries, and start the struct, which is aligned for
        // `T`. Any bytes are a `MaybeUninit`.
        unsafe { slice::from_raw_parts(self.bytes.as_ptr().cast(), Self::LEN) }
    }

    #[inline]
    fn entries_mut(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: as in `entries`, and the bytes are borrowed exclusively.
        unsafe { slice::from_raw_parts_mut(self.bytes.as_mut_ptr().cast(), Self::LEN) }
    }
}
