//! Changing many blocks at once.

use core::ops::Range;

use lazyblocks::blocks::{BlockStore, End};

use super::Blocks;
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{Memory, Roots};
use crate::{CellId, Color};

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// Makes absent the blocks that lie wholly in `entries`. O(t) for each tree that they touch;
    /// `RootTable` and `InlineRoots` skip the empty ones.
    ///
    /// ```
    /// let mut memory = [std::mem::MaybeUninit::<u64>::uninit(); 32];
    /// let mut blocks = lightpath::Blocks::new(&mut memory[..]);
    /// blocks.make_contiguous(&1);
    /// blocks.remove(3..20);
    /// assert!(blocks.present().map(|block| block.start).eq([0, 16, 24]));
    /// ```
    pub fn remove(&mut self, entries: Range<usize>) {
        if entries.start <= self.whole && entries.end >= self.len() {
            self.tail_present = false;
            self.forget_outermost();
        }
        let blocks = entries.start.div_ceil(Self::BLOCK_LEN)..entries.end / Self::BLOCK_LEN;
        let mut trees = self.trees_of(&blocks);
        while let Some(tree) = self.roots.nearest_used(trees.clone(), End::Front) {
            let leaves = self.leaves_among(tree, &blocks);
            self.edit(tree, |tree| tree.whiten_range(leaves));
            trees.start = tree + 1;
        }
    }

    /// Makes these blocks a copy of `source`, at the cost of `clear` and of iterating over it.
    ///
    /// # Panics
    /// If the lengths differ. Nothing changes then.
    #[track_caller]
    pub fn copy_from(&mut self, source: &Blocks<T, impl Memory<T>, impl Roots>) {
        assert_eq!(self.len(), source.len(), "the lengths of the blocks differ");
        self.clear();
        // Both have the same blocks, so each is overwritten whole and any value can fill it.
        if let Some(any) = source.runs().next() {
            self.copy_present(source, &any.entries[0]);
        }
    }

    /// Makes every block present, filling the absent ones with `value`, and returns all entries in
    /// order. O(1) for each tree and each block that was absent.
    pub fn make_contiguous(&mut self, value: &T) -> &mut [T] {
        for tree in 0..self.trees() {
            if self.roots.color(tree) != Color::Black {
                self.fill_tree(tree, value);
            }
        }
        self.fill_tail(value);
        // SAFETY: every root is black and the tail is present, so every entry is in its own place.
        unsafe { self.entries_mut(0..self.len()) }
    }

    /// Makes present the whole blocks `entries`, with `value` in every entry.
    pub(in crate::blocks) fn fill_blocks(&mut self, entries: Range<usize>, value: &T) {
        let blocks = self.whole_blocks_of(entries);
        for tree in self.trees_of(&blocks) {
            let leaves = self.leaves_among(tree, &blocks);
            self.edit(tree, |tree| {
                tree.blacken_anew(leaves, |cells, run, _| cells.fill(run, value))
            });
        }
    }

    /// Makes present the whole blocks from `start` on, with those `entries`.
    #[inline]
    pub(in crate::blocks) fn write_blocks(&mut self, start: usize, entries: &[T]) {
        let blocks = self.whole_blocks_of(start..start.saturating_add(entries.len()));
        // Recoloring a range of leaves costs about as much as recoloring this many one by one.
        let few = if R::Shape::FLAT { 1 } else { 8 };
        let is_whole_tree = blocks.len() == self.leaves();
        if blocks.len() > few || is_whole_tree {
            return self.write_run(blocks, entries);
        }
        for (block, entries) in blocks.zip(entries.chunks_exact(Self::BLOCK_LEN)) {
            self.write_block(block, entries);
        }
    }

    #[inline]
    fn write_block(&mut self, block: usize, entries: &[T]) {
        // Entries without a size are in no tree.
        let Some(place) = self.place_of(block * Self::BLOCK_LEN) else { return };
        self.edit(place.tree, |engine| {
            let CellId(cell) = engine.blacken(place.leaf).cell;
            engine.store_mut().copy_from(cell..cell + 1, entries);
        });
    }

    #[inline]
    fn write_run(&mut self, blocks: Range<usize>, entries: &[T]) {
        let start = blocks.start * Self::BLOCK_LEN;
        for tree in self.trees_of(&blocks) {
            let leaves = self.leaves_among(tree, &blocks);
            self.edit(tree, |engine| {
                engine.blacken_anew(leaves, |cells, run, leaf| {
                    cells.copy_from(run, &entries[Self::start(tree, leaf) - start..]);
                });
            });
        }
    }

    /// The numbers of the blocks of `entries`, which must be whole and in bounds. This is checked
    /// first, since a panic halfway through an edit would leave black leaves unfilled.
    #[inline]
    fn whole_blocks_of(&self, entries: Range<usize>) -> Range<usize> {
        let is_whole = entries.start.is_multiple_of(Self::BLOCK_LEN)
            && entries.end.is_multiple_of(Self::BLOCK_LEN);
        let is_valid = entries.is_empty() || is_whole && entries.end <= self.len();
        assert!(is_valid, "the entries are not whole blocks in bounds");
        self.blocks_of(entries)
    }

    #[inline(never)]
    fn fill_tree(&mut self, tree: usize, value: &T) {
        self.edit(tree, |tree| tree.blacken_all(|cells, run| cells.fill(run, value)));
    }
}
