//! The public recolorings. `leaf` does those of one leaf, and `paint` those of a range.

use core::ops::Range;

use super::Tree;
use crate::node::{Node, rank};
use crate::{CellId, Color, Shape, StoreMut};

/// What [`Tree::blacken`] returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blackened {
    /// Where the leaf's value belongs.
    pub cell: CellId,
    /// Whether the leaf was white, so that the cell awaits its value.
    pub fresh: bool,
}

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Makes `leaf` black, and says where its value belongs until the next recoloring. O(t).
    ///
    /// It is for a store of your own. On a [`WordStore`](crate::WordStore), use
    /// [`insert`](Self::insert).
    ///
    /// # Panics
    /// If the tree has no such leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn blacken(&mut self, leaf: usize) -> Blackened {
        self.assert_leaf(leaf);
        let cell = match self.store.root() {
            Color::Black => return Blackened { cell: CellId(leaf), fresh: false },
            Color::White => {
                self.blacken_first(leaf).unwrap_or_else(|| self.blacken_by_painting(leaf))
            }
            Color::Gray => {
                let landing = self.descend(leaf);
                if landing.black {
                    return Blackened { cell: self.cell_of(leaf, landing.top), fresh: false };
                }
                self.blacken_leaf(leaf, landing)
            }
        };
        Blackened { cell, fresh: true }
    }

    #[inline(never)]
    fn blacken_by_painting(&mut self, leaf: usize) -> CellId {
        self.paint_black(leaf..leaf + 1);
        self.cell_of_blackened(leaf)
    }

    #[inline]
    pub(super) fn cell_of_blackened(&self, leaf: usize) -> CellId {
        // Only a leftmost child can be a historian.
        if rank(&self.shape, leaf, 1) > 0 {
            return CellId(leaf);
        }
        self.locate(leaf).expect("damaged tree: a blackened leaf is white")
    }

    /// Blackens `leaves` and forgets any values of theirs. Their cells await new ones.
    #[inline]
    pub(super) fn paint_black(&mut self, leaves: Range<usize>) {
        if self.store.root() == Color::White && self.is_partial() {
            // The padding is painted only now, to keep `reset` constant-time.
            let end = Node::root(&self.shape).leaves(&self.shape).end;
            self.paint(self.shape.leaves()..end, Color::Black);
        }
        self.paint(leaves, Color::Black);
    }

    /// Makes `leaf` white and forgets its value. O(t).
    ///
    /// # Panics
    /// If the tree has no such leaf.
    #[track_caller]
    pub fn whiten(&mut self, leaf: usize) {
        self.assert_leaf(leaf);
        let lowest_gray = match self.store.root() {
            Color::White => return,
            Color::Black if self.shape.leaves() == 1 => return self.reset(),
            Color::Black => {
                self.whiten_first(leaf);
                1
            }
            Color::Gray => match self.descend(leaf) {
                landing if landing.black => self.whiten_leaf(leaf, landing),
                _ => return,
            },
        };
        // A gray node has a black leaf. If the node has no padding, then a real leaf is still black.
        let kept = Node::above(&self.shape, leaf, lowest_gray.min(self.shape.height()));
        if kept.leaves(&self.shape).end > self.shape.leaves() {
            self.reset_if_only_padding();
        }
    }

    /// Makes all of `leaves` white and forgets their values. O(t), however many they are.
    ///
    /// # Panics
    /// If the range is reversed or ends past the last leaf. Nothing changes then.
    #[track_caller]
    pub fn whiten_range(&mut self, leaves: Range<usize>) {
        self.assert_leaves(&leaves);
        if leaves.is_empty() || self.store.root() == Color::White {
            return;
        }
        if leaves.len() == 1 {
            return self.whiten(leaves.start);
        }
        self.paint(leaves, Color::White);
        if self.is_partial() {
            self.reset_if_only_padding();
        }
    }

    fn reset_if_only_padding(&mut self) {
        if self.any_black().is_none() {
            self.reset();
        }
    }
}
