//! When a scratch array takes memory, and when it moves to other memory.

use folklore::BlockPool;
use folklore::pool::LentPool;
use folklore::source::{Room, Source, Spares};
use wordram::blocks::BlockStore;

use super::loan::Loan;
use crate::Error;
use crate::owned_store::sealed::Allocate;
use crate::owned_store::{OwnedStore, translate};

/// An array that shrinks moves to other memory if it would hold over this many times what it needs.
const MOST_EXCESS: usize = 3;

/// The store of a [`scratch::Array`](crate::scratch::Array) or a
/// [`scratch::Set`](crate::scratch::Set): a [`BlockPool`] that leaves its memory to the next one.
pub type ScratchPool<T> = LentPool<T, Loan>;

impl<T: Copy> OwnedStore for ScratchPool<T> {
    type Entry = T;
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn borrow<T: Copy>(
    len: usize,
    lend: fn(Room) -> Option<(Spares, Loan)>,
) -> Result<ScratchPool<T>, Error> {
    let least = BlockPool::<T>::needs(len).map_err(|error| translate::<T>(error, len))?;
    let (spares, receipt) = lend(least).ok_or(Error::allocation::<T>(len))?;
    Ok(LentPool { pool: BlockPool::from_spares(len, spares), receipt })
}

impl<T: Copy> Allocate<T> for ScratchPool<T> {
    #[inline]
    fn try_new(len: usize) -> Result<Self, Error> {
        borrow(len, Loan::lend)
    }

    fn try_resize(&mut self, len: usize, fill: &T) -> Result<(), Error> {
        let least = BlockPool::<T>::needs(len).map_err(|error| translate::<T>(error, len))?;
        let room = self.pool.room();
        let new_home = if !room.covers(least) {
            Some(borrow(len, |room| Loan::take_out(room, true).map(Loan::unpack))?)
        } else if room.bytes() / MOST_EXCESS > least.bytes() {
            Self::try_new(len).ok()
        } else {
            None
        };
        match new_home {
            Some(mut moved) => {
                moved.copy_present(self, fill);
                *self = moved;
            }
            None => assert!(self.pool.resize_within(len, fill), "the room is enough"),
        }
        Ok(())
    }

    fn allocation_size(&self) -> usize {
        self.pool.allocation_size() + self.receipt.allocation_size()
    }

    fn try_untouched(len: usize) -> Result<Self, Error> {
        borrow(len, Loan::lend_untouched)
    }

    fn free(mut self) {
        self.receipt = Loan::default();
    }
}
