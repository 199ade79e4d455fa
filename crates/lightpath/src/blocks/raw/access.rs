//! Reading and writing one entry.
//!
//! The common cases are inlined. The calls for the others get a copy of the tree and never the
//! handle, so the compiler can keep the handle in registers across a caller's loop.

use wordram::blocks::{Opened, Reach};
use wordram::memory::{fill, prefetch};

use super::{Blocks, ExclusiveTree, Place, SharedTree};
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{FLOOD_BYTES, Memory, Roots};
use crate::node::Node;
use crate::{Blackened, CellId, Color, Shape, Store};

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The entry at `index`, or `absent` if its block is; `None` if it is out of bounds. O(t).
    #[inline(always)]
    pub fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        let mut position = index;
        if index >= self.whole {
            rarely();
            if index >= self.len() || !self.tail_present {
                return (index < self.len()).then_some(absent);
            }
        } else {
            let Place { tree, leaf } = Self::place(index);
            let root = self.roots.color(tree);
            if root != Color::Black {
                if root == Color::White {
                    return Some(absent);
                }
                // SAFETY: the tree has a whole block, and this is its root.
                let engine = unsafe { self.tree_with_root(tree, root) };
                let landing = engine.descend(leaf);
                if !landing.black {
                    return Some(absent);
                }
                if leaf == landing.top.first {
                    position = Self::position(tree, proxy::<T, R>(engine, landing.top), index);
                }
            }
        }
        // SAFETY: the position is in a black leaf's cell or the present tail.
        Some(unsafe { self.memory.entries().get_unchecked(position).assume_init_ref() })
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
        let (position, fresh) = if index < self.whole {
            self.open_leaf(index, value, reach)
        } else {
            rarely();
            let fresh = (index < self.len()).then_some(!self.tail_present)?;
            self.fill_tail(value);
            (index, fresh)
        };
        // SAFETY: the position is in a black leaf's cell or the present tail.
        let entry =
            unsafe { self.memory.entries_mut().get_unchecked_mut(position).assume_init_mut() };
        Some(Opened { entry, fresh })
    }

    /// Makes present the whole block with the entry at `index`. Returns where that entry is, and
    /// whether the block was absent.
    #[inline(always)]
    fn open_leaf(&mut self, index: usize, value: &T, reach: Reach) -> (usize, bool) {
        let Place { tree, leaf } = Self::place(index);
        let root = self.roots.color(tree);
        if root == Color::Black {
            return (index, false);
        }
        // SAFETY: the tree has a whole block and this is its root, which is stored if it changes.
        let mut engine = unsafe { self.tree_mut_with_root(tree, root) };
        if root == Color::Gray {
            let landing = engine.descend(leaf);
            if landing.black && leaf != landing.top.first {
                return (index, false);
            }
            if let Some(word) = engine.blacken_in_place(leaf, landing) {
                // SAFETY: the leaf is one of this tree.
                unsafe { self.fill_cell(tree, CellId(leaf), value) };
                if reach == Reach::Neighbours && self.count_toward_flood(tree, word) {
                    // SAFETY: as above.
                    let engine = unsafe { self.tree_mut_with_root(tree, root) };
                    let root = flood::<T, R>(engine, leaf, value);
                    self.roots.set_color(tree, root);
                }
                return (index, true);
            }
        } else if R::Shape::FLAT && leaf != 0 && engine.blacken_first(leaf).is_some() {
            // SAFETY: the leaf is one of this tree.
            unsafe { self.fill_cell(tree, CellId(leaf), value) };
            self.roots.set_color(tree, Color::Gray);
            return (index, true);
        }
        let (Blackened { cell, fresh }, new_root) = blacken::<T, R>(engine, leaf);
        if fresh {
            // SAFETY: the engine names a cell of this tree.
            unsafe { self.fill_cell(tree, cell, value) };
        }
        if new_root != root {
            self.roots.set_color(tree, new_root);
        }
        (Self::position(tree, cell, index), fresh)
    }

    /// The rule for floods: a parent of leaves is filled whole once so many of them are black that
    /// the descents cost more than the filling would, unless that would touch too many bytes.
    ///
    /// `word` is the part of its history with the leaf that just turned black.
    #[inline(always)]
    fn count_toward_flood(&mut self, tree: usize, word: u64) -> bool {
        let shape = R::Shape::tree(&self.plan, 0, Self::span_log2());
        if size_of::<T>() * Self::BLOCK_LEN > FLOOD_BYTES >> shape.bottom_degree_log2() {
            return false;
        }
        let black =
            if R::Shape::FLAT { self.roots.count_fresh(tree).into() } else { word.count_ones() };
        black >= R::Shape::BUSY
    }

    /// # Safety
    /// `cell` must be one of that tree.
    #[inline(always)]
    unsafe fn fill_cell(&mut self, tree: usize, cell: CellId, value: &T) {
        let start = Self::start(tree, cell.0);
        // SAFETY: the tree has a whole block for each cell.
        fill(
            unsafe { self.memory.entries_mut().get_unchecked_mut(start..start + Self::BLOCK_LEN) },
            value,
        );
        self.forget_outermost();
    }
}

/// Tells the compiler that the branch with this call is seldom taken.
#[cold]
#[inline(always)]
fn rarely() {}

#[cold]
#[inline(never)]
fn proxy<T, R: Roots>(tree: SharedTree<'_, T, R>, top: Node) -> CellId {
    CellId(tree.proxy(top))
}

/// Also returns the root's new color.
#[inline(never)]
fn blacken<T, R: Roots>(mut tree: ExclusiveTree<'_, T, R>, leaf: usize) -> (Blackened, Color) {
    (tree.blacken(leaf), tree.store().root())
}

/// Returns the root's new color. `leaf`, which is no historian, stays in its own cell.
#[cold]
#[inline(never)]
fn flood<T: Copy, R: Roots>(mut tree: ExclusiveTree<'_, T, R>, leaf: usize, value: &T) -> Color {
    // SAFETY: the engine names cells of this tree.
    tree.blacken_siblings(leaf, |cells, run| unsafe { cells.fill(run, value) });
    tree.store().root()
}
