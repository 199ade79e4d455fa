//! The iterators over present blocks. Each borrows the blocks, which keeps its scans valid.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use lazyblocks::blocks::{Block, End};

use super::Blocks;
use super::scan::{Found, Scan, Step};
use crate::blocks::{Memory, Roots};

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The present blocks, ascending. O(1) for each, for each gray node and for each tree; a single
    /// step within a tree is O(t).
    pub fn present(&self) -> Present<'_, T, M, R> {
        self.sorted(0..self.len())
    }

    /// The present blocks in any order. O(1) for each, for each gray node and for each tree that
    /// [`Roots::used`] lists.
    pub fn present_unordered(&self) -> Present<'_, T, M, R> {
        // It is quicker to look at so few roots than to have the table list them.
        const FEW_TREES: usize = 8;
        let is_small = self.trees() <= FEW_TREES;
        let (entries, group) =
            if is_small { (0..self.len(), None) } else { (self.tail(), Some(0)) };
        Present { group, ..self.sorted(entries) }
    }

    /// As [`present`](Self::present), for the blocks that meet `entries`.
    #[inline]
    pub fn sorted(&self, entries: Range<usize>) -> Present<'_, T, M, R> {
        let left = self.blocks_of(entries);
        Present { blocks: self, left, front: Scan::NEW, back: Scan::NEW, group: None }
    }
}

impl<T: Copy + fmt::Debug, M: Memory<T>, R: Roots> fmt::Debug for Blocks<T, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.present().map(|block| (block.start, block.entries))).finish()
    }
}

/// The iterator that [`Blocks::present`] and its kin return.
pub struct Present<'a, T, M, R: Roots> {
    blocks: &'a Blocks<T, M, R>,
    /// The numbers of the blocks that remain of the range being searched.
    left: Range<usize>,
    front: Scan,
    back: Scan,
    /// The group of trees to search next, if the order is free.
    group: Option<usize>,
}

impl<'a, T: Copy, M: Memory<T>, R: Roots> Present<'a, T, M, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, end: End, step: Step) -> Option<Block<'a, T>> {
        let found = self.find(end, step)?;
        // SAFETY: a scan finds only present entries.
        let entries = unsafe { self.blocks.entries(found.positions()) };
        Some(Block { start: found.start, entries })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&mut self, end: End, step: Step) -> Option<Found> {
        loop {
            let scan = if end == End::Front { &mut self.front } else { &mut self.back };
            // SAFETY: both scans are renewed with `left`, and the blocks are borrowed.
            if let Some(found) = unsafe { self.blocks.take(&mut self.left, scan, end, step) } {
                return Some(found);
            }
            let group = self.group.take()?;
            let entries = self.blocks.entries_of(self.blocks.roots().used(group)?);
            *self = Self { group: Some(group + 1), ..self.blocks.sorted(entries) };
        }
    }
}

impl<'a, T: Copy, M: Memory<T>, R: Roots> Iterator for Present<'a, T, M, R> {
    type Item = Block<'a, T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Block<'a, T>> {
        self.advance(End::Front, Step::Block)
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> DoubleEndedIterator for Present<'_, T, M, R> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.advance(End::Back, Step::Block)
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> FusedIterator for Present<'_, T, M, R> {}

impl<T, M, R: Roots> Clone for Present<'_, T, M, R> {
    fn clone(&self) -> Self {
        Self {
            left: self.left.clone(),
            front: self.front.clone(),
            back: self.back.clone(),
            ..*self
        }
    }
}

impl<T, M, R: Roots> fmt::Debug for Present<'_, T, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Present").finish_non_exhaustive()
    }
}

/// As [`Blocks::present_unordered`], but neighbouring present blocks of one tree mostly come as
/// one run.
pub struct Runs<'a, T, M, R: Roots>(pub(in crate::blocks) Present<'a, T, M, R>);

impl<'a, T: Copy, M: Memory<T>, R: Roots> Iterator for Runs<'a, T, M, R> {
    type Item = Block<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Block<'a, T>> {
        self.0.advance(End::Front, Step::Run)
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> FusedIterator for Runs<'_, T, M, R> {}

impl<T, M, R: Roots> Clone for Runs<'_, T, M, R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T, M, R: Roots> fmt::Debug for Runs<'_, T, M, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runs").finish_non_exhaustive()
    }
}
