//! The public recolorings. Each is a call of `paint`, unless a shortcut applies.

use core::ops::Range;

use super::Tree;
use crate::node::Node;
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
    /// Makes `leaf` black, and says where its value belongs. O(t).
    ///
    /// # Panics
    /// If the tree has no such leaf.
    #[inline]
    #[track_caller]
    pub fn blacken(&mut self, leaf: usize) -> Blackened {
        self.assert_leaf(leaf);
        let shortcut = match self.store.root() {
            Color::Black => return Blackened { cell: CellId(leaf), fresh: false },
            Color::White => self.blacken_first(leaf),
            Color::Gray => {
                let landing = self.descend(leaf);
                if landing.black {
                    return Blackened { cell: self.cell_of(leaf, landing.top), fresh: false };
                }
                self.blacken_aside(leaf, landing)
            }
        };
        let cell = shortcut.unwrap_or_else(|| self.blacken_by_painting(leaf));
        Blackened { cell, fresh: true }
    }

    #[inline(never)]
    fn blacken_by_painting(&mut self, leaf: usize) -> CellId {
        self.paint_black(leaf..leaf + 1);
        self.locate(leaf).expect("damaged tree: a blackened leaf is white")
    }

    /// Blackens `leaves`, which are white. Their cells await values.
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
        self.whiten_range(leaf..leaf + 1);
    }

    /// Makes all of `leaves` white and forgets their values. O(t), however many they are.
    ///
    /// # Panics
    /// If the range is reversed or ends past the last leaf. Nothing changes then.
    #[track_caller]
    pub fn whiten_range(&mut self, leaves: Range<usize>) {
        let count = self.shape.leaves();
        assert!(
            leaves.start <= leaves.end && leaves.end <= count,
            "leaves {leaves:?} are out of range for a tree of {count} leaves"
        );
        if leaves.is_empty() || self.store.root() == Color::White {
            return;
        }
        if leaves.len() == 1 && self.store.root() == Color::Gray {
            let landing = self.descend(leaves.start);
            if !landing.black {
                return;
            }
            match self.whiten_aside(leaves.start, landing) {
                // It has no padding, so the black leaf that it keeps is a real one.
                Some(gray) if gray.leaves(&self.shape).end <= count => return,
                Some(_) => {}
                None => self.paint(leaves, Color::White),
            }
        } else {
            self.paint(leaves, Color::White);
        }
        if self.is_partial() && self.any_black().is_none() {
            self.reset();
        }
    }
}
