//! Uninitialized heap memory that starts on a cache line.
#![allow(unsafe_code)]

use alloc::alloc::{Layout, alloc, alloc_zeroed, dealloc, realloc};
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};
use core::ptr::{self, NonNull};
use core::{fmt, slice};

use super::LINE;
use crate::Error;

/// Uninitialized heap memory for entries of type `T`, aligned to a cache line.
///
/// ```
/// let mut buffer = wordram::memory::Buffer::<u32>::try_new(1_000)?;
/// buffer[999].write(7);
/// assert!((4_000..4_064).contains(&buffer.allocation_size()));
/// # Ok::<(), wordram::Error>(())
/// ```
pub struct Buffer<T> {
    /// Dangling if nothing is allocated.
    first: NonNull<MaybeUninit<T>>,
    len: usize,
    /// The size of the allocation.
    bytes: usize,
    /// The bytes between the allocation's start and `first`.
    skipped: usize,
}

// SAFETY: a buffer owns its entries alone, as a `Vec<T>` does.
unsafe impl<T: Send> Send for Buffer<T> {}
// SAFETY: a shared buffer gives only shared access to its entries.
unsafe impl<T: Sync> Sync for Buffer<T> {}

impl<T> Buffer<T> {
    /// Whether a resize can leave the entries untouched. The system allocator copies all of a block
    /// that is aligned to more than a line.
    pub const RESIZES_LAZILY: bool = align_of::<T>() <= LINE;

    /// What we ask of the allocator. Up to a line we align by hand, which keeps resizing lazy.
    const ALIGN: usize = match align_of::<T>() {
        align @ (..=8 | 65..) => align,
        _ => 8,
    };
    const EMPTY: Self = Self { first: NonNull::dangling(), len: 0, bytes: 0, skipped: 0 };

    /// Room for `len` entries. One allocation, and none of it is touched.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    pub fn try_new(len: usize) -> Result<Self, Error> {
        let mut buffer = Self::EMPTY;
        buffer.try_resize(len)?;
        Ok(buffer)
    }

    /// Room for `len` entries whose bytes are zero. A large allocation arrives as untouched pages,
    /// and a small or recycled one is zeroed in linear time.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    pub fn try_zeroed(len: usize) -> Result<Self, Error> {
        let mut buffer = Self::EMPTY;
        buffer.reallocate(len, alloc_zeroed)?;
        Ok(buffer)
    }

    /// The bytes of heap held: those of the entries and fewer than 64 more. O(1).
    pub fn allocation_size(&self) -> usize {
        self.bytes
    }

    /// Changes the length, and keeps the bytes of the entries below both lengths. One reallocation.
    ///
    /// # Errors
    /// If a greater size overflows or cannot be allocated. Nothing changes then. Shrinking never
    /// fails: if the allocator refuses, the buffer keeps the memory that it has.
    ///
    /// ```
    /// let mut buffer = wordram::memory::Buffer::<u32>::try_new(3)?;
    /// assert!(buffer.try_resize(usize::MAX).is_err() && buffer.len() == 3);
    /// # Ok::<(), wordram::Error>(())
    /// ```
    pub fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        self.reallocate(len, alloc)
    }

    /// `first_time` is `alloc` or `alloc_zeroed`.
    fn reallocate(
        &mut self,
        len: usize,
        first_time: unsafe fn(Layout) -> *mut u8,
    ) -> Result<(), Error> {
        let refused = Error::Allocation { len, entry_size: size_of::<T>() };
        let layout = Self::layout(len).ok_or(refused)?;
        if layout.size() == 0 {
            *self = Self { len, ..Self::EMPTY };
            return Ok(());
        }
        let start = match self.allocation() {
            // SAFETY: the layout has a size.
            None => unsafe { first_time(layout) },
            // SAFETY: we allocated `start` with `old`, and the new size is valid for its alignment.
            Some((start, old)) => unsafe { realloc(start, old, layout.size()) },
        };
        let Some(start) = NonNull::new(start) else {
            return (len <= self.len).then(|| self.len = len).ok_or(refused);
        };
        let skipped = start.addr().get().wrapping_neg() % LINE;
        let kept = self.len.min(len) * size_of::<T>();
        // SAFETY: `start` has the alignment `ALIGN`, so each skip is at most the layout's slack and
        // both ranges lie in the allocation. The copy is untyped, so uninitialized bytes do no harm.
        unsafe {
            if skipped != self.skipped {
                ptr::copy(start.add(self.skipped).as_ptr(), start.add(skipped).as_ptr(), kept);
            }
            self.first = start.add(skipped).cast();
        }
        (self.len, self.bytes, self.skipped) = (len, layout.size(), skipped);
        Ok(())
    }

    fn layout(len: usize) -> Option<Layout> {
        let bytes = len.checked_mul(size_of::<T>())?;
        let slack = if bytes == 0 { 0 } else { LINE.saturating_sub(Self::ALIGN) };
        Layout::from_size_align(bytes.checked_add(slack)?, Self::ALIGN).ok()
    }

    fn allocation(&self) -> Option<(*mut u8, Layout)> {
        let layout = Layout::from_size_align(self.bytes, Self::ALIGN).ok()?;
        let start = self.first.as_ptr().cast::<u8>().wrapping_sub(self.skipped);
        (self.bytes > 0).then_some((start, layout))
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

impl<T> Deref for Buffer<T> {
    type Target = [MaybeUninit<T>];

    #[inline(always)]
    fn deref(&self) -> &[MaybeUninit<T>] {
        // SAFETY: `first` is aligned and we own `len` entries there, which may hold any bytes.
        unsafe { slice::from_raw_parts(self.first.as_ptr(), self.len) }
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: as in `deref`, and `self` is borrowed exclusively.
        unsafe { slice::from_raw_parts_mut(self.first.as_ptr(), self.len) }
    }
}

impl<T> fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Buffer").field("len", &self.len).finish_non_exhaustive()
    }
}
