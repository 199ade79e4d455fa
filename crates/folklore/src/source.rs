//! Where a map or a pool gets its memory. This module serves `clearable::scratch`, and may change in any release.
//!
//! Tags do not depend on the type of the values, and an empty map or pool needs nothing from its old
//! values. So a cleared table and any bytes that are enough make an empty map or pool in O(1).

use wordram::memory::LINE;
use wordram::plumbing::Allocation;

use crate::tags::Tag;
pub use crate::tags::Tags;

/// The memory of a map or a pool that has ended.
#[derive(Debug, Default)]
pub struct Spares<G: Tag = u32> {
    /// A table in which every key is absent.
    pub tags: Tags<G>,
    /// Bytes for the values.
    pub values: Allocation,
}

impl<G: Tag> Spares<G> {
    /// New memory of exactly that size; `None` if it cannot be allocated.
    pub fn try_new(room: Room) -> Option<Self> {
        // The values come first, so that an impossible size fails before a table is zeroed.
        let values = Allocation::try_new(room.value_bytes)?;
        Some(Self { tags: Tags::try_new(room.keys)?, values })
    }
}

/// The size of the memory of a map or a pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    /// The number of tags.
    pub keys: usize,
    /// The size of the allocation for the values.
    pub value_bytes: usize,
}

impl Room {
    /// Whether it has at least as many tags and bytes as the `other`.
    #[inline]
    pub fn covers(self, other: Self) -> bool {
        self.keys >= other.keys && self.value_bytes >= other.value_bytes
    }

    /// Its tags, with no values.
    #[inline]
    pub fn only_tags(self) -> Self {
        Self { value_bytes: 0, ..self }
    }

    /// Its values, with no tags.
    #[inline]
    pub fn only_values(self) -> Self {
        Self { keys: 0, ..self }
    }

    /// The bytes of heap that it takes with `u32` tags.
    #[inline]
    pub fn bytes(self) -> usize {
        // The tags and the owners each have a `u32` for a key, and the bytes to reach a cache line.
        let padding = if self.keys > 0 { LINE - size_of::<u32>() } else { 0 };
        let table = 2 * (self.keys as u64 * size_of::<u32>() as u64 + padding as u64);
        usize::try_from(table).unwrap_or(usize::MAX).saturating_add(self.value_bytes)
    }
}

/// A lender of memory. A value of this type is the receipt for one loan.
pub trait Source: Default + 'static {
    /// The type of the tags that it lends.
    type Tag: Tag;

    /// Memory of at least that size, which others may have used; `None` if there is none.
    fn lend(room: Room) -> Option<(Spares<Self::Tag>, Self)>;

    /// New memory of exactly that size; `None` if it cannot be allocated.
    fn lend_untouched(room: Room) -> Option<(Spares<Self::Tag>, Self)> {
        Some((Spares::try_new(room)?, Self::default()))
    }

    /// Ends the loan.
    fn take_back(self, spares: Spares<Self::Tag>);

    /// The bytes of heap that the receipt itself holds.
    fn allocation_size(&self) -> usize {
        0
    }
}
