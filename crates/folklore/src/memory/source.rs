//! Where a map or a pool gets its memory.
//!
//! Tags do not depend on the type of the values, and an empty map or pool needs nothing from its old
//! values. So a cleared table and any bytes that are enough make an empty map or pool in O(1).

use core::marker::PhantomData;

use lazyblocks::memory::{Buffer, LINE};
use lazyblocks::plumbing::Allocation;

use super::Allocator;
use crate::tags::{Tags, Width};

/// The size of the memory of a map or a pool.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// The number of tags.
    pub(crate) keys: usize,
    /// The size of the allocation for the values.
    pub(crate) value_bytes: usize,
}

impl Room {
    /// The least room for that many `keys` and `values`; `None` if its size overflows.
    #[inline]
    pub(crate) fn least<T>(keys: usize, values: usize) -> Option<Self> {
        Some(Self { keys, value_bytes: Buffer::<T>::bytes_to_adopt(values)? })
    }

    /// Whether it has at least as many tags and bytes as the `other`.
    #[inline]
    pub(crate) fn covers(self, other: Self) -> bool {
        self.keys >= other.keys && self.value_bytes >= other.value_bytes
    }

    /// The bytes of heap that it takes with `u32` tags.
    #[inline]
    pub(crate) fn bytes(self) -> usize {
        // The tags and the owners each have a `u32` for a key, and the bytes to reach a cache line.
        let padding = if self.keys > 0 { LINE - size_of::<u32>() } else { 0 };
        let table = 2 * (self.keys as u64 * size_of::<u32>() as u64 + padding as u64);
        usize::try_from(table).unwrap_or(usize::MAX).saturating_add(self.value_bytes)
    }
}

/// Memory that no map or pool is using.
#[derive(Debug)]
pub struct Spares<G> {
    pub(crate) tags: Tags<G>,
    pub(crate) values: Allocation,
}

impl<G: Width> Spares<G> {
    /// New memory of exactly that size; `None` if it cannot be allocated.
    pub(crate) fn try_new(room: Room) -> Option<Self> {
        // The values come first, so that an impossible size fails before a table is zeroed.
        let values = Allocation::try_new(room.value_bytes)?;
        Some(Self { tags: Tags::try_new(room.keys)?, values })
    }
}

/// What memory is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A new map or pool.
    Start,
    /// A pool that has outgrown its memory, and may go on growing.
    Grow,
    /// Giving back pages, so the memory must be untouched and no larger than was asked.
    Shrink,
}

/// A lender of memory. A value of this type is the receipt for one loan. Unless a source says
/// otherwise, the memory comes from the allocator and goes back to it.
pub trait Source: Default {
    /// The type of the tags that it lends.
    type Tag;
    /// Whether it keeps memory for later loans. Such memory must come back with its size unchanged.
    const KEEPS_MEMORY: bool = false;

    /// At least that much memory, with every key absent; `None` if there is none.
    fn lend(room: Room, _: Purpose) -> Option<(Spares<Self::Tag>, Self)>
    where
        Self::Tag: Width,
    {
        Some((Spares::try_new(room)?, Self::default()))
    }

    /// Ends the loan, and takes what it wants to keep. The tags may still have keys.
    fn take_back(self, _: &mut Tags<Self::Tag>, _: &mut Allocation) {}

    /// The bytes of heap that the receipt itself holds.
    fn allocation_size(&self) -> usize {
        0
    }
}

impl Source for Allocator {
    type Tag = u32;
}

/// As [`Allocator`], for tags of any type.
#[derive(Debug)]
pub struct Direct<G>(PhantomData<G>);

impl<G> Default for Direct<G> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<G> Source for Direct<G> {
    type Tag = G;
}
