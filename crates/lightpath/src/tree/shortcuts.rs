//! The two blackenings that `Blocks` inlines: the first in a tree, and one that sets a single bit.
//!
//! Each leaves the memory as `paint` would, or declines and changes nothing.

use super::Tree;
use super::leaf::Change;
use super::lookup::Landing;
use crate::node::{Node, rank};
use crate::vector::{Code, Vector};
use crate::{CellId, Color, Shape, Side, StoreMut};

/// A window of it is the history of a flat tree whose only black leaves are whole words of padding.
static PADDING: [u64; 16] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Blackens `leaf` in a white tree, if the root turns gray and any padding is whole children of it.
    #[inline(always)]
    pub(crate) fn blacken_first(&mut self, leaf: usize) -> Option<CellId> {
        let (shape, leaves) = (self.shape, self.shape.leaves());
        let root = Node::root(&shape);
        let (vector, span) = (Vector::at(&shape, root.height), root.child(&shape, 1).first);
        if leaves < 2 || !leaves.is_multiple_of(span) {
            return None;
        }
        if !self.is_partial() {
            self.store_history(root, S::History::default().as_ref());
        } else if root.height == 1 && S::LEAF_COLOR_BITS == 1 && shape.history_bits() == 512 {
            // Every small array is one such tree, and a copy is much faster than masking each word.
            let mut padding = [0; 8];
            padding.copy_from_slice(&PADDING[8 - (leaves / 64).min(8)..][..8]);
            self.store_history(root, &padding);
            if leaves % 64 != 0 {
                self.store.set_history_word(root.historian(), leaves / 64, !0 << (leaves % 64));
            }
        } else {
            let mut padding = S::History::default();
            vector.set_all(padding.as_mut(), leaves / span..vector.ranks().end, Code::BLACK);
            self.store_history(root, padding.as_ref());
        }
        self.store.set_root(Color::Gray);
        self.lay_path(root, Change::blackening(leaf));
        Some(self.cell_of(leaf, root))
    }

    /// The commonest form of the paper's case 3, which needs one word: that word shows a white
    /// sibling nearer the proxy's side. Returns the new word.
    #[inline(always)]
    pub(crate) fn blacken_in_place(&mut self, leaf: usize, landing: Landing) -> Option<u64> {
        let Landing { height, top, .. } = landing;
        if height > 0 || leaf == top.first {
            return None;
        }
        let slot = Vector::at(&self.shape, 1).slot(rank(&self.shape, leaf, 1));
        let black = slot.holding(Code::BLACK);
        let word = self.store.history_word(top.historian(), slot.word) | black;
        if !self.shields(word, black) {
            return None;
        }
        self.store.set_history_word(top.historian(), slot.word, word);
        Some(word)
    }

    /// Whether `word`, of a vector of leaves, has a white one nearer the proxy's side than `black`.
    #[inline(always)]
    pub(super) fn shields(&self, word: u64, black: u64) -> bool {
        let whites = Vector::at(&self.shape, 1).whites_in(word);
        match S::PROXY_SIDE {
            Side::Left => whites & (black - 1) != 0,
            Side::Right => whites > black,
        }
    }
}
