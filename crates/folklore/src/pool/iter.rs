//! Listing the present blocks.

use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use wordram::blocks::{Block, End};

use super::{BlockPool, Tag};

/// A sort costs about as much as this many looks at a tag, for each block.
const SORT_COST: usize = 16;

/// The present blocks of a [`BlockPool`], in the order of their slots. O(1) for each.
pub struct Runs<'a, T, G> {
    pub(super) pool: &'a BlockPool<T, G>,
    pub(super) slots: Range<usize>,
}

impl<'a, T: Copy, G: Tag> Iterator for Runs<'a, T, G> {
    type Item = Block<'a, T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Block<'a, T>> {
        let slot = self.slots.next()?;
        if let Some(entries) = self.pool.contiguous() {
            self.slots = 0..0;
            return Some(Block { start: 0, entries });
        }
        Some(self.pool.block_in(slot, self.pool.owners()[slot].low_u64() as usize))
    }
}

/// The present blocks of a [`BlockPool`] in a range, ascending.
///
/// With k blocks present, a step reads the tags up to the next one, or all k owners if those are
/// fewer. Once that has cost as much as a sort would, it allocates k tags and sorts them. So one
/// step is O(k log k) at worst, and so is the whole.
pub struct Sorted<'a, T, G> {
    pool: &'a BlockPool<T, G>,
    /// The numbers of the blocks that are not passed yet, until `sorted` takes over.
    left: Range<usize>,
    looks: usize,
    sorted: Option<vec::IntoIter<G>>,
}

impl<'a, T: Copy, G: Tag> Sorted<'a, T, G> {
    pub(super) fn new(pool: &'a BlockPool<T, G>, left: Range<usize>) -> Self {
        Self { pool, left, looks: 0, sorted: None }
    }

    #[inline]
    fn advance(&mut self, end: End) -> Option<Block<'a, T>> {
        let block = match &mut self.sorted {
            Some(sorted) => end.next(sorted)?.low_u64() as usize,
            None => self.search(end)?,
        };
        Some(self.pool.block_in(self.pool.slot_of(block)?, block))
    }

    fn search(&mut self, end: End) -> Option<usize> {
        let owners = self.pool.owners();
        for _ in 0..owners.len() {
            let block = end.next(&mut self.left)?;
            if self.pool.slot_of(block).is_some() {
                return Some(block);
            }
            self.looks += 1;
            if self.looks / SORT_COST >= owners.len() {
                break;
            }
        }
        let left = self.left.clone();
        let ahead =
            owners.iter().copied().filter(|owner| left.contains(&(owner.low_u64() as usize)));
        let mut sorted = Vec::new();
        // If the memory is refused, the search goes on without it.
        if self.looks / SORT_COST >= owners.len() && sorted.try_reserve_exact(owners.len()).is_ok()
        {
            sorted.extend(ahead);
            sorted.sort_unstable();
            return Some(end.next(self.sorted.insert(sorted.into_iter()))?.low_u64() as usize);
        }
        let found = if end == End::Front { ahead.min() } else { ahead.max() };
        let block = found.map(|owner| owner.low_u64() as usize);
        self.left = match (block, end) {
            (None, _) => 0..0,
            (Some(block), End::Front) => block + 1..left.end,
            (Some(block), End::Back) => left.start..block,
        };
        block
    }
}

impl<'a, T: Copy, G: Tag> Iterator for Sorted<'a, T, G> {
    type Item = Block<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Block<'a, T>> {
        self.advance(End::Front)
    }
}

impl<T: Copy, G: Tag> DoubleEndedIterator for Sorted<'_, T, G> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.advance(End::Back)
    }
}

impl<T: Copy, G: Tag> FusedIterator for Runs<'_, T, G> {}
impl<T: Copy, G: Tag> FusedIterator for Sorted<'_, T, G> {}

impl<T, G> Clone for Runs<'_, T, G> {
    fn clone(&self) -> Self {
        Self { pool: self.pool, slots: self.slots.clone() }
    }
}

impl<T, G: Clone> Clone for Sorted<'_, T, G> {
    fn clone(&self) -> Self {
        Self { left: self.left.clone(), sorted: self.sorted.clone(), ..*self }
    }
}

impl<T, G> fmt::Debug for Runs<'_, T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runs").field("slots", &self.slots).finish_non_exhaustive()
    }
}

impl<T, G> fmt::Debug for Sorted<'_, T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sorted").finish_non_exhaustive()
    }
}
