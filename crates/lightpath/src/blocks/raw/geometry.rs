//! Which tree and which cell an entry belongs to. It is all arithmetic.

use core::ops::Range;

use super::Blocks;
use crate::CellId;
use crate::blocks::roots::is_large;
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{Memory, Roots};

/// An entry of a whole block, and that block's place in the forest.
///
/// Only `place_of` makes one. So until a resize, holding one proves that its tree has a root and
/// that its entry is in bounds.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) index: usize,
    pub(super) tree: usize,
    pub(super) leaf: usize,
}

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// `None` for an entry of the tail, and out of bounds.
    #[inline]
    pub(super) fn place_of(&self, index: usize) -> Option<Place> {
        if index >= self.whole {
            return None;
        }
        let block = index / Self::BLOCK_LEN;
        Some(Place { index, tree: block >> Self::span_log2(), leaf: block % Self::span() })
    }

    /// The logarithm of the leaves in a complete tree.
    #[inline]
    pub(super) fn span_log2() -> u32 {
        let isolated = R::Shape::FLAT && is_large::<T>();
        if isolated { 0 } else { R::Shape::SPAN_LOG2 }
    }

    #[inline]
    pub(super) fn span() -> usize {
        1 << Self::span_log2()
    }

    #[inline]
    pub(super) fn shape_of(&self, tree: usize) -> R::Shape {
        R::Shape::tree(&self.plan, tree, Self::span_log2())
    }

    /// The number of leaves in all trees.
    #[inline]
    pub(super) fn leaves(&self) -> usize {
        self.whole / Self::BLOCK_LEN
    }

    #[inline]
    pub(super) fn trees(&self) -> usize {
        self.leaves().div_ceil(Self::span())
    }

    pub(super) fn whole_blocks(len: usize) -> usize {
        if size_of::<T>() == 0 { 0 } else { len / Self::BLOCK_LEN }
    }

    /// The entries of the short last block.
    pub(super) fn tail(&self) -> Range<usize> {
        self.whole..self.len()
    }

    /// The first entry of a cell.
    #[inline]
    pub(super) fn start(tree: usize, cell: usize) -> usize {
        ((tree << Self::span_log2()) + cell) * Self::BLOCK_LEN
    }

    /// Where the entry at `place` lies if its block is in `cell`.
    #[inline]
    pub(super) fn position(place: Place, cell: CellId) -> usize {
        Self::start(place.tree, cell.0) + place.index % Self::BLOCK_LEN
    }

    /// The numbers of the blocks that meet `entries`.
    #[inline]
    pub(super) fn blocks_of(&self, entries: Range<usize>) -> Range<usize> {
        let end = entries.end.min(self.len());
        if entries.start >= end {
            return 0..0;
        }
        entries.start / Self::BLOCK_LEN..end.div_ceil(Self::BLOCK_LEN)
    }

    /// The trees that have one of `blocks`.
    #[inline]
    pub(super) fn trees_of(&self, blocks: &Range<usize>) -> Range<usize> {
        let end = blocks.end.min(self.leaves());
        if blocks.start >= end {
            return 0..0;
        }
        blocks.start >> Self::span_log2()..end.div_ceil(Self::span())
    }

    /// The leaves of `tree` that are among `blocks`, which meet it.
    #[inline]
    pub(super) fn leaves_among(&self, tree: usize, blocks: &Range<usize>) -> Range<usize> {
        let first = tree << Self::span_log2();
        let end = blocks.end.min(self.leaves());
        blocks.start.saturating_sub(first)..(end - first).min(Self::span())
    }

    /// The entries in whole blocks of `trees`, which may be any.
    pub(super) fn entries_of(&self, trees: Range<usize>) -> Range<usize> {
        let start = |tree| if tree < self.trees() { Self::start(tree, 0) } else { self.whole };
        start(trees.start)..start(trees.end)
    }
}
