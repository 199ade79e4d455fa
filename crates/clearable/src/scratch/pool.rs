//! A pool that takes its memory from the thread's shelf, and puts it back.

use core::fmt;
use core::ops::Range;

use folklore::BlockPool;
use folklore::pool::{Runs, Sorted};
use wordram::blocks::{BlockStore, End, Opened, Reach, Stretch};

use super::memory::{Memory, Request};
use super::peak::{Peak, Ticket};
use super::shelf::{Purpose, Shelf, with_shelf};
use crate::Error;
use crate::owned_store::sealed::Allocate;
use crate::owned_store::{OwnedStore, translate};

/// The store of a [`scratch::Array`](crate::scratch::Array) or a
/// [`scratch::Set`](crate::scratch::Set): a [`BlockPool`] that leaves its memory to the next one.
pub struct ScratchPool<T> {
    pool: BlockPool<T>,
    ticket: Ticket,
}

impl<T> Drop for ScratchPool<T> {
    #[inline]
    fn drop(&mut self) {
        // With no shelf to take the memory, the pool frees it.
        with_shelf(|shelf| {
            let (table, slots) = self.pool.take_spares();
            shelf.put(Memory { table, slots }, self.ticket);
        });
    }
}

impl<T: Copy> OwnedStore for ScratchPool<T> {
    type Entry = T;
}

impl<T: Copy> ScratchPool<T> {
    #[inline]
    fn request(len: usize) -> Result<Request, Error> {
        let least = BlockPool::<T>::needs(len).map_err(|error| translate::<T>(error, len))?;
        Ok(Request { least, need: BlockPool::<T>::bytes_needed(least) })
    }

    /// `len` absent entries, with the ticket that `count` gives for their need.
    #[inline]
    fn borrow(
        len: usize,
        purpose: Purpose,
        count: impl FnOnce(&mut Peak, usize) -> Ticket,
    ) -> Result<Self, Error> {
        let request = Self::request(len)?;
        let lend = |shelf: &mut Shelf| {
            Some((shelf.take(request, purpose)?, count(&mut shelf.peak, request.need)))
        };
        let lent = with_shelf(lend).unwrap_or_else(|| {
            // If the cold call wrote the result itself, a warm one would pass it through memory too.
            let mut memory = None;
            allocate_without_a_shelf(request, &mut memory);
            Some((memory?, Ticket::BLANK))
        });
        let (Memory { table, slots }, ticket) = lent.ok_or(Error::allocation::<T>(len))?;
        Ok(Self { pool: BlockPool::from_spares(len, table, slots), ticket })
    }
}

#[cold]
#[inline(never)]
fn allocate_without_a_shelf(request: Request, memory: &mut Option<Memory>) {
    *memory = Memory::try_new(request.least);
}

impl<T: Copy> Allocate<T> for ScratchPool<T> {
    #[inline]
    fn try_new(len: usize) -> Result<Self, Error> {
        Self::borrow(len, Purpose::Fit, Peak::begin)
    }

    fn try_resize(&mut self, len: usize, fill: &T) -> Result<(), Error> {
        let (request, room) = (Self::request(len)?, self.pool.room());
        let not_yet = |_: &mut Peak, _| Ticket::BLANK;
        let new_home = if request.accepts(room) {
            None
        } else if room.covers(request.least) {
            // It has too much. If it cannot move, it stays.
            Self::borrow(len, Purpose::Fit, not_yet).ok()
        } else {
            Some(Self::borrow(len, Purpose::Grow, not_yet)?)
        };
        match new_home {
            Some(mut moved) => {
                moved.copy_present(self, fill);
                *self = moved;
            }
            None => assert!(self.pool.resize_within(len, fill), "the room is enough"),
        }
        // The old length ends before the new one begins, so that the peak never has both.
        let ticket = with_shelf(|shelf| {
            shelf.peak.end(self.ticket);
            shelf.peak.begin(request.need)
        });
        self.ticket = ticket.unwrap_or(Ticket::BLANK);
        Ok(())
    }

    fn allocation_size(&self) -> usize {
        self.pool.allocation_size()
    }

    fn try_untouched(len: usize) -> Result<Self, Error> {
        Self::borrow(len, Purpose::Untouched, Peak::begin)
    }

    fn free(mut self) {
        drop(self.pool.take_spares());
        // The store that replaces this one has a ticket for the same array.
        self.ticket = Ticket::BLANK;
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
