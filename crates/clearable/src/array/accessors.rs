//! Reading, writing and clearing.

use core::mem;
use core::ops::{Index, IndexMut};
use core::slice::GetDisjointMutError;

use lazyblocks::blocks::{BlockStore, Reach};
use lazyblocks::plumbing::{out_of_bounds, swap_entries};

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
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        Some(self.store.open(index, &self.fill, Reach::Neighbours)?.entry)
    }

    /// The entries at several `indices`, all for writing. Two accesses for each, and O(N²).
    ///
    /// # Errors
    /// If an index is out of bounds or occurs twice, as for a slice. Nothing changes then.
    ///
    /// ```
    /// let mut flow = clearable::SparseArray::new(1_000, 10);
    /// let [from, to] = flow.get_disjoint_mut([3, 900])?;
    /// *from -= 4;
    /// *to += 4;
    /// assert_eq!((flow[3], flow[900]), (6, 14));
    /// assert!(flow.get_disjoint_mut([3, 3]).is_err());
    /// # Ok::<(), std::slice::GetDisjointMutError>(())
    /// ```
    pub fn get_disjoint_mut<const N: usize>(
        &mut self,
        indices: [usize; N],
    ) -> Result<[&mut T; N], GetDisjointMutError> {
        // Entries of no size cost nothing, and give exactly the errors of std.
        [(); usize::MAX][..self.len()].get_disjoint_mut(indices)?;
        // Opening one block can move another, so none is looked up before all are open.
        for index in indices {
            self.get_mut(index);
        }
        Ok(self.store.disjoint_mut(indices).expect("the entries are distinct and present"))
    }

    /// Writes `value` at `index` and returns what was there. One access.
    ///
    /// # Panics
    /// If `index` is out of bounds.
    ///
    /// ```
    /// assert_eq!(clearable::ClearableArray::new(5, 7).replace(0, 1), 7);
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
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
        swap_entries(self, first, second);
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

    /// Hints that the entry at `index`, which may be any number, is needed soon. O(1). It has an
    /// effect on x86-64 and AArch64 only.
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
}

impl<T: Copy, S: BlockStore<T>> Index<usize> for Array<T, S> {
    type Output = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index(&self, index: usize) -> &T {
        self.store.index_or(index, &self.fill)
    }
}

impl<T: Copy, S: BlockStore<T>> IndexMut<usize> for Array<T, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index_mut(&mut self, index: usize) -> &mut T {
        let len = self.len();
        let Some(entry) = self.get_mut(index) else { out_of_bounds(index, len) };
        entry
    }
}
