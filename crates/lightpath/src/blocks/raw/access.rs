//! Reading and writing one entry. The common cases are inlined, and all others share one call.

use super::{Blocks, Place};
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{Memory, Roots, Stretch, prefetch};
use crate::node::Node;
use crate::{Color, Shape};

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The entry at `index`, or `absent` if its block is; `None` if it is out of bounds. O(t).
    #[inline(always)]
    pub fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        if index >= self.whole {
            return self.entry_or_slowly(index, absent);
        }
        let Place { tree, leaf } = Self::place(index);
        let root = self.roots.color(tree);
        if root != Color::Black {
            if root == Color::White {
                return Some(absent);
            }
            // SAFETY: the tree has a whole block, and this is its root.
            let landing = unsafe { self.tree_with_root(tree, root) }.descend(leaf);
            if !landing.black {
                return Some(absent);
            }
            if leaf == landing.top.first {
                return self.entry_or_slowly(index, absent);
            }
        }
        // SAFETY: the index is in bounds, and a black leaf that is no historian is in its own cell.
        Some(unsafe { self.memory.entries().get_unchecked(index).assume_init_ref() })
    }

    /// The entry at `index`; `None` if it is out of bounds. If its block is absent, it is made
    /// present first, with `value` in every entry. O(t).
    ///
    /// If [`Roots::color_unless_busy`] calls the tree busy, all its absent blocks are filled.
    #[inline(always)]
    pub fn entry_or_fill(&mut self, index: usize, value: &T) -> Option<&mut T> {
        if index >= self.whole || !self.open_in_place(Self::place(index), value) {
            return self.entry_mut_slowly(index, value);
        }
        // SAFETY: the index is in bounds, and its block is present in its own cell.
        Some(unsafe { self.memory.entries_mut().get_unchecked_mut(index).assume_init_mut() })
    }

    /// Hints that the entry at `index`, which may be any number, is needed soon. O(1). It has an
    /// effect on x86-64 only.
    #[inline]
    pub fn prefetch(&self, index: usize) {
        let entries = self.memory.entries().as_ptr();
        prefetch::line(entries.wrapping_add(index));
        // The historians of the two lowest levels; those above are few, and likely cached.
        let shape = R::Shape::tree(&self.plan, 0);
        for height in [1, 2].map(|height| shape.height().min(height)) {
            let historian = Node::above(&shape, index / Self::BLOCK_LEN, height).first;
            prefetch::line(entries.wrapping_add(historian * Self::BLOCK_LEN));
        }
    }

    /// The common cases of a write. If it returns `true`, the block is present in its own cell.
    #[inline(always)]
    fn open_in_place(&mut self, Place { tree, leaf }: Place, value: &T) -> bool {
        let Some(root) = self.roots.color_unless_busy(tree) else {
            self.flood(tree, value);
            return true;
        };
        if root == Color::Black {
            return true;
        }
        // SAFETY: the tree has a whole block and this is its root, which is stored if it changes.
        let mut engine = unsafe { self.tree_mut_with_root(tree, root) };
        let blackened = if root == Color::White {
            leaf != 0 && engine.blacken_first(leaf).is_some()
        } else {
            let landing = engine.descend(leaf);
            if landing.black {
                return leaf != landing.top.first;
            }
            engine.blacken_in_place(leaf, landing)
        };
        if blackened {
            // SAFETY: the leaf is one of this tree.
            unsafe { engine.store_mut().fill(leaf..leaf + 1, *value) };
            if root == Color::White {
                self.roots.set_color(tree, Color::Gray);
            }
        }
        blackened
    }

    #[cold]
    #[inline(never)]
    fn entry_or_slowly<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        (index < self.len()).then(|| match self.stretch(index) {
            Stretch::Present(entries) => &entries[0],
            Stretch::Absent(_) => absent,
        })
    }

    #[cold]
    #[inline(never)]
    fn entry_mut_slowly(&mut self, index: usize, value: &T) -> Option<&mut T> {
        let position = (index < self.len()).then(|| self.make_present(index, value))?;
        // SAFETY: the position is in a black leaf's cell or the present tail.
        Some(unsafe { self.memory.entries_mut()[position].assume_init_mut() })
    }
}
