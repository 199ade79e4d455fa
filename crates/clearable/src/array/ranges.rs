//! Many entries at once.

use core::ops::{Range, RangeBounds};

use lazyblocks::blocks::{BlockStore, Reach};
use lazyblocks::plumbing::{Cut, assign, resolve};

use super::Array;

impl<T: Copy, S: BlockStore<T>> Array<T, S> {
    /// Writes `value` to every entry in `range`. The fill value stays.
    ///
    /// It costs at most one access for each block of the range, and writes each entry once.
    ///
    /// # Panics
    /// If slicing with `range` would panic. Nothing changes then.
    ///
    /// ```
    /// let mut array = clearable::SparseArray::new(4, 0);
    /// array.fill_range(1..3, 7);
    /// assert_eq!(array.to_vec(), [0, 7, 7, 0]);
    /// ```
    #[track_caller]
    pub fn fill_range(&mut self, range: impl RangeBounds<usize>, value: T) {
        let range = resolve(range, self.len());
        if size_of::<T>() == 0 {
            return;
        }
        let Cut { head, middle, tail } = Cut::new(range, S::BLOCK_LEN);
        self.store.fill_blocks(middle, &value);
        for part in [head, tail].into_iter().filter(|part| !part.is_empty()) {
            self.store.open(part.start, &self.fill, Reach::Block);
            assign_if_present(&mut self.store, part, &value);
        }
    }

    /// Makes the entries in `range` read the fill value again.
    ///
    /// On light paths it costs a few accesses for each written tree in the range: a
    /// `ClearableArray` has a tree for every 32 KiB or more, and a `ClearableSlice` is a single
    /// tree. For the other arrays it costs O(1) for each block in the range, or for each written
    /// block if those are fewer. Those arrays move other blocks into the gaps, so where most of a
    /// long range is written, [`fill_range`](Self::fill_range) with the fill value is quicker.
    ///
    /// # Panics
    /// If slicing with `range` would panic. Nothing changes then.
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
        let Cut { head, tail, .. } = Cut::new(range, S::BLOCK_LEN);
        for part in [head, tail] {
            assign_if_present(&mut self.store, part, &self.fill);
        }
    }

    /// Initializes whatever is unwritten and lends all entries as a plain slice.
    ///
    /// It costs O(1) for each unwritten cache line and each tree. Accesses then stay at their
    /// fastest until the next clear. A `SparseArray` also moves its blocks into order, in place.
    /// The first call moves all of them. A later call starts at the first block that has been reset
    /// or added since.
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

    /// The entries in a new `Vec`. O(len).
    #[cfg(feature = "alloc")]
    pub fn to_vec(&self) -> alloc::vec::Vec<T> {
        use lazyblocks::blocks::{End, Stretch};

        let mut entries = alloc::vec::Vec::with_capacity(self.len());
        self.fold_stretches(
            0..self.len(),
            End::Front,
            (),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |(), stretch| match stretch {
                Stretch::Present(run) => entries.extend_from_slice(run),
                Stretch::Absent(count) => entries.extend(core::iter::repeat_n(&self.fill, count)),
            },
        );
        entries
    }
}

/// Writes `value` to `part`, which lies in one block, if that is present.
fn assign_if_present<T: Copy>(store: &mut impl BlockStore<T>, part: Range<usize>, value: &T) {
    if let Some(entries) = store.stretch_mut(part.start) {
        entries[..part.len()].iter_mut().for_each(|entry| assign(entry, value));
    }
}
