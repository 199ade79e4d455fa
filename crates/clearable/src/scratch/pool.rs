//! A pool that takes its memory from the thread's lender, and puts it back.

use core::fmt;
use core::ops::Range;

use folklore::BlockPool;
use folklore::pool::{Needs, Runs, Sorted};
use wordram::blocks::{BlockStore, End, Opened, Reach, Stretch};

use super::lender::{Lender, Loan, Parts, with_lender};
use crate::Error;
use crate::owned_store::sealed::Allocate;
use crate::owned_store::{OwnedStore, translate};

/// The store of a [`scratch::Array`](crate::scratch::Array) or a
/// [`scratch::Set`](crate::scratch::Set): a [`BlockPool`] that leaves its memory to the next one.
pub struct ScratchPool<T> {
    pool: BlockPool<T>,
    loan: Loan,
}

impl<T> Drop for ScratchPool<T> {
    #[inline]
    fn drop(&mut self) {
        // The pool frees whatever no lender takes.
        with_lender(|lender| lender.take_back(&mut self.pool, self.loan));
    }
}

impl<T: Copy> OwnedStore for ScratchPool<T> {
    type Entry = T;
}

impl<T: Copy> ScratchPool<T> {
    #[inline]
    fn needs(len: usize) -> Result<Needs, Error> {
        BlockPool::<T>::needs(len).map_err(|error| translate::<T>(error, len))
    }

    /// `len` entries in what `lend` gives, or in new memory if the thread has no lender.
    #[inline]
    fn borrow(
        len: usize,
        lend: impl FnOnce(&mut Lender, Needs) -> Option<(Parts, Loan)>,
    ) -> Result<Self, Error> {
        let needs = Self::needs(len)?;
        let (Parts { table, slots }, loan) = match with_lender(|lender| lend(lender, needs)) {
            Some(Some(lent)) => lent,
            Some(None) => return Err(Error::allocation::<T>(len)),
            None => {
                // If the cold call wrote the result itself, a warm one would pass it through memory too.
                let mut lent = None;
                lend_without_a_lender(needs, &mut lent);
                lent.ok_or(Error::allocation::<T>(len))?
            }
        };
        Ok(Self { pool: BlockPool::from_spares(len, table, slots), loan })
    }

    fn move_to(&mut self, len: usize, fill: &T) -> Result<(), Error> {
        let outgrown = if len > self.len() { self.loan.needs } else { Needs::NOTHING };
        let mut moved = Self::borrow(len, |lender, needs| lender.lend(needs, outgrown))?;
        moved.copy_present(self, fill);
        *self = moved;
        Ok(())
    }
}

impl<T: Copy> Allocate<T> for ScratchPool<T> {
    #[inline]
    fn try_new(len: usize) -> Result<Self, Error> {
        Self::borrow(len, |lender, needs| lender.lend(needs, Needs::NOTHING))
    }

    fn try_resize(&mut self, len: usize, fill: &T) -> Result<(), Error> {
        let (needs, room, loan) = (Self::needs(len)?, self.pool.room(), self.loan);
        if needs.blocks > room.blocks || needs.slot_bytes > room.slot_bytes {
            return self.move_to(len, fill);
        }
        // One that would pin far too much moves, if it can.
        let must_move = with_lender(|lender| !lender.allows_refit(loan, room, needs)) == Some(true);
        if must_move && self.move_to(len, fill).is_ok() {
            return Ok(());
        }
        assert!(self.pool.resize_within(len, fill), "the room is enough");
        let refitted = with_lender(|lender| lender.refit(loan, room, needs));
        self.loan = refitted.unwrap_or(Loan::unrecorded(needs));
        Ok(())
    }

    fn allocation_size(&self) -> usize {
        self.pool.allocation_size()
    }

    fn try_untouched(len: usize) -> Result<Self, Error> {
        Self::borrow(len, Lender::lend_new)
    }

    fn free(mut self) {
        with_lender(|lender| lender.settle(self.loan, self.pool.room()));
        self.pool.take_spares();
        // It has no memory now, so its drop would have nothing to do but to settle again.
        core::mem::forget(self);
    }
}

#[cold]
#[inline(never)]
fn lend_without_a_lender(needs: Needs, lent: &mut Option<(Parts, Loan)>) {
    *lent = Lender::new().lend_new(needs);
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
        self.pool.len()
    }

    #[inline(always)]
    fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        self.pool.entry_or(index, absent)
    }

    #[inline(always)]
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
    fn upcoming(runs: &Self::Runs<'_>) -> Option<usize> {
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
impl<T: Copy + fmt::Debug> fmt::Debug for ScratchPool<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pool.fmt(f)
    }
}
