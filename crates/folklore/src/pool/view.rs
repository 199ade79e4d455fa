//! What listing needs of a pool. It does not name the pool's source, so neither do the iterators.

use core::ops::Range;

use lazyblocks::blocks::Block;

use super::{Tag, block_len};
use crate::tags::Tags;

pub(super) struct View<'a, T, G> {
    pub(super) table: &'a Tags<G>,
    /// The entries of the positions in use.
    pub(super) used: &'a [T],
    pub(super) len: usize,
    /// The owners of this many first positions are known to ascend.
    pub(super) ascending: usize,
}

impl<'a, T, G: Tag> View<'a, T, G> {
    /// Whether the owners of all positions in use are known to ascend.
    #[inline]
    pub(super) fn is_sorted(self) -> bool {
        self.ascending == self.table.count
    }

    /// All entries, if every block is known to be present at the position of its own number.
    #[inline]
    pub(super) fn contiguous(self) -> Option<&'a [T]> {
        if self.ascending * block_len::<T>() < self.len {
            return None;
        }
        Some(&self.used[..self.len])
    }

    /// The offsets in the pool of the entries from `index` to the end of its block, which is at
    /// `position`.
    #[inline]
    pub(super) fn offsets(self, position: usize, index: usize) -> Range<usize> {
        let skipped = index % block_len::<T>();
        let first = position * block_len::<T>() + skipped;
        first..first + (block_len::<T>() - skipped).min(self.len - index)
    }

    #[inline]
    pub(super) fn block_at(self, position: usize, block: usize) -> Block<'a, T> {
        let start = block * block_len::<T>();
        Block { start, entries: &self.used[self.offsets(position, start)] }
    }
}

impl<T, G> Clone for View<'_, T, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, G> Copy for View<'_, T, G> {}
