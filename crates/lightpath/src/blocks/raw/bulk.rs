//! Changing many blocks at once.

use core::ops::Range;

use wordram::blocks::BlockStore;

use super::Blocks;
use crate::Color;
use crate::blocks::{Memory, Roots};

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// Makes absent the blocks that lie wholly in `entries`. O(t) for each tree that they touch.
    ///
    /// ```
    /// let mut memory = [std::mem::MaybeUninit::<u64>::uninit(); 32];
    /// let mut blocks = lightpath::Blocks::new(&mut memory[..]);
    /// blocks.fill_absent(1);
    /// blocks.remove(3..20);
    /// assert!(blocks.present().map(|block| block.start).eq([0, 16, 24]));
    /// ```
    pub fn remove(&mut self, entries: Range<usize>) {
        if entries.start <= self.whole && entries.end >= self.len() {
            self.tail_present = false;
            self.forget_outermost();
        }
        let end = entries.end.min(self.whole) / Self::BLOCK_LEN * Self::BLOCK_LEN;
        let start = entries.start.min(end).next_multiple_of(Self::BLOCK_LEN);
        for (tree, leaves) in Self::split(start..end) {
            if self.roots.color(tree) != Color::White {
                self.edit(tree, |tree| tree.whiten_range(leaves));
            }
        }
    }

    /// Makes every block present, filling the absent ones with `value`, and returns all entries in
    /// order. O(1) for each tree and each block that was absent.
    pub fn fill_absent(&mut self, value: T) -> &mut [T] {
        self.fill_all(&value)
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

    pub(in crate::blocks) fn fill_all(&mut self, value: &T) -> &mut [T] {
        for tree in 0..Self::trees_for(self.len()) {
            if self.roots.color(tree) != Color::Black {
                self.fill_tree(tree, value);
            }
        }
        self.fill_tail(value);
        // SAFETY: every root is black and the tail is present, so every entry is in its own place.
        unsafe { self.entries_mut(0..self.len()) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn fill_tree(&mut self, tree: usize, value: &T) {
        // SAFETY: the engine names white leaves of this tree.
        self.edit(tree, |tree| tree.blacken_all(|cells, run| unsafe { cells.fill(run, value) }));
    }
}
