//! Theorem 1 at t = 1, owning its memory.

use alloc::vec::Vec;

use lightpath::Blocks;
use lightpath::blocks::Buffer;

use super::{Clearable, RootTable};
use crate::Error;
use crate::error::or_panic;

/// An array that clears in O(1): the replacement for `vec![value; len]` and `fill`.
///
/// Reading, writing and clearing are O(1) in the worst case and never allocate. The heap beyond the
/// data is at most data/8192 + 512 bytes. The accessors are those of [`Clearable`].
///
/// A first write initializes its cache line. After about a hundred writes to one tree of 32 KiB, the
/// next initializes the rest of it, and later accesses there skip the lookup.
///
/// ```
/// let mut distance = clearable::ClearableArray::new(1_000_000, u32::MAX);
/// distance[17] = 4;
/// distance.clear();
/// assert_eq!(distance[17], u32::MAX);
/// ```
pub type ClearableArray<T> = Clearable<T, Buffer<T>, RootTable>;

impl<T: Copy> ClearableArray<T> {
    /// `len` entries that all read `value`.
    ///
    /// It touches none of the data. It costs one allocation for that, and zeroed ones of about a
    /// byte for every 32 KiB for the roots.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(len: usize, value: T) -> Self {
        or_panic(Self::try_new(len, value))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    ///
    /// ```
    /// assert!(clearable::ClearableArray::try_new(usize::MAX, 0_u32).is_err());
    /// ```
    pub fn try_new(len: usize, value: T) -> Result<Self, Error> {
        let buffer = Buffer::try_new(len).map_err(|_| Error::allocation::<T>(len))?;
        Ok(Self { blocks: Blocks::with_roots(buffer, Self::roots_for(len)?), fill: value })
    }

    /// Changes the length. Entries below both lengths stay, and new ones read the fill value.
    ///
    /// It costs one reallocation and O(1) for every 32 KiB in use. No spare capacity is kept, so to
    /// grow very often, double the length.
    ///
    /// # Panics
    /// Where [`try_resize`](Self::try_resize) fails.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(1, 0);
    /// array[0] = 5;
    /// array.resize(3);
    /// assert_eq!(array.to_vec(), [5, 0, 0]);
    /// ```
    #[track_caller]
    pub fn resize(&mut self, len: usize) {
        or_panic(self.try_resize(len));
    }

    /// As [`resize`](Self::resize).
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated. The array keeps its length and entries.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::from(vec![1_u32, 2]);
    /// assert!(array.try_resize(usize::MAX).is_err());
    /// assert_eq!(array.to_vec(), [1, 2]);
    /// ```
    pub fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        if len == self.len() {
            return Ok(());
        }
        let roots = Self::roots_for(len)?;
        self.blocks.try_resize(len, self.fill, roots).map_err(|_| Error::allocation::<T>(len))
    }

    /// The bytes of heap that the array holds, data included. O(1).
    ///
    /// ```
    /// let array = clearable::ClearableArray::new(1 << 20, 0_u8);
    /// assert!(array.allocation_size() <= (1 << 20) + 128 + 512);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.blocks.memory().allocation_size() + self.blocks.roots().allocation_size()
    }

    fn roots_for(len: usize) -> Result<RootTable, Error> {
        let trees = Blocks::<T, Buffer<T>, RootTable>::trees_for(len);
        RootTable::try_new(trees).ok_or(Error::allocation::<T>(len))
    }

    pub(crate) fn try_from_entries(entries: &[T], fill: T) -> Result<Self, Error> {
        let mut array = Self::try_new(entries.len(), fill)?;
        array.make_contiguous().copy_from_slice(entries);
        Ok(array)
    }
}

/// Copies only what was written, so a sparse array stays sparse.
impl<T: Copy> Clone for ClearableArray<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.len(), self.fill);
        copy.blocks.copy_from(&self.blocks);
        copy
    }
}

impl<T: Copy + Default> Default for ClearableArray<T> {
    fn default() -> Self {
        Self::new(0, T::default())
    }
}

/// Copies the entries. The fill value is `T::default()`.
impl<T: Copy + Default> From<&[T]> for ClearableArray<T> {
    fn from(entries: &[T]) -> Self {
        or_panic(Self::try_from_entries(entries, T::default()))
    }
}

/// Copies the entries. The fill value is `T::default()`.
impl<T: Copy + Default> From<Vec<T>> for ClearableArray<T> {
    fn from(entries: Vec<T>) -> Self {
        entries.as_slice().into()
    }
}

impl<T: Copy> From<ClearableArray<T>> for Vec<T> {
    fn from(array: ClearableArray<T>) -> Self {
        array.to_vec()
    }
}

/// The fill value is `T::default()`.
impl<T: Copy + Default> FromIterator<T> for ClearableArray<T> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Vec::from_iter(entries).into()
    }
}
