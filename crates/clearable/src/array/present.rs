//! Listing what was written.

use core::iter::FusedIterator;
use core::{fmt, slice};

use lazyblocks::blocks::{Block, BlockStore};
use lazyblocks::memory::line_len;

use super::{Array, ChangedEntries};

impl<T: Copy, S: BlockStore<T>> Array<T, S> {
    /// Lists each initialized entry once, in any order. That includes every entry written since the
    /// last clear. It also includes neighbours that still hold the fill value: the rest of each
    /// written cache line and, on light paths, up to 64 KiB around a place with many writes.
    ///
    /// The time is in proportion to what was written, whatever the length is.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(1 << 20, 0.0_f64);
    /// array[77] = -0.0;
    /// assert!(array.touched().map(|(index, _)| index).eq(72..80));
    /// ```
    #[inline]
    pub fn touched(&self) -> Touched<'_, T, S::Runs<'_>> {
        Touched { runs: self.store.runs(), entries: [].iter(), end: 0 }
    }

    /// Calls `update` on each entry that [`touched`](Self::touched) lists, with its index. Those
    /// include neighbours that hold the fill value. The cost follows what was written.
    ///
    /// If `update` panics, the entries keep what it has written so far.
    ///
    /// ```
    /// let mut scores = clearable::SparseArray::new(1 << 20, 0.0);
    /// scores[77] = 3.0;
    /// scores.update_touched(|_, score| *score /= 2.0);
    /// assert!(scores.changed().eq([(77, &1.5)]));
    /// ```
    pub fn update_touched(&mut self, mut update: impl FnMut(usize, &mut T)) {
        self.store.update_runs(|start, run| {
            for (offset, entry) in run.iter_mut().enumerate() {
                update(start + offset, entry);
            }
        });
    }

    /// The entries that differ from the fill value, each once, in any order. It scans each cache
    /// line that was written since the last clear, so its cost does not depend on the length. For an
    /// exact list of the written keys, with no scan, use a [`SparseMap`](crate::SparseMap).
    ///
    /// It compares with `==`, so it omits -0.0 if the fill value is 0.0. If the fill value is
    /// unequal to itself, as NaN and `(NaN, 0)` are, it omits every entry that is also unequal to
    /// itself. [`touched`](Self::touched) lists such entries.
    ///
    /// ```
    /// let mut array = clearable::ClearableArray::new(1 << 20, 0);
    /// array[77] = 5;
    /// array[78] = 0;
    /// assert!(array.changed().eq([(77, &5)]));
    /// ```
    #[inline]
    pub fn changed(&self) -> ChangedEntries<'_, T, S::Runs<'_>>
    where
        T: PartialEq,
    {
        ChangedEntries::new(self.store.runs(), &self.fill)
    }

    /// What [`changed`](Self::changed) lists, by ascending index.
    ///
    /// The time depends on what was written, not on the length. A `SparseArray` or a scratch array
    /// with k written blocks takes O(k log k), and may allocate 4k bytes to sort them. A
    /// `ClearableArray` keeps its trees in groups of 64. If g groups are written, finding the next
    /// one takes O(g) at most.
    ///
    /// ```
    /// let mut array = clearable::SparseArray::new(1 << 20, 0);
    /// array[900] = 1;
    /// array[7] = 2;
    /// assert!(array.changed_sorted().eq([(7, &2), (900, &1)]));
    /// ```
    #[inline]
    pub fn changed_sorted(&self) -> ChangedEntries<'_, T, S::Sorted<'_>>
    where
        T: PartialEq,
    {
        ChangedEntries::new(self.store.sorted(0..self.len()), &self.fill)
    }
}

/// Folds the entries of `run`, each with its index.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fold_run<'a, T, B>(
    Block { start, entries }: Block<'a, T>,
    init: B,
    fold: &mut impl FnMut(B, (usize, &'a T)) -> B,
) -> B {
    let step = |folded, (offset, entry)| fold(folded, (start + offset, entry));
    // The loop over a single line has a constant length, and so is unrolled.
    if entries.len() == line_len::<T>() {
        entries[..line_len::<T>()].iter().enumerate().fold(init, step)
    } else {
        entries.iter().enumerate().fold(init, step)
    }
}

/// The iterator that [`Array::touched`] returns. `I` is the store's iterator over blocks.
pub struct Touched<'a, T, I> {
    runs: I,
    /// What is left of the current run, and the index after it.
    entries: slice::Iter<'a, T>,
    end: usize,
}

impl<'a, T, I: Iterator<Item = Block<'a, T>>> Iterator for Touched<'a, T, I> {
    type Item = (usize, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let index = self.end - self.entries.len();
            if let Some(entry) = self.entries.next() {
                return Some((index, entry));
            }
            let Block { start, entries } = self.runs.next()?;
            self.entries = entries.iter();
            self.end = start + entries.len();
        }
    }

    fn count(self) -> usize {
        self.entries.len() + self.runs.map(|run| run.entries.len()).sum::<usize>()
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, init: B, mut fold: F) -> B {
        let entries = self.entries.as_slice();
        let folded = fold_run(Block { start: self.end - entries.len(), entries }, init, &mut fold);
        self.runs.fold(folded, |folded, run| fold_run(run, folded, &mut fold))
    }
}

impl<'a, T, I: FusedIterator<Item = Block<'a, T>>> FusedIterator for Touched<'a, T, I> {}

impl<T, I: Clone> Clone for Touched<'_, T, I> {
    fn clone(&self) -> Self {
        Self { runs: self.runs.clone(), entries: self.entries.clone(), end: self.end }
    }
}

impl<T, I> fmt::Debug for Touched<'_, T, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Touched").finish_non_exhaustive()
    }
}
