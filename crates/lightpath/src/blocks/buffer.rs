//! Uninitialized heap memory that starts on a cache line.
#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc, dealloc, realloc};
use core::mem::MaybeUninit;
use core::ptr::{self, NonNull};
use core::{fmt, slice};

use super::LINE;
use super::memory::sealed::Entries;
use crate::Error;

/// Uninitialized heap memory for entries of type `T`, aligned to a cache line.
///
/// ```
/// let buffer = lightpath::blocks::Buffer::<u32>::try_new(1_000)?;
/// assert!((4_000..4_064).contains(&buffer.allocation_size()));
/// # Ok::<(), lightpath::Error>(())
/// ```
pub struct Buffer<T> {
    /// Dangling if the entries take no bytes.
    first: NonNull<MaybeUninit<T>>,
    len: usize,
    /// The bytes between the allocation's start and `first`. We align by hand because the system
    /// allocator reallocates an over-aligned block by copying all of it.
    skipped: usize,
}

// SAFETY: a buffer owns its entries alone, as a `Vec<T>` does.
unsafe impl<T: Send> Send for Buffer<T> {}
// SAFETY: a shared buffer gives only shared access to its entries.
unsafe impl<T: Sync> Sync for Buffer<T> {}

impl<T> Buffer<T> {
    const EMPTY: Self = Self { first: NonNull::dangling(), len: 0, skipped: 0 };

    /// Room for `len` entries. One allocation, and none of it is touched.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    pub fn try_new(len: usize) -> Result<Self, Error> {
        let mut buffer = Self::EMPTY;
        buffer.try_resize(len)?;
        Ok(buffer)
    }

    /// The bytes of heap held: those of the entries and fewer than 64 more. O(1).
    pub fn allocation_size(&self) -> usize {
        self.allocation().map_or(0, |(_, layout)| layout.size())
    }

    fn layout(len: usize) -> Option<Layout> {
        let bytes = len.checked_mul(size_of::<T>())?;
        let slack = if bytes == 0 { 0 } else { LINE.saturating_sub(align_of::<T>()) };
        Layout::from_size_align(bytes.checked_add(slack)?, align_of::<T>()).ok()
    }

    fn allocation(&self) -> Option<(*mut u8, Layout)> {
        let layout = Self::layout(self.len).filter(|layout| layout.size() > 0)?;
        Some((self.first.as_ptr().cast::<u8>().wrapping_sub(self.skipped), layout))
    }

    /// Keeps the bytes of the entries below both lengths. Changes nothing on failure.
    pub(super) fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        let refused = Error::Allocation { len, entry_size: size_of::<T>() };
        let layout = Self::layout(len).ok_or(refused)?;
        if layout.size() == 0 {
            *self = Self { len, ..Self::EMPTY };
            return Ok(());
        }
        let start = match self.allocation() {
            // SAFETY: the layout has a size.
            None => unsafe { alloc(layout) },
            // SAFETY: we allocated `start` with `old`, and the new size is valid for its alignment.
            Some((start, old)) => unsafe { realloc(start, old, layout.size()) },
        };
        let start = NonNull::new(start).ok_or(refused)?;
        let skipped = start.addr().get().wrapping_neg() % LINE;
        let kept = self.len.min(len) * size_of::<T>();
        // SAFETY: `start` is aligned for `T`, so each skip is at most the layout's slack and both
        // ranges lie in the allocation. The copy is untyped, so uninitialized bytes do no harm.
        unsafe {
            if skipped != self.skipped {
                ptr::copy(start.add(self.skipped).as_ptr(), start.add(skipped).as_ptr(), kept);
            }
            self.first = start.add(skipped).cast();
        }
        (self.len, self.skipped) = (len, skipped);
        Ok(())
    }
}

impl<T> Drop for Buffer<T> {
    fn drop(&mut self) {
        if let Some((start, layout)) = self.allocation() {
            // SAFETY: we allocated `start` with this layout, and nothing uses it after this.
            unsafe { dealloc(start, layout) }
        }
    }
}

impl<T> Entries<T> for Buffer<T> {
    #[inline(always)]
    fn entries(&self) -> &[MaybeUninit<T>] {
        // SAFETY: `first` is aligned and we own `len` entries there, which may hold any bytes.
        unsafe { slice::from_raw_parts(self.first.as_ptr(), self.len) }
    }

    #[inline(always)]
    fn entries_mut(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: as in `entries`, and `self` is borrowed exclusively.
        unsafe { slice::from_raw_parts_mut(self.first.as_ptr(), self.len) }
    }
}

impl<T> fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Buffer").field("len", &self.len).finish_non_exhaustive()
    }
}
