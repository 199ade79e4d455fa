//! The public recolorings. Each is a call of `paint`, unless a shortcut applies.

use core::ops::Range;

use super::Tree;
use super::lookup::Landing;
use crate::node::Node;
use crate::vector::{Vector, Wanted, mask};
use crate::{CellId, Color, Shape, Side, StoreMut};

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
    #[track_caller]
    pub fn blacken(&mut self, leaf: usize) -> Blackened {
        if let Some(cell) = self.locate(leaf) {
            return Blackened { cell, fresh: false };
        }
        let root = self.store.root();
        if root == Color::Gray && self.blacken_in_place(leaf, self.descend(leaf)).is_some() {
            return Blackened { cell: CellId(leaf), fresh: true };
        }
        if root == Color::White && self.is_partial() {
            // The padding is painted only now, to keep `reset` constant-time.
            let end = Node::root(&self.shape).leaves(&self.shape).end;
            self.paint(self.shape.leaves()..end, Color::Black);
        }
        self.paint(leaf..leaf + 1, Color::Black);
        let cell = self.locate(leaf).expect("damaged tree: a blackened leaf is white");
        Blackened { cell, fresh: true }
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
        if !leaves.is_empty() {
            self.paint(leaves, Color::White);
            if self.is_partial() && self.any_black().is_none() {
                self.reset();
            }
        }
    }

    /// The paper's Case 3, in one word: blackens the white `leaf` if that word shows a white sibling
    /// nearer the proxy's side, so that no light path changes. Returns the new word.
    #[inline(always)]
    pub(crate) fn blacken_in_place(&mut self, leaf: usize, landing: Landing) -> Option<u64> {
        let Landing { height, top, .. } = landing;
        if height > 0 || leaf == top.first {
            return None;
        }
        let vector = Vector::at(&self.shape, 1);
        let bit = vector.bit(leaf - Node::above(&self.shape, leaf, 1).first);
        let (index, black) = (bit / 64, 1 << (bit % 64));
        let word = self.store.history_word(top.historian(), index) | black;
        // The vector starts the history, so it fills its words unless it is shorter than one.
        let whites =
            vector.matches(word, Wanted::White) & mask(&(0..vector.bit(vector.ranks().end)), 0);
        let proxy_stays = match S::PROXY_SIDE {
            Side::Left => whites & (black - 1) != 0,
            Side::Right => whites > black,
        };
        proxy_stays.then(|| {
            self.store.set_history_word(top.historian(), index, word);
            word
        })
    }
}
