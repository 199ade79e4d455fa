//! A pool that takes its memory from the thread's shelves, and puts it back.

use core::fmt;
use core::ops::Range;

use folklore::BlockPool;
use folklore::pool::{Runs, Sorted};
use wordram::blocks::{BlockStore, End, Opened, Reach, Stretch};

use super::shelf::with_shelves;
use crate::Error;
use crate::owned_store::sealed::Allocate;
use crate::owned_store::{OwnedStore, translate};

/// The store of a [`scratch::Array`](crate::scratch::Array) or a
/// [`scratch::Set`](crate::scratch::Set): a [`BlockPool`] that leaves its memory to the next one.
pub struct ScratchPool<T>(BlockPool<T>);

impl<T> Drop for ScratchPool<T> {
    #[inline]
    fn drop(&mut self) {
        // Without shelves, the pool keeps its memory and frees it.
        with_shelves(|shelves| shelves.put(self.0.take_spares()));
    }
}

impl<T: Copy> OwnedStore for ScratchPool<T> {
    type Entry = T;
}

impl<T: Copy> Allocate<T> for ScratchPool<T> {
    #[inline]
    fn try_new(len: usize) -> Result<Self, Error> {
        let needs = BlockPool::<T>::needs(len).map_err(|error| translate::<T>(error, len))?;
        let Some(memory) = with_shelves(|shelves| shelves.take(needs)) else {
            return Self::try_untouched(len);
        };
        let (table, slots) = memory.ok_or(Error::allocation::<T>(len))?;
        Ok(Self(BlockPool::from_spares(len, table, slots)))
    }

    fn try_resize(&mut self, len: usize, fill: &T) -> Result<(), Error> {
        if self.0.resize_within(len, fill) {
            return Ok(());
        }
        // With a quarter to spare, an array that grows in small steps seldom moves.
        let roomy = len.max(self.len().saturating_add(self.len() / 4));
        let mut larger = Self::try_new(roomy).or_else(|_| Self::try_new(len))?;
        larger.0.resize_within(len, fill);
        larger.copy_present(self, fill);
        *self = larger;
        Ok(())
    }

    fn allocation_size(&self) -> usize {
        self.0.allocation_size()
    }

    #[cold]
    fn try_untouched(len: usize) -> Result<Self, Error> {
        Allocate::try_new(len).map(Self)
    }

    fn free(mut self) {
        self.0.take_spares();
    }
}

/// Every call goes to the [`BlockPool`].
impl<T: Copy> BlockStore<T> for ScratchPool<T> {
    const BLOCK_LEN: usize = BlockPool::<T>::BLOCK_LEN;

    type Runs<'a>
        = Runs<'a, T, u32>
    where
        T: 'a;
    type Sorted<'a>
        = Sorted<'a, T, u32>
    where
        T: 'a;

    #[inline]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        self.0.entry_or(index, absent)
    }

    #[inline(always)]
    fn open(&mut self, index: usize, fill: &T, reach: Reach) -> Option<Opened<'_, T>> {
        self.0.open(index, fill, reach)
    }

    #[inline]
    #[track_caller]
    fn stretch(&self, index: usize) -> Stretch<'_, T> {
        self.0.stretch(index)
    }

    #[inline]
    fn stretch_mut(&mut self, index: usize) -> Option<&mut [T]> {
        self.0.stretch_mut(index)
    }

    fn runs(&self) -> Self::Runs<'_> {
        self.0.runs()
    }

    #[inline]
    fn upcoming(runs: &Self::Runs<'_>) -> Option<usize> {
        BlockPool::upcoming(runs)
    }

    fn sorted(&self, entries: Range<usize>) -> Self::Sorted<'_> {
        self.0.sorted(entries)
    }

    fn outermost_mut(&mut self, end: End) -> Option<(usize, &mut [T])> {
        self.0.outermost_mut(end)
    }

    fn remove(&mut self, entries: Range<usize>) {
        self.0.remove(entries);
    }

    #[inline]
    fn clear(&mut self) {
        self.0.clear();
    }

    fn make_contiguous(&mut self, fill: &T) -> &mut [T] {
        self.0.make_contiguous(fill)
    }

    #[inline]
    fn prefetch(&self, index: usize) {
        self.0.prefetch(index);
    }

    fn update_runs(&mut self, update: impl FnMut(usize, &mut [T])) {
        self.0.update_runs(update);
    }

    fn disjoint_mut<const N: usize>(&mut self, indices: [usize; N]) -> Option<[&mut T; N]> {
        self.0.disjoint_mut(indices)
    }

    fn prepare_searches(&mut self) {
        self.0.prepare_searches();
    }
}

/// Prints the present blocks, ascending.
impl<T: Copy + fmt::Debug> fmt::Debug for ScratchPool<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
