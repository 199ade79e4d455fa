//! `Blocks` as a store for the arrays and sets that are written over any.

use core::ops::Range;

use lazyblocks::blocks::{BlockStore, End, Opened, Reach, Stretch};

use super::{Blocks, Memory, Present, Roots, Runs};
use crate::tree::Extent;

/// The costs are those of the inherent methods. With [`Reach::Neighbours`], a parent of leaves is
/// filled whole once about a sixth of them are black, if they take at most 64 KiB. For
/// [`Flat`](crate::Flat) trees that needs [`Roots::count_fresh`].
///
/// ```
/// use lazyblocks::blocks::{BlockStore, Stretch};
///
/// let mut memory = [std::mem::MaybeUninit::<u64>::uninit(); 64];
/// let mut blocks = lightpath::Blocks::new(&mut memory[..]); // a block has 8 entries
/// blocks.fill_blocks(8..16, &1);
/// blocks.write_blocks(16, &[1; 8]);
/// blocks.update_runs(|_, run| run.iter_mut().for_each(|entry| *entry += 1));
/// assert_eq!(blocks.long_stretch(8..64), Stretch::Present(&[2; 16]));
/// assert_eq!(blocks.disjoint_mut([8, 23]), Some([&mut 2, &mut 2]));
/// ```
impl<T: Copy, M: Memory<T>, R: Roots> BlockStore<T> for Blocks<T, M, R> {
    const BLOCK_LEN: usize = Self::BLOCK_LEN;

    type Runs<'a>
        = Runs<'a, T, M, R>
    where
        Self: 'a;
    type Sorted<'a>
        = Present<'a, T, M, R>
    where
        Self: 'a;

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        self.entry_or(index, absent)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn index_or<'a>(&'a self, index: usize, absent: &'a T) -> &'a T {
        match self.entry_in_place(index, absent) {
            Some(entry) => entry,
            None => self.displaced_entry(index, absent),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, index: usize, fill: &T, reach: Reach) -> Option<Opened<'_, T>> {
        self.open(index, fill, reach)
    }

    #[inline]
    #[track_caller]
    fn stretch(&self, index: usize) -> Stretch<'_, T> {
        self.stretch(index)
    }

    #[inline]
    fn stretch_mut(&mut self, index: usize) -> Option<&mut [T]> {
        self.stretch_mut(index)
    }

    #[inline]
    fn runs(&self) -> Self::Runs<'_> {
        Runs(self.present_unordered())
    }

    #[inline]
    fn sorted(&self, entries: Range<usize>) -> Self::Sorted<'_> {
        self.sorted(entries)
    }

    #[inline]
    fn outermost_mut(&mut self, end: End) -> Option<(usize, &mut [T])> {
        self.outermost_mut(end)
    }

    fn remove(&mut self, entries: Range<usize>) {
        self.remove(entries);
    }

    #[inline]
    fn clear(&mut self) {
        self.clear();
    }

    fn make_contiguous(&mut self, fill: &T) -> &mut [T] {
        self.make_contiguous(fill)
    }

    #[inline]
    fn prefetch(&self, index: usize) {
        self.prefetch(index);
    }

    fn fill_blocks(&mut self, entries: Range<usize>, value: &T) {
        self.fill_blocks(entries, value);
    }

    #[inline]
    fn write_blocks(&mut self, start: usize, entries: &[T]) {
        self.write_blocks(start, entries);
    }

    #[inline]
    fn long_stretch(&self, entries: Range<usize>) -> Stretch<'_, T> {
        self.stretch_over(entries.start, Extent::Siblings)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update_runs(&mut self, update: impl FnMut(usize, &mut [T])) {
        self.update_runs(update);
    }

    fn disjoint_mut<const N: usize>(&mut self, indices: [usize; N]) -> Option<[&mut T; N]> {
        self.disjoint_mut(indices)
    }
}
