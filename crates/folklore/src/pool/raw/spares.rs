//! Making a pool on the memory of others. It serves `clearable::scratch`, and is no promise.
//!
//! Tags do not depend on the type of the entries, and a cleared pool needs nothing of its slots. So
//! a table with its base, and any bytes that are enough, make a blank pool in O(1).

use core::mem;

use wordram::blocks::BlockStore;
use wordram::memory::{Buffer, LINE};
use wordram::plumbing::Allocation;

use super::{BlockPool, Tag, tag};
use crate::Error;

/// A table in which every tag is initialized and absent. It is no promise.
#[derive(Debug)]
pub struct SpareTags<G = u32> {
    pub(super) tags: Buffer<G>,
    /// As many as there are tags.
    pub(super) owners: Buffer<G>,
    pub(super) base: G,
}

impl<G: Tag> SpareTags<G> {
    /// A table for that many blocks; `None` if tags cannot number them or memory cannot be had.
    pub fn try_new(blocks: usize) -> Option<Self> {
        // No pool would use the excess.
        if blocks > BlockPool::<(), G>::MOST_BLOCKS {
            return None;
        }
        let owners = Buffer::try_new(blocks).ok()?;
        let tags = Buffer::try_zeroed(blocks).ok()?;
        // Zero tags count as just renewed, so a new table starts past their turn.
        Some(Self { tags, owners, base: tag(blocks) })
    }

    /// The most blocks that it serves.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.tags.len()
    }
}

/// The size of the memory of a pool with the default tags. It is no promise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    /// The capacity of its [`SpareTags`].
    pub blocks: usize,
    /// The size of the allocation for its slots.
    pub slot_bytes: usize,
}

impl Room {
    /// Whether it has at least that much of both.
    #[inline]
    pub fn covers(self, other: Self) -> bool {
        self.blocks >= other.blocks && self.slot_bytes >= other.slot_bytes
    }

    /// The bytes of heap that it takes.
    #[inline]
    pub fn bytes(self) -> usize {
        // The tags and the owners each have a `u32` for a block, and the bytes to reach a cache line.
        let padding = if self.blocks > 0 { LINE - size_of::<u32>() } else { 0 };
        let table = 2 * (self.blocks as u64 * size_of::<u32>() as u64 + padding as u64);
        usize::try_from(table).unwrap_or(usize::MAX).saturating_add(self.slot_bytes)
    }
}

impl<T, G: Tag> BlockPool<T, G> {
    /// That of the memory from `from_spares`. It is no promise.
    #[doc(hidden)]
    #[inline]
    pub fn room(&self) -> Room {
        Room { blocks: self.tags.len(), slot_bytes: self.slots.allocation_size() }
    }

    #[inline]
    pub(super) fn assemble(len: usize, table: SpareTags<G>, slots: Buffer<T>) -> Self {
        let SpareTags { tags, owners, base } = table;
        Self { tags, owners, slots, len, base, count: 0, ascending: 0, heaped: 0 }
    }

    /// Gives up the memory in O(1), and is left with no entries. It is no promise.
    #[doc(hidden)]
    #[inline]
    pub fn take_spares(&mut self) -> (SpareTags<G>, Allocation) {
        // As in a clear, this puts every tag behind the base.
        self.base = self.base.wrapping_add(tag(self.count));
        (self.len, self.count, self.ascending, self.heaped) = (0, 0, 0, 0);
        let nothing = || Buffer::adopt(Allocation::EMPTY, 0);
        let table = SpareTags {
            tags: mem::replace(&mut self.tags, nothing()),
            owners: mem::replace(&mut self.owners, nothing()),
            base: self.base,
        };
        (table, self.slots.take_allocation())
    }
}

/// These are no promise.
#[doc(hidden)]
#[allow(clippy::missing_errors_doc, reason = "they have no pages")]
impl<T: Copy, G: Tag> BlockPool<T, G> {
    /// The least room for `len` entries, or the error of `try_new` for a length that no memory serves.
    #[inline]
    pub fn needs(len: usize) -> Result<Room, Error> {
        let (blocks, entries) = Self::sizes(len)?;
        match Buffer::<T>::bytes_to_adopt(entries) {
            Some(slot_bytes) => Ok(Room { blocks, slot_bytes }),
            None => Err(Self::refusal(len)),
        }
    }

    /// The bytes of a room from `needs`, less those that align the slots. A pool from `try_new`
    /// holds at least as many.
    #[inline]
    pub fn bytes_needed(room: Room) -> usize {
        Room { slot_bytes: room.blocks * Self::BLOCK_LEN * size_of::<T>(), ..room }.bytes()
    }

    /// `len` absent entries, in O(1). It panics if the memory is less than they need.
    #[inline]
    pub fn from_spares(len: usize, table: SpareTags<G>, slots: Allocation) -> Self {
        let (blocks, entries) = wordram::plumbing::or_panic(Self::sizes(len));
        assert!(blocks <= table.capacity(), "the table is too short for {len} entries");
        Self::assemble(len, table, Buffer::adopt(slots, entries))
    }

    /// As `try_resize`, but it keeps the memory. If that is too small, it does nothing and says so.
    pub fn resize_within(&mut self, len: usize, value: &T) -> bool {
        let Ok((blocks, entries)) = Self::sizes(len) else { return false };
        if blocks > self.tags.len() || entries > self.slots.capacity() {
            return false;
        }
        // Slots that are dropped may still be in use until their blocks are removed.
        self.slots.set_len(entries.max(self.slots.len()));
        self.set_len(len, value);
        self.slots.set_len(entries);
        true
    }
}
