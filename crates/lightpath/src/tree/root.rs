//! Recoloring one leaf when all leaves have the same color. The root turns gray, so none of the five
//! cases applies.

use super::Tree;
use super::leaf::Change;
use crate::node::Node;
use crate::vector::{Code, Vector};
use crate::{CellId, Color, Shape, StoreMut};

/// Any eight consecutive words of this are the history of a flat tree in which the first words of leaves
/// are white and the others are padding. Where the eight start decides how many words are white.
static PADDING: [u64; 16] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Blackens `leaf` in a white tree, provided that the root turns gray and that no child of the root
    /// has both real leaves and padding. Otherwise it changes nothing, and returns `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn blacken_first(&mut self, leaf: usize) -> Option<CellId> {
        let (shape, leaves) = (self.shape, self.shape.leaves());
        let root = Node::root(&shape);
        let span = root.child(&shape, 1).first;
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
            self.store_padding(leaves / span);
        }
        self.store.set_root(Color::Gray);
        self.lay_path(root, Change::blackening(leaf));
        Some(self.cell_of(leaf, root))
    }

    /// Gives the root a history in which `white` children come first, and padding follows.
    #[inline(never)]
    fn store_padding(&mut self, white: usize) {
        let root = Node::root(&self.shape);
        let (vector, mut history) = (Vector::at(&self.shape, root.height), S::History::default());
        vector.set_all(history.as_mut(), white..vector.ranks().end, Code::BLACK);
        self.store_history(root, history.as_ref());
    }

    /// Whitens `leaf` in a black tree that has other leaves.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn whiten_first(&mut self, leaf: usize) {
        self.start_path(Node::root(&self.shape), Change::whitening(leaf));
        self.store.set_root(Color::Gray);
    }
}
