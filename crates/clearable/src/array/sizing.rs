//! Changing the length and the memory of an owned array, and making one of given entries.

use alloc::vec::Vec;

use lazyblocks::plumbing::{grown_within, or_panic};

use super::Array;
use crate::Error;
use crate::owned_store::OwnedStore;

impl<T: Copy, S: OwnedStore<Entry = T>> Array<T, S> {
    /// Changes the length. Entries below both lengths stay, and new ones read the fill value.
    ///
    /// It costs a reallocation, and amortized O(1) for each block that is added or dropped. Only a
    /// scratch array keeps spare capacity, so to add entries one at a time, use
    /// [`grow`](Self::grow). A reallocation could touch unwritten memory. So the written blocks are
    /// copied to new memory instead, if there are at most 16 of them for each added block, or if
    /// `T` is aligned to more than 64 bytes.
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

    /// Makes the length at least `len`. If the array must grow, it doubles if its type allows, so growing
    /// costs amortized O(1) an entry. New entries read the fill value. Unless most of the array is
    /// written, only the written blocks are touched.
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
        match grown_within(self.len(), len, S::most_entries()) {
            Some(len) => self.try_resize(len),
            None => Ok(()),
        }
    }

    /// Gives back the pages that earlier rounds made resident. The length and the entries stay.
    ///
    /// It moves what was written since the last clear to new memory, at the cost of `clone`, so it
    /// gains most just after a clear. If that memory cannot be allocated, it does nothing. An allocator
    /// may keep small freed allocations for itself.
    ///
    /// ```
    /// let mut array = clearable::SparseArray::new(1 << 20, 0);
    /// array.fill_range(.., 1); // one huge round
    /// array.clear();
    /// array[5] = 2;
    /// array.shrink_to_fit();
    /// assert!(array.changed().eq([(5, &2)]));
    /// ```
    pub fn shrink_to_fit(&mut self) {
        if let Ok(mut fresh) = S::try_untouched(self.len()) {
            fresh.copy_store(&self.store, &self.fill);
            core::mem::replace(&mut self.store, fresh).free();
        }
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

    fn store_of(entries: &[T], fill: &T) -> Result<S, Error> {
        let mut store = S::try_new(entries.len())?;
        let whole = entries.len() - entries.len() % S::BLOCK_LEN;
        store.write_blocks(0, &entries[..whole]);
        store.make_contiguous(fill)[whole..].copy_from_slice(&entries[whole..]);
        Ok(store)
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
