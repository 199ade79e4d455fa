//! Listing the present blocks.

use alloc::vec::{self, Vec};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use lazyblocks::blocks::{Block, End};

use super::view::{LOOKAHEAD, View, count_consecutive};
use super::{Tag, block_len};
use crate::key_table::number;

/// A sort costs about as much as this many looks at a tag, for each block.
const SORT_COST: usize = 16;
/// Reading a list of this many blocks at each step costs less than allocating a sorted copy.
const SHORT_LIST: usize = 16;
/// The most blocks that one step joins, which keeps a step O(1).
const LONGEST_RUN: usize = 512;

/// The present blocks of a [`BlockPool`](super::BlockPool), in the order of their positions.
/// Neighbours that were written one after the other mostly come as one run. O(1) for each run.
pub struct Runs<'a, T, G> {
    /// The numbers of the blocks that remain, and their cells.
    owners: &'a [G],
    cells: &'a [T],
    /// The length of the pool.
    len: usize,
    is_contiguous: bool,
    is_small: bool,
}

impl<'a, T, G: Tag> Runs<'a, T, G> {
    #[inline]
    pub(super) fn new(pool: View<'a, T, G>) -> Self {
        Self {
            owners: pool.table.owners(),
            cells: pool.used,
            len: pool.len,
            is_contiguous: pool.contiguous().is_some(),
            is_small: pool.is_small(),
        }
    }

    /// The start of a block some steps ahead, if it is worth prefetching.
    #[inline]
    pub(super) fn upcoming(&self) -> Option<usize> {
        if self.is_small {
            return None;
        }
        Some(number(*self.owners.get(LOOKAHEAD)?) * block_len::<T>())
    }

    /// Takes that many `blocks`, which are neighbours, from the front. A short last block comes
    /// with all its cells.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_run(&mut self, blocks: usize) -> Block<'a, T> {
        let start = number(self.owners[0]) * block_len::<T>();
        let (entries, rest) = self.cells.split_at(blocks * block_len::<T>());
        self.owners = &self.owners[blocks..];
        self.cells = rest;
        Block { start, entries }
    }
}

impl<'a, T: Copy, G: Tag> Iterator for Runs<'a, T, G> {
    type Item = Block<'a, T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Block<'a, T>> {
        let first = *self.owners.first()?;
        let is_alone = self.owners.get(1) != Some(&first.wrapping_add(G::ONE));
        if is_alone && number(first) < self.len / block_len::<T>() {
            return Some(self.take_run(1));
        }
        let blocks = match self.is_contiguous {
            true => self.owners.len(),
            false => count_consecutive(&self.owners[..self.owners.len().min(LONGEST_RUN)]),
        };
        let Block { start, entries } = self.take_run(blocks);
        Some(Block { start, entries: &entries[..entries.len().min(self.len - start)] })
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, end: End) -> Option<Block<'a, T>> {
        let block = if let Some(sorted) = &mut self.sorted {
            number(end.next(sorted)?)
        } else if self.pool.table.position_of(end.next(&mut self.left.clone())?).is_some() {
            end.next(&mut self.left)?
        } else {
            self.search(end)?
        };
        if !self.pool.is_small() && self.sorted.is_none() && self.left.len() >= LOOKAHEAD {
            self.pool.prefetch_beyond(block, end);
        }
        Some(self.pool.block_at(self.pool.table.position_of(block)?, block))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold_from<B>(mut self, end: End, init: B, mut fold: impl FnMut(B, Block<'a, T>) -> B) -> B {
        let (pool, mut folded) = (self.pool, init);
        let is_dense = self.left.len() / SORT_COST <= pool.table.count;
        let is_whole = self.left.end <= pool.len / block_len::<T>();
        if is_dense && is_whole && self.sorted.is_none() {
            // One look at each tag costs less than a sort, and each block has a constant length.
            let tags = pool.table.tags().get(self.left.clone()).unwrap_or_default();
            let mut tags = tags.iter().zip(self.left.clone());
            let is_small = pool.is_small();
            while let Some((&tag, block)) = end.next(&mut tags) {
                if !is_small {
                    pool.prefetch_beyond(block, end);
                }
                if let Some(entries) = pool.cells_at(pool.table.position_named(tag)) {
                    folded = fold(folded, Block { start: block * block_len::<T>(), entries });
                }
            }
            return folded;
        }
        while let Some(block) = self.advance(end) {
            folded = fold(folded, block);
        }
        folded
    }

    /// Finds the present block that is nearest to that `end` of `left`, and shortens `left` to start
    /// after it.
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
        } else if owners.len() > SHORT_LIST
            && self.would_have_sorted()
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, init: B, fold: F) -> B {
        self.fold_from(End::Front, init, fold)
    }
}

impl<T: Copy, G: Tag> DoubleEndedIterator for Sorted<'_, T, G> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.advance(End::Back)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rfold<B, F: FnMut(B, Self::Item) -> B>(self, init: B, fold: F) -> B {
        self.fold_from(End::Back, init, fold)
    }
}

impl<T: Copy, G: Tag> FusedIterator for Runs<'_, T, G> {}
impl<T: Copy, G: Tag> FusedIterator for Sorted<'_, T, G> {}

impl<T, G> Clone for Runs<'_, T, G> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<T, G: Clone> Clone for Sorted<'_, T, G> {
    fn clone(&self) -> Self {
        Self { left: self.left.clone(), sorted: self.sorted.clone(), ..*self }
    }
}

impl<T, G> fmt::Debug for Runs<'_, T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runs").field("blocks", &self.owners.len()).finish_non_exhaustive()
    }
}

impl<T, G> fmt::Debug for Sorted<'_, T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sorted").finish_non_exhaustive()
    }
}
