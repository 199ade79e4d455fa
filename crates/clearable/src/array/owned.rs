//! The arrays that own their memory.

use alloc::vec::Vec;

use folklore::BlockPool;
use lightpath::blocks::Buffer;

use super::{Array, Clearable};
use crate::Error;
use crate::error::or_panic;
use crate::owned_store::OwnedStore;
use crate::stamped_roots::RootTable;

/// An array that clears in O(1) with next to no extra memory: the paper's method at t = 1.
///
/// Reading, writing and clearing are O(1) in the worst case and never allocate. The heap beyond the
/// data is at most data/8192 + 512 bytes. The methods are those of [`Array`].
///
/// A first write initializes its cache line. Lines are grouped in trees of 32 KiB or more. Once
/// about eighty lines of a tree are initialized, so is the rest of it, and later accesses there
/// skip the lookup. No write touches more than 64 KiB beyond its own block.
///
/// ```
/// let mut distance = clearable::ClearableArray::new(1_000_000, u32::MAX);
/// distance[17] = 4;
/// distance.clear();
/// assert_eq!(distance[17], u32::MAX);
/// ```
pub type ClearableArray<T> = Clearable<T, Buffer<T>, RootTable>;

/// The fastest array that clears in O(1), for rounds that write a small part of it.
///
/// Its blocks lie in a pool in the order of their first writes. So every round reuses the same few
/// cache lines, and only the tags and the largest round ever become resident.
///
/// Reading, writing and clearing are O(1) in the worst case and never allocate. Nothing sweeps, and
/// no entry comes back when its counter wraps. The heap beyond the data is at most data/8 + 512
/// bytes, or 8 bytes an entry + 512 for entries of 32 bytes or more.
///
/// It has the methods of [`Array`], and the traits and the serde form of [`ClearableArray`]. With k
/// blocks written, these differ:
///
/// | | `SparseArray` | `ClearableArray` |
/// | --- | --- | --- |
/// | a block | 64 bytes or more; one entry from 32 bytes on | 64 bytes or more |
/// | the most blocks | 2^31 | no limit |
/// | `new` zeroes | 4 bytes a block | about a byte for every 32 KiB |
/// | `reset` | O(k), or O(1) a block of the range if less | O(1) for each tree of the range |
/// | `resize` | O(k), or O(1) a block added or dropped if less | O(1) for each tree dropped |
/// | `make_contiguous` | moves blocks: O(len), then O(1) until a clear | moves none; O(1) a tree once done |
/// | `iter` | an access for each block | one for each white or black tree |
/// | `prefetch` | loads the block's tag | loads the block and its tree's history |
///
/// ```
/// let mut distance = clearable::SparseArray::new(1_000_000, u32::MAX);
/// distance[17] = 4;
/// assert!(distance.changed().eq([(17, &4)]));
/// distance.clear();
/// assert_eq!(distance[17], u32::MAX);
/// ```
pub type SparseArray<T> = Array<T, BlockPool<T>>;

impl<T: Copy, S: OwnedStore<Entry = T>> Array<T, S> {
    /// `len` entries that all read `value`.
    ///
    /// It touches none of the data. It costs an allocation for that, and a zeroed one for the roots
    /// or the tags.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(len: usize, value: T) -> Self {
        Self { store: or_panic(S::try_new(len)), fill: value }
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated, or a `SparseArray` would have too many blocks.
    ///
    /// ```
    /// assert!(clearable::ClearableArray::try_new(usize::MAX, 0_u32).is_err());
    /// ```
    pub fn try_new(len: usize, value: T) -> Result<Self, Error> {
        Ok(Self { store: S::try_new(len)?, fill: value })
    }

    /// A copy of `entries`, which a clear turns into `fill`. O(len).
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    ///
    /// ```
    /// let mut array = clearable::SparseArray::from_entries(&[3, 1], u32::MAX);
    /// assert_eq!(array[1], 1);
    /// array.clear();
    /// assert_eq!(array[1], u32::MAX);
    /// ```
    #[track_caller]
    pub fn from_entries(entries: &[T], fill: T) -> Self {
        Self { store: or_panic(Self::store_of(entries, &fill)), fill }
    }

    /// As [`from_entries`](Self::from_entries).
    ///
    /// # Errors
    /// As for [`try_new`](Self::try_new).
    pub fn try_from_entries(entries: &[T], fill: T) -> Result<Self, Error> {
        Ok(Self { store: Self::store_of(entries, &fill)?, fill })
    }

    /// Changes the length. Entries below both lengths stay, and new ones read the fill value.
    ///
    /// It costs a reallocation, and amortized O(1) for each block that comes or goes. No spare
    /// capacity is kept, so to add entries one at a time, use [`grow`](Self::grow). If `T` is aligned
    /// to more than 64 bytes, what was written is copied.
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
    /// As for [`try_new`](Self::try_new). The array keeps its length and entries.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::from(vec![1_u32, 2]);
    /// assert!(array.try_resize(usize::MAX).is_err());
    /// assert_eq!(array.to_vec(), [1, 2]);
    /// ```
    pub fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        if len == self.len() { Ok(()) } else { self.store.try_resize(len, &self.fill) }
    }

    /// Makes the length at least `len`. If the array must grow, it at least doubles, so growing
    /// costs amortized O(1) an entry. New entries read the fill value and are not touched.
    ///
    /// # Panics
    /// Where [`try_grow`](Self::try_grow) fails.
    ///
    /// ```
    /// let mut array = clearable::SparseArray::new(10, 0);
    /// array.grow(11);
    /// array.grow(5);
    /// assert_eq!(array.len(), 20);
    /// ```
    #[inline]
    #[track_caller]
    pub fn grow(&mut self, len: usize) {
        or_panic(self.try_grow(len));
    }

    /// As [`grow`](Self::grow).
    ///
    /// # Errors
    /// As for [`try_new`](Self::try_new). The array keeps its length and entries.
    #[inline]
    pub fn try_grow(&mut self, len: usize) -> Result<(), Error> {
        wordram::memory::grown(self.len(), len).map_or(Ok(()), |len| self.try_resize(len))
    }

    /// The bytes of heap that the array holds, data included, whether resident or not. O(1).
    ///
    /// ```
    /// let array = clearable::ClearableArray::new(1 << 20, 0_u8);
    /// assert!(array.allocation_size() <= (1 << 20) + 128 + 512);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.store.allocation_size()
    }

    fn store_of(entries: &[T], fill: &T) -> Result<S, Error> {
        let mut store = S::try_new(entries.len())?;
        store.make_contiguous(fill).copy_from_slice(entries);
        Ok(store)
    }
}

/// Copies only what was written, so a sparse array stays sparse.
impl<T: Copy, S: OwnedStore<Entry = T>> Clone for Array<T, S> {
    fn clone(&self) -> Self {
        let mut store = or_panic(S::try_new(self.len()));
        store.copy_present(&self.store, &self.fill);
        Self { store, fill: self.fill }
    }

    /// It allocates only if the lengths differ.
    fn clone_from(&mut self, source: &Self) {
        if self.len() != source.len() {
            self.store = or_panic(S::try_new(source.len()));
        }
        self.store.clear();
        self.store.copy_present(&source.store, &source.fill);
        // Unoptimized, an assignment would copy the value through the stack.
        core::slice::from_mut(&mut self.fill).copy_from_slice(core::slice::from_ref(&source.fill));
    }
}

impl<T: Copy + Default, S: OwnedStore<Entry = T>> Default for Array<T, S> {
    fn default() -> Self {
        Self::new(0, T::default())
    }
}

/// Copies the entries. The fill value is `T::default()`; [`Array::from_entries`] takes another.
impl<T: Copy + Default, S: OwnedStore<Entry = T>> From<&[T]> for Array<T, S> {
    fn from(entries: &[T]) -> Self {
        Self::from_entries(entries, T::default())
    }
}

/// Copies the entries. The fill value is `T::default()`; [`Array::from_entries`] takes another.
impl<T: Copy + Default, S: OwnedStore<Entry = T>> From<Vec<T>> for Array<T, S> {
    fn from(entries: Vec<T>) -> Self {
        entries.as_slice().into()
    }
}

impl<T: Copy, S: OwnedStore<Entry = T>> From<Array<T, S>> for Vec<T> {
    fn from(array: Array<T, S>) -> Self {
        array.to_vec()
    }
}

/// The fill value is `T::default()`; [`Array::from_entries`] takes another.
impl<T: Copy + Default, S: OwnedStore<Entry = T>> FromIterator<T> for Array<T, S> {
    fn from_iter<I: IntoIterator<Item = T>>(entries: I) -> Self {
        Vec::from_iter(entries).into()
    }
}
