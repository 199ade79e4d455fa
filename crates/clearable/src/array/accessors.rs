//! Reading, writing and clearing.

use core::ops::{Index, IndexMut, Range, RangeBounds};
use core::{mem, slice};

use wordram::blocks::{BlockStore, Reach, out_of_bounds};

use super::Array;

impl<T: Copy, S: BlockStore<T>> Array<T, S> {
    /// The number of entries. O(1).
    #[inline]
    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Whether there are no entries. O(1).
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.store.is_empty()
    }

    /// What unwritten entries read. O(1).
    ///
    /// ```
    /// assert_eq!(clearable::ClearableArray::new(5, -1).fill_value(), &-1);
    /// ```
    #[inline]
    pub fn fill_value(&self) -> &T {
        &self.fill
    }

    /// The entry at `index`; `None` if it is out of bounds. One access.
    ///
    /// ```
    /// let array = clearable::ClearableArray::new(5, 7);
    /// assert_eq!((array.get(4), array.get(5)), (Some(&7), None));
    /// ```
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        self.store.entry_or(index, &self.fill)
    }

    /// The entry at `index`, for writing; `None` if it is out of bounds. One access.
    ///
    /// The first write to a cache line initializes it, so use [`get`](Self::get) to only look.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(5, 7);
    /// *array.get_mut(2).unwrap() += 1;
    /// assert_eq!(array[2], 8);
    /// ```
    #[inline(always)]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        Some(self.store.open(index, &self.fill, Reach::Neighbours)?.entry)
    }

    /// Writes `value` at `index` and returns what was there. One access.
    ///
    /// # Panics
    /// If `index` is out of bounds.
    ///
    /// ```
    /// assert_eq!(clearable::ClearableArray::new(5, 7).replace(0, 1), 7);
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn replace(&mut self, index: usize, value: T) -> T {
        mem::replace(&mut self[index], value)
    }

    /// Exchanges two entries. Three accesses.
    ///
    /// # Panics
    /// If either index is out of bounds. Nothing changes then.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::from(vec![1, 2, 3]);
    /// array.swap(0, 2);
    /// assert_eq!(array.to_vec(), [3, 2, 1]);
    /// ```
    #[inline]
    #[track_caller]
    pub fn swap(&mut self, first: usize, second: usize) {
        let mut held = self[first];
        mem::swap(&mut held, &mut self[second]);
        mem::swap(&mut held, &mut self[first]);
    }

    /// Makes every entry read the fill value again. The length stays. O(1).
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(2, 7);
    /// array[0] = 1;
    /// array.clear();
    /// assert_eq!(array.to_vec(), [7, 7]);
    /// ```
    #[inline]
    pub fn clear(&mut self) {
        self.store.clear();
    }

    /// Makes every entry read `value`, which is the fill value from now on. O(1).
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(2, 7);
    /// array.fill(8);
    /// assert_eq!(array.to_vec(), [8, 8]);
    /// ```
    #[inline]
    pub fn fill(&mut self, value: T) {
        self.fill = value;
        self.clear();
    }

    /// Makes the entries in `range` read the fill value again.
    ///
    /// It costs a few accesses for each tree that the range touches: a `ClearableArray` has one
    /// for every 32 KiB or more, and the slice has one in all. For a `SparseArray` it costs O(1) for
    /// each block in the range, or for each written block if those are fewer.
    ///
    /// # Panics
    /// Where slicing with `range` would. Nothing changes then.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::from(vec![1, 2, 3, 4]);
    /// array.reset(1..3);
    /// assert_eq!(array.to_vec(), [1, 0, 0, 4]);
    /// ```
    #[track_caller]
    pub fn reset(&mut self, range: impl RangeBounds<usize>) {
        let range = resolve(range, self.len());
        if range.is_empty() || size_of::<T>() == 0 {
            return;
        }
        self.store.remove(range.clone());
        // Only a block at either end can have outlived that.
        let block_len = S::BLOCK_LEN;
        let head = range.start..range.start.next_multiple_of(block_len).min(range.end);
        let tail = (range.end - range.end % block_len).max(head.end)..range.end;
        for part in [head, tail] {
            if let Some(entries) = self.store.stretch_mut(part.start) {
                for entry in entries[..part.len()].chunks_mut(1) {
                    entry.copy_from_slice(slice::from_ref(&self.fill));
                }
            }
        }
    }

    /// Initializes whatever is unwritten and lends all entries as a plain slice.
    ///
    /// It costs O(1) for each unwritten cache line and each tree, and accesses then stay at their
    /// fastest until the next clear. A `SparseArray` moves its blocks in place, in O(len).
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(3, 5);
    /// array[0] = 9;
    /// array.make_contiguous().sort();
    /// assert_eq!(array.to_vec(), [5, 5, 9]);
    /// ```
    pub fn make_contiguous(&mut self) -> &mut [T] {
        self.store.make_contiguous(&self.fill)
    }

    /// Hints that the entry at `index`, which may be any number, is needed soon. O(1). It has an
    /// effect on x86-64 only.
    ///
    /// ```
    /// let array = clearable::ClearableArray::new(1_000, 0);
    /// array.prefetch(900);
    /// assert_eq!(array[900], 0);
    /// ```
    #[inline]
    pub fn prefetch(&self, index: usize) {
        self.store.prefetch(index);
    }

    /// The entries in a new `Vec`. O(len).
    #[cfg(feature = "alloc")]
    pub fn to_vec(&self) -> alloc::vec::Vec<T> {
        use wordram::blocks::Stretch;

        let mut entries = alloc::vec::Vec::with_capacity(self.len());
        while entries.len() < self.len() {
            match self.store.stretch(entries.len()) {
                Stretch::Present(run) => entries.extend_from_slice(run),
                Stretch::Absent(count) => entries.extend(core::iter::repeat_n(&self.fill, count)),
            }
        }
        entries
    }
}

/// The indices in `range`. Slicing entries of no size gives exactly the panics of std.
#[track_caller]
fn resolve(range: impl RangeBounds<usize>, len: usize) -> Range<usize> {
    let units = &[(); usize::MAX][..len];
    let (start, end) = (range.start_bound().cloned(), range.end_bound().cloned());
    let count = units[(start, end)].len();
    let start = len - units[(start, core::ops::Bound::Unbounded)].len();
    start..start + count
}

impl<T: Copy, S: BlockStore<T>> Index<usize> for Array<T, S> {
    type Output = T;

    #[inline(always)]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        self.store.index_or(index, &self.fill)
    }
}

impl<T: Copy, S: BlockStore<T>> IndexMut<usize> for Array<T, S> {
    #[inline(always)]
    #[track_caller]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let len = self.len();
        let Some(entry) = self.get_mut(index) else { out_of_bounds(index, len) };
        entry
    }
}
