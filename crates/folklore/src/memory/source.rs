//! Where a map or a pool gets its memory on the heap.
//!
//! Tags do not depend on the type of the values, and an empty map or pool needs nothing from its old
//! values. So a cleared table and any bytes that are enough make an empty map or pool in O(1).

use core::marker::PhantomData;

use lazyblocks::memory::{Allocation, Buffer, LINE};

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

    /// The bytes that align the values. If they were rounded too, 2^k values would get room for 2^(k+1).
    pub(crate) const PADDING: usize = LINE - Allocation::ALIGN;

    /// Each of its sizes rounded up to a power of two, unless that size is zero or would overflow.
    #[inline]
    pub(crate) fn rounded_up(self) -> Self {
        let round =
            |size: usize, padding| match size.saturating_sub(padding).checked_next_power_of_two() {
                Some(rounded) if size > 0 => rounded + padding,
                _ => size,
            };
        Self { keys: round(self.keys, 0), value_bytes: round(self.value_bytes, Self::PADDING) }
    }

    /// An empty table and untouched bytes of exactly this size, which come from the allocator and go back
    /// to it; `None` if it refuses.
    pub(crate) fn allocate<S: Lend<Tag: Width>>(self) -> Option<(Tags<S::Tag>, Allocation, S)> {
        // The values come first, so that an impossible size fails before a table is zeroed.
        let values = Allocation::try_new(self.value_bytes)?;
        Some((Tags::try_new(self.keys)?, values, S::default()))
    }
}

/// Where the memory of a map or a pool comes from: the allocator, or what the thread keeps for scratch
/// tables. It is a bound for code that takes either kind, and it is sealed.
///
/// ```
/// use folklore::pool::{BlockPool, Source};
///
/// fn bytes(pool: &BlockPool<u8, u32, impl Source<Tag = u32>>) -> usize {
///     pool.allocation_size()
/// }
/// assert!(bytes(&BlockPool::<u8>::new(100)) >= 100);
/// ```
pub trait Source: Lend {}

impl<S: Lend> Source for S {}

/// A value of this type knows where one table's memory goes back to. The default value stands for the
/// allocator, and so do the default methods.
pub trait Lend: Default {
    /// The type of the tags that it lends.
    type Tag;
    /// Whether it keeps memory for later loans. Such memory must come back with its size unchanged.
    const KEEPS_MEMORY: bool = false;

    /// At least that much memory, with every key absent; `None` if there is none.
    fn lend(room: Room) -> Option<(Tags<Self::Tag>, Allocation, Self)>
    where
        Self::Tag: Width,
    {
        room.allocate()
    }

    /// Ends the loan, and takes what it wants to keep. The tags may still have keys.
    fn take_back(self, _: &mut Tags<Self::Tag>, _: &mut Allocation) {}

    /// The bytes of heap that this value itself holds.
    fn allocation_size(&self) -> usize {
        0
    }
}

impl Lend for Allocator {
    type Tag = u32;
}

/// As [`Allocator`], for tags of any type.
#[derive(Debug, Default)]
pub struct Direct<G>(PhantomData<G>);

impl<G: Default> Lend for Direct<G> {
    type Tag = G;
}
