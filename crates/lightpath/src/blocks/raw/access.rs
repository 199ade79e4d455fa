//! Reading and writing one entry.
//!
//! Only the commonest cases are inlined, so that a caller's own small accessors can be inlined too.

use wordram::blocks::{Opened, Reach, Stretch};
use wordram::memory::prefetch;
use wordram::rarely;

use super::{Blocks, Place};
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{FLOOD_BYTES, Memory, Root, Roots};
use crate::node::Node;
use crate::{Blackened, CellId, Color, Shape};

/// The black leaves, of 64, at which their parent in a compact tree is flooded.
const BUSY_SIBLINGS: u32 = 12;

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The entry at `index`, or `absent` if its block is; `None` if it is out of bounds. O(t).
    #[inline(always)]
    pub fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        let any = || (index < self.len()).then(|| self.find_any(index, absent));
        self.find_quickly(index, absent).or_else(any)
    }

    /// `None` for an entry of a historian or of the tail, and out of bounds.
    #[inline(always)]
    pub(in crate::blocks) fn find_quickly<'a>(
        &'a self,
        index: usize,
        absent: &'a T,
    ) -> Option<&'a T> {
        if index >= self.whole {
            return None;
        }
        let Place { tree, leaf } = Self::place(index);
        // SAFETY: the entry is in a whole block, so its tree has a root. The value of a black leaf
        // that is no historian lies in its own cell.
        unsafe {
            let (root, entry) = (self.roots.root(tree), self.memory.entries().as_ptr().add(index));
            let present = if root.is_gray() {
                let landing = self.tree_with_root(tree, Color::Gray).descend(leaf);
                if leaf == landing.top.first {
                    return None;
                }
                landing.black
            } else {
                root != Root::WHITE
            };
            Some(if present { (*entry).assume_init_ref() } else { absent })
        }
    }

    /// Panics if `index` is out of bounds.
    #[cold]
    #[inline(never)]
    #[track_caller]
    pub(in crate::blocks) fn find_any<'a>(&'a self, index: usize, absent: &'a T) -> &'a T {
        match self.stretch(index) {
            Stretch::Present(entries) => &entries[0],
            Stretch::Absent(_) => absent,
        }
    }

    /// The entry at `index`; `None` if it is out of bounds. If its block is absent, it is made
    /// present first, with `value` in every entry. O(t).
    ///
    /// If [`Roots::color_unless_busy`] calls the tree busy, all its absent blocks are filled.
    #[inline(always)]
    pub fn entry_or_fill(&mut self, index: usize, value: &T) -> Option<&mut T> {
        let tree = Self::place(index).tree;
        if index < self.whole && self.roots.color_unless_busy(tree).is_none() {
            self.fill_tree(tree, value);
        }
        Some(self.open_entry(index, value, Reach::Block)?.entry)
    }

    /// Hints that the entry at `index`, which may be any number, is needed soon. O(1). It has an
    /// effect on x86-64 only.
    #[inline]
    pub fn prefetch(&self, index: usize) {
        let entries = self.memory.entries().as_ptr();
        prefetch(entries.wrapping_add(index));
        // The historians of the two lowest levels; those above are few, and likely cached.
        let shape = R::Shape::tree(&self.plan, 0, Self::span_log2());
        for height in [1, 2].map(|height| shape.height().min(height)) {
            let historian = Node::above(&shape, index / Self::BLOCK_LEN, height).first;
            prefetch(entries.wrapping_add(historian * Self::BLOCK_LEN));
        }
    }

    #[inline(always)]
    pub(in crate::blocks) fn open_entry(
        &mut self,
        index: usize,
        value: &T,
        reach: Reach,
    ) -> Option<Opened<'_, T>> {
        if index >= self.whole {
            rarely();
            // SAFETY: the index is in bounds.
            return (index < self.len()).then(|| unsafe { self.open_any(index, value) });
        }
        let Place { tree, leaf } = Self::place(index);
        // SAFETY: the tree has a whole block, so it has a root, and stays gray if it is. An entry
        // of a black leaf that is no historian lies in its own place.
        unsafe {
            let root = self.roots.root(tree);
            if root == Root::BLACK {
                return Some(self.opened(index, false));
            } else if root == Root::WHITE {
                return Some(self.open_white_tree(index, value));
            }
            let mut engine = self.tree_mut_with_root(tree, Color::Gray);
            let landing = engine.descend(leaf);
            if leaf == landing.top.first {
                rarely();
                return Some(self.open_any(index, value));
            } else if landing.black {
                return Some(self.opened(index, false));
            }
            let Some(word) = engine.blacken_in_place(leaf, landing) else {
                rarely();
                return Some(self.open_any(index, value));
            };
            engine.store_mut().fill(leaf..leaf + 1, value);
            self.forget_outermost();
            // A flood follows once so many siblings are black that descents cost more than it does.
            if self.may_flood(reach) {
                match root.counted().filter(|_| R::Shape::FLAT || word.count_ones() < BUSY_SIBLINGS)
                {
                    Some(root) => self.roots.count_fresh(tree, root),
                    None => self.flood(index, value),
                }
            }
            Some(self.opened(index, true))
        }
    }

    /// `open_entry` for the first write to a tree.
    ///
    /// # Safety
    /// The entry must be in a whole block, of a white tree.
    #[inline(always)]
    unsafe fn open_white_tree(&mut self, index: usize, value: &T) -> Opened<'_, T> {
        let Place { tree, leaf } = Self::place(index);
        // SAFETY: the tree has a whole block, and its new root is stored.
        unsafe {
            let mut engine = self.tree_mut_with_root(tree, Color::White);
            if !R::Shape::FLAT || leaf == 0 || engine.blacken_first(leaf).is_none() {
                rarely();
                return self.open_any(index, value);
            }
            engine.store_mut().fill(leaf..leaf + 1, value);
            self.set_root(tree, Color::Gray);
            self.opened(index, true)
        }
    }

    /// `open_entry` for any entry.
    ///
    /// # Safety
    /// It must be in bounds.
    #[inline(never)]
    unsafe fn open_any(&mut self, index: usize, value: &T) -> Opened<'_, T> {
        let (mut position, mut fresh) = (index, !self.tail_present);
        if index >= self.whole {
            self.fill_tail(value);
        } else {
            let Place { tree, leaf } = Self::place(index);
            let blackened = self.edit(tree, |engine| {
                let blackened @ Blackened { cell: CellId(cell), fresh } = engine.blacken(leaf);
                if fresh {
                    // SAFETY: the engine names a cell of this tree.
                    unsafe { engine.store_mut().fill(cell..cell + 1, value) };
                }
                blackened
            });
            (position, fresh) = (Self::position(tree, blackened.cell, index), blackened.fresh);
        }
        // SAFETY: the position is in the leaf's cell, which is filled, or in the present tail.
        unsafe { self.opened(position, fresh) }
    }

    /// # Safety
    /// The `position` must be in a black leaf's cell or the present tail.
    #[inline(always)]
    unsafe fn opened(&mut self, position: usize, fresh: bool) -> Opened<'_, T> {
        // SAFETY: those hold valid `T`s.
        let entry =
            unsafe { self.memory.entries_mut().get_unchecked_mut(position).assume_init_mut() };
        Opened { entry, fresh }
    }

    /// Whether a parent of leaves may be filled whole: not if that would touch too many bytes.
    #[inline(always)]
    fn may_flood(&self, reach: Reach) -> bool {
        let shape = R::Shape::tree(&self.plan, 0, Self::span_log2());
        let small = size_of::<T>() * Self::BLOCK_LEN <= FLOOD_BYTES >> shape.bottom_degree_log2();
        small && reach == Reach::Neighbours
    }

    /// Fills the absent siblings of the block with the entry at `index`. That block stays put if it
    /// is no historian.
    #[cold]
    #[inline(never)]
    fn flood(&mut self, index: usize, value: &T) {
        let Place { tree, leaf } = Self::place(index);
        self.edit(tree, |engine| {
            // SAFETY: the engine names cells of this tree.
            engine.blacken_siblings(leaf, |cells, run| unsafe { cells.fill(run, value) });
        });
    }
}
