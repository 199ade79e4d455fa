//! Listing the present blocks.

use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use lazyblocks::blocks::{Block, End};
use lazyblocks::memory::prefetch;

use super::Tag;
use super::view::View;
use crate::key_table::{KeyTable, number};

/// A sort costs about as much as this many looks at a tag, for each block.
const SORT_COST: usize = 16;
/// How many blocks ahead to prefetch: about as many cache misses as a core can have under way.
pub(super) const LOOKAHEAD: usize = 16;

/// The present blocks of a [`BlockPool`](super::BlockPool), in the order of their positions. O(1) for each.
pub struct Runs<'a, T, G> {
    pub(super) pool: View<'a, T, G>,
    pub(super) positions: Range<usize>,
}

impl<'a, T: Copy, G: Tag> Iterator for Runs<'a, T, G> {
    type Item = Block<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Block<'a, T>> {
        let position = self.positions.next()?;
        if let Some(entries) = self.pool.contiguous() {
            self.positions = 0..0;
            return Some(Block { start: 0, entries });
        }
        Some(self.pool.block_at(position, self.pool.table.key(position)))
    }
}

/// The present blocks of a [`BlockPool`](super::BlockPool) in a range, ascending.
///
/// With k blocks present, a step scans the tags up to the next present block, or reads the list of
/// all k blocks if that is shorter. Once the scans have cost as much as a sort would, the iterator
/// allocates a copy of that list and sorts it. So one step is O(k log k) at worst, and so is the
/// whole.
pub struct Sorted<'a, T, G> {
    pool: View<'a, T, G>,
    /// The numbers of the blocks that are not passed yet, until `sorted` takes over.
    left: Range<usize>,
    looks: usize,
    sorted: Option<vec::IntoIter<G>>,
}

impl<'a, T: Copy, G: Tag> Sorted<'a, T, G> {
    pub(super) fn new(pool: View<'a, T, G>, left: Range<usize>) -> Self {
        Self { pool, left, looks: 0, sorted: None }
    }

    #[inline]
    fn advance(&mut self, end: End) -> Option<Block<'a, T>> {
        let block = match &mut self.sorted {
            Some(sorted) => number(end.next(sorted)?),
            None => self.search(end)?,
        };
        self.prefetch_beyond(block, end);
        Some(self.pool.block_at(self.pool.table.position_of(block)?, block))
    }

    /// Neighbouring blocks lie far apart in the pool, so the processor cannot foresee them.
    #[inline]
    fn prefetch_beyond(&self, block: usize, end: End) {
        let later = match end {
            End::Front => block.wrapping_add(LOOKAHEAD),
            End::Back => block.wrapping_sub(LOOKAHEAD),
        };
        if self.sorted.is_none()
            && self.left.contains(&later)
            && let Some(position) = self.pool.table.position_of(later)
        {
            prefetch(self.pool.block_at(position, later).entries.as_ptr());
        }
    }

    /// Takes from that `end` of `left` the absent blocks and the first present one.
    fn search(&mut self, end: End) -> Option<usize> {
        // Where blocks are dense, the next one is a few tags away.
        let owners = self.pool.table.owners();
        let patience = if self.pool.is_sorted() { 1 } else { owners.len() };
        for _ in 0..patience {
            let block = end.next(&mut self.left)?;
            if self.pool.table.position_of(block).is_some() {
                return Some(block);
            }
            self.looks += 1;
            if self.would_have_sorted() {
                break;
            }
        }

        let found = if self.pool.is_sorted() {
            let below = |block| owners.partition_point(|&owner| number(owner) < block);
            end.next(&mut owners[below(self.left.start)..below(self.left.end)].iter().copied())
        } else if self.would_have_sorted()
            && let Some(sorted) = self.sort_the_rest()
        {
            return end.next(sorted).map(number);
        } else {
            match end {
                End::Front => self.owners_left().min(),
                End::Back => self.owners_left().max(),
            }
        };
        let block = found.map(number);
        self.left = match (block, end) {
            (None, _) => 0..0,
            (Some(block), End::Front) => block + 1..self.left.end,
            (Some(block), End::Back) => self.left.start..block,
        };
        block
    }

    /// Whether the looks at tags have cost as much as a sort.
    fn would_have_sorted(&self) -> bool {
        self.looks / SORT_COST >= self.pool.table.owners().len()
    }

    fn owners_left(&self) -> impl Iterator<Item = G> {
        self.pool.table.owners().iter().copied().filter(|&owner| self.left.contains(&number(owner)))
    }

    /// `None` if the memory is refused. The search then goes on without it.
    fn sort_the_rest(&mut self) -> Option<&mut vec::IntoIter<G>> {
        let mut sorted = Vec::new();
        sorted.try_reserve_exact(self.pool.table.owners().len()).ok()?;
        sorted.extend(self.owners_left());
        sorted.sort_unstable();
        Some(self.sorted.insert(sorted.into_iter()))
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
        Self { pool: self.pool, positions: self.positions.clone() }
    }
}

impl<T, G: Clone> Clone for Sorted<'_, T, G> {
    fn clone(&self) -> Self {
        Self { left: self.left.clone(), sorted: self.sorted.clone(), ..*self }
    }
}

impl<T, G> fmt::Debug for Runs<'_, T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runs").field("positions", &self.positions).finish_non_exhaustive()
    }
}

impl<T, G> fmt::Debug for Sorted<'_, T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sorted").finish_non_exhaustive()
    }
}
