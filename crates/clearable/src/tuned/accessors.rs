//! Reading, writing and clearing.

use core::mem;
use core::ops::{Index, IndexMut, Range, RangeBounds};

use lightpath::Blocks;
use lightpath::blocks::{Memory, Roots};

use super::Clearable;
use crate::error::out_of_bounds;

impl<T: Copy, M: Memory<T>, R: Roots> Clearable<T, M, R> {
    /// The number of entries. O(1).
    #[inline]
    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    /// Whether there are no entries. O(1).
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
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
        self.blocks.entry_or(index, &self.fill)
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
        self.blocks.entry_or_fill(index, &self.fill)
    }

    /// Writes `value` at `index` and returns what was there. One access.
    ///
    /// # Panics
    /// If `index` is out of bounds.
    ///
    /// ```
    /// assert_eq!(clearable::ClearableArray::new(5, 7).replace(0, 1), 7);
    /// ```
    #[inline]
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
        self[first] = self.replace(second, self[first]);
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
        self.blocks.clear();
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
    /// It costs a few accesses for each tree that the range touches: the array has one for every
    /// 32 KiB or more, and the slice has one in all.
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
        self.blocks.remove(range.clone());
        // Only a block at either end can have outlived that.
        let block_len = Blocks::<T, M, R>::BLOCK_LEN;
        let head = range.start..range.start.next_multiple_of(block_len).min(range.end);
        let tail = (range.end - range.end % block_len).max(head.end)..range.end;
        for part in [head, tail] {
            if self.blocks.block(part.start).is_some() {
                part.for_each(|index| self[index] = self.fill);
            }
        }
    }

    /// Initializes whatever is unwritten and lends all entries as a plain slice.
    ///
    /// It costs O(1) for each unwritten cache line and each tree. Accesses stay at their fastest
    /// until the next clear.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(3, 5);
    /// array[0] = 9;
    /// array.make_contiguous().sort();
    /// assert_eq!(array.to_vec(), [5, 5, 9]);
    /// ```
    pub fn make_contiguous(&mut self) -> &mut [T] {
        self.blocks.fill_absent(self.fill)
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
        self.blocks.prefetch(index);
    }

    /// The entries in a new `Vec`. O(len).
    #[cfg(feature = "alloc")]
    pub fn to_vec(&self) -> alloc::vec::Vec<T> {
        let mut entries = alloc::vec::Vec::with_capacity(self.len());
        while entries.len() < self.len() {
            match self.blocks.stretch(entries.len()) {
                lightpath::blocks::Stretch::Present(run) => entries.extend_from_slice(run),
                lightpath::blocks::Stretch::Absent(count) => {
                    entries.resize(entries.len() + count, self.fill);
                }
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

impl<T: Copy, M: Memory<T>, R: Roots> Index<usize> for Clearable<T, M, R> {
    type Output = T;

    #[inline(always)]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        let Some(entry) = self.get(index) else { out_of_bounds(index, self.len()) };
        entry
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> IndexMut<usize> for Clearable<T, M, R> {
    #[inline(always)]
    #[track_caller]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let len = self.len();
        let Some(entry) = self.get_mut(index) else { out_of_bounds(index, len) };
        entry
    }
}
