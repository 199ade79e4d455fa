//! Uninitialized heap memory that starts on a cache line.

use core::fmt;
use core::mem::MaybeUninit;

use super::Memory;
use super::memory::sealed::Entries;
use crate::Error;

/// Uninitialized heap memory for entries of type `T`, aligned to a cache line.
///
/// ```
/// let buffer = lightpath::blocks::Buffer::<u32>::try_new(1_000)?;
/// assert!((4_000..4_064).contains(&buffer.allocation_size()));
/// # Ok::<(), lightpath::Error>(())
/// ```
pub struct Buffer<T>(lazyblocks::memory::Buffer<T>);

fn refused<T>(len: usize) -> Error {
    Error::Allocation { len, entry_size: size_of::<T>() }
}

impl<T> Buffer<T> {
    /// Room for `len` entries. One allocation, and none of it is touched.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    pub fn try_new(len: usize) -> Result<Self, Error> {
        lazyblocks::memory::Buffer::try_new(len).map(Self).map_err(|_| refused::<T>(len))
    }

    /// The bytes of heap held: those of the entries and fewer than 64 more. O(1).
    pub fn allocation_size(&self) -> usize {
        self.0.allocation_size()
    }
}

impl<T> Memory<T> for Buffer<T> {
    fn is_owned(&self) -> bool {
        true
    }
}

impl<T> Entries<T> for Buffer<T> {
    #[inline]
    fn entries(&self) -> &[MaybeUninit<T>] {
        &self.0
    }

    #[inline]
    fn entries_mut(&mut self) -> &mut [MaybeUninit<T>] {
        &mut self.0
    }

    fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        self.0.try_resize(len).map_err(|_| refused::<T>(len))
    }

    fn try_another(&self, len: usize) -> Result<Self, Error> {
        Self::try_new(len)
    }
}

impl<T> fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
