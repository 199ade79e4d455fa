//! The memory of one scratch array, and which arrays it may serve.

use folklore::pool::{Room, SpareTags};
use wordram::plumbing::Allocation;

/// An array holds at most this many times the bytes that it needs.
const LENT_FACTOR: usize = 3;

/// A table of tags and the bytes for the entries. Neither depends on the type of the entries.
pub(super) struct Memory {
    pub(super) table: SpareTags,
    pub(super) slots: Allocation,
}

impl Memory {
    /// The slots are the larger part, so an impossible size fails before a table is zeroed.
    pub(super) fn try_new(room: Room) -> Option<Self> {
        let slots = Allocation::try_new(room.slot_bytes)?;
        Some(Self { table: SpareTags::try_new(room.blocks)?, slots })
    }

    #[inline]
    pub(super) fn room(&self) -> Room {
        Room { blocks: self.table.capacity(), slot_bytes: self.slots.size() }
    }
}

/// What an array of some type and length asks for.
#[derive(Clone, Copy)]
pub(super) struct Request {
    /// The least room that holds it.
    pub(super) least: Room,
    /// Its bytes as the bounds count them: no more than a `SparseArray` would hold.
    pub(super) need: usize,
}

impl Request {
    /// Whether that `room` is enough, and not too much.
    #[inline]
    pub(super) fn accepts(self, room: Room) -> bool {
        room.covers(self.least) && room.bytes() <= self.need.saturating_mul(LENT_FACTOR)
    }

    /// Room to take the place of memory that is just too small, with a quarter more than that had.
    /// Lengths that creep upward then seldom allocate. `None` if the two are far apart.
    pub(super) fn in_place_of(self, small: Room) -> Option<Room> {
        let grown = |old: usize, least: usize| least.max(old.saturating_add(old / 4));
        let room = Room {
            blocks: grown(small.blocks, self.least.blocks),
            slot_bytes: grown(small.slot_bytes, self.least.slot_bytes),
        };
        let is_near = small.bytes() >= self.least.bytes() / 3 * 2;
        (is_near && self.accepts(room)).then_some(room)
    }

    /// Room for twice the length, if that is not too much.
    pub(super) fn doubled(self) -> Option<Room> {
        let Room { blocks, slot_bytes } = self.least;
        let room = Room { blocks: blocks.checked_mul(2)?, slot_bytes: slot_bytes.checked_mul(2)? };
        self.accepts(room).then_some(room)
    }
}
