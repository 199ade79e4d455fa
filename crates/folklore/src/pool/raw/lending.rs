//! A pool on memory that its source lends, which may be larger than the pool needs.

use lazyblocks::blocks::BlockStore;
use lazyblocks::memory::Buffer;

use super::{BlockPool, Tag};
use crate::Error;
use crate::memory::{Room, Source};

/// A pool that shrinks moves to other memory if it would hold over this many times what it needs.
const MOST_EXCESS: usize = 3;

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// The least room for `len` entries, and the length of its whole blocks.
    #[inline]
    pub(super) fn needs(len: usize) -> Result<(Room, usize), Error> {
        let (blocks, entries) = Self::sizes(len)?;
        let room = Room::least::<T>(blocks, entries).ok_or(Self::refusal(len))?;
        Ok((room, entries))
    }

    /// `len` absent entries. It asks its source for the room that `wanted` makes of the least room.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn borrow(len: usize, wanted: impl FnOnce(Room) -> Room) -> Result<Self, Error> {
        let (least, entries) = Self::needs(len)?;
        let (tags, values, source) = S::lend(wanted(least)).ok_or(Self::refusal(len))?;
        Ok(Self::assemble(len, tags, Buffer::adopt(values, entries), source))
    }

    /// As `try_resize`, for memory whose size must not change.
    pub(super) fn resize_or_move(&mut self, len: usize, value: &T) -> Result<(), Error> {
        let (least, _) = Self::needs(len)?;
        let room = Room { keys: self.table.capacity(), value_bytes: self.table.value_bytes() };
        let new_home = if !room.covers(least) {
            // Room to spare makes growth amortized.
            Some(Self::borrow(len, Room::rounded_up).or_else(|_| Self::try_new(len))?)
        } else if room.bytes() / MOST_EXCESS > least.bytes() {
            Self::try_new(len).ok()
        } else {
            None
        };
        match new_home {
            Some(mut moved) => {
                moved.copy_present(self, value);
                *self = moved;
            }
            None => assert!(self.resize_within(len, value), "the room is enough"),
        }
        Ok(())
    }

    /// As `try_resize`, but it keeps the memory. If that is too small, it does nothing and says so.
    pub(crate) fn resize_within(&mut self, len: usize, value: &T) -> bool {
        let Ok((blocks, entries)) = Self::sizes(len) else { return false };
        let capacity = self.change_cells(|cells| cells.capacity());
        if blocks > self.table.capacity() || entries > capacity {
            return false;
        }
        // Positions that are dropped may still be in use until their blocks are removed.
        self.change_cells(|cells| cells.set_len(entries.max(cells.len())));
        self.set_len(len, value);
        self.change_cells(|cells| cells.set_len(entries));
        true
    }
}
