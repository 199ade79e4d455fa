//! A pool on memory that a [`Source`] lends. It serves `clearable::scratch`, and may change in any release.

use core::ops::Range;
use core::{fmt, mem};

use wordram::blocks::{BlockStore, End, Opened, Reach, Stretch};

use super::{BlockPool, Runs, Sorted};
use crate::source::Source;

/// A pool that gives its memory back when it is dropped.
pub struct LentPool<T, S: Source> {
    /// A pool from `from_spares`, which only `resize_within` may resize.
    pub pool: BlockPool<T, S::Tag>,
    /// The receipt for the pool's memory.
    pub receipt: S,
}

impl<T, S: Source> Drop for LentPool<T, S> {
    #[inline]
    fn drop(&mut self) {
        mem::take(&mut self.receipt).take_back(self.pool.take_spares());
    }
}

/// Every call goes to the [`BlockPool`].
impl<T: Copy, S: Source> BlockStore<T> for LentPool<T, S> {
    const BLOCK_LEN: usize = BlockPool::<T, S::Tag>::BLOCK_LEN;

    type Runs<'a>
        = Runs<'a, T, S::Tag>
    where
        T: 'a;
    type Sorted<'a>
        = Sorted<'a, T, S::Tag>
    where
        T: 'a;

    #[inline]
    fn len(&self) -> usize {
        self.pool.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        self.pool.entry_or(index, absent)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, index: usize, fill: &T, reach: Reach) -> Option<Opened<'_, T>> {
        self.pool.open(index, fill, reach)
    }

    #[inline]
    #[track_caller]
    fn stretch(&self, index: usize) -> Stretch<'_, T> {
        self.pool.stretch(index)
    }

    #[inline]
    fn stretch_mut(&mut self, index: usize) -> Option<&mut [T]> {
        self.pool.stretch_mut(index)
    }

    fn runs(&self) -> Self::Runs<'_> {
        self.pool.runs()
    }

    #[inline]
    fn upcoming(runs: &Runs<'_, T, S::Tag>) -> Option<usize> {
        BlockPool::upcoming(runs)
    }

    fn sorted(&self, entries: Range<usize>) -> Self::Sorted<'_> {
        self.pool.sorted(entries)
    }

    fn outermost_mut(&mut self, end: End) -> Option<(usize, &mut [T])> {
        self.pool.outermost_mut(end)
    }

    fn remove(&mut self, entries: Range<usize>) {
        self.pool.remove(entries);
    }

    #[inline]
    fn clear(&mut self) {
        self.pool.clear();
    }

    fn make_contiguous(&mut self, fill: &T) -> &mut [T] {
        self.pool.make_contiguous(fill)
    }

    #[inline]
    fn prefetch(&self, index: usize) {
        self.pool.prefetch(index);
    }

    #[inline]
    fn write_blocks(&mut self, start: usize, entries: &[T]) {
        self.pool.write_blocks(start, entries);
    }

    #[inline]
    fn long_stretch(&self, entries: Range<usize>) -> Stretch<'_, T> {
        self.pool.long_stretch(entries)
    }

    fn update_runs(&mut self, update: impl FnMut(usize, &mut [T])) {
        self.pool.update_runs(update);
    }

    fn disjoint_mut<const N: usize>(&mut self, indices: [usize; N]) -> Option<[&mut T; N]> {
        self.pool.disjoint_mut(indices)
    }

    fn prepare_searches(&mut self) {
        self.pool.prepare_searches();
    }
}

/// Prints the present blocks, ascending.
impl<T: Copy + fmt::Debug, S: Source> fmt::Debug for LentPool<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pool.fmt(f)
    }
}
