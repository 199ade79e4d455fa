//! The blackenings that reroute no light path, and so move no value.
//!
//! Each leaves the memory as `paint` would, or declines and changes nothing.

use super::Tree;
use super::lookup::Landing;
use crate::node::{Node, rank};
use crate::vector::{Code, Vector, Wanted, mask};
use crate::{CellId, Color, Shape, Side, StoreMut};

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Blackens `leaf` in a white tree, if the tree is complete.
    #[inline(always)]
    pub(crate) fn blacken_first(&mut self, leaf: usize) -> Option<CellId> {
        (!self.is_partial()).then(|| {
            self.store.set_root(Color::Gray);
            self.start_path(Node::root(&self.shape), leaf, S::History::default())
        })
    }

    /// Blackens `leaf` in a white tree, if the root turns gray and the padding is whole children of it.
    #[inline]
    pub(super) fn blacken_first_padded(&mut self, leaf: usize) -> Option<CellId> {
        let (root, leaves) = (Node::root(&self.shape), self.shape.leaves());
        let (vector, span) =
            (Vector::at(&self.shape, root.height), root.child(&self.shape, 1).first);
        (leaves > 1 && leaves.is_multiple_of(span)).then(|| {
            let mut padding = S::History::default();
            vector.set_all(padding.as_mut(), leaves / span..vector.ranks().end, Code::BLACK);
            self.store.set_root(Color::Gray);
            self.start_path(root, leaf, padding)
        })
    }

    /// Blackens the white `leaf`, if the light path that it lands on does not lead there.
    #[inline(always)]
    pub(super) fn blacken_aside(&mut self, leaf: usize, landing: Landing) -> Option<CellId> {
        if self.blacken_in_place(leaf, landing) {
            return Some(CellId(leaf));
        }
        let Landing { height, top, .. } = landing;
        let (vector, history) = (Vector::at(&self.shape, height + 1), self.history_of(top));
        let rank = rank(&self.shape, leaf, height + 1);
        let (aside, code) = match height {
            0 => (vector.outermost_white(&history, S::PROXY_SIDE) != Some(rank), Code::BLACK),
            _ => (vector.first_gray(&history).is_some_and(|heir| heir < rank), Code::TOP),
        };
        (aside && leaf != top.first).then(|| {
            let slot = vector.slot(rank);
            let word = self.store.history_word(top.historian(), slot.word) | slot.holding(code);
            self.store.set_history_word(top.historian(), slot.word, word);
            match height {
                0 => CellId(leaf),
                _ => self.start_path(
                    Node::above(&self.shape, leaf, height),
                    leaf,
                    S::History::default(),
                ),
            }
        })
    }

    /// The commonest form of `blacken_aside`, which needs one word: that word shows a white sibling
    /// nearer the proxy's side. Says whether it applied.
    #[inline(always)]
    pub(crate) fn blacken_in_place(&mut self, leaf: usize, landing: Landing) -> bool {
        let Landing { height, top, .. } = landing;
        if height > 0 || leaf == top.first {
            return false;
        }
        let vector = Vector::at(&self.shape, 1);
        let slot = vector.slot(rank(&self.shape, leaf, 1));
        let black = slot.holding(Code::BLACK);
        let word = self.store.history_word(top.historian(), slot.word) | black;
        // The vector starts the history, so it fills its words unless it is shorter than one.
        let whites =
            vector.matches(word, Wanted::White) & mask(&(0..vector.bit(vector.ranks().end)), 0);
        let proxy_stays = match S::PROXY_SIDE {
            Side::Left => whites & (black - 1) != 0,
            Side::Right => whites > black,
        };
        if proxy_stays {
            self.store.set_history_word(top.historian(), slot.word, word);
        }
        proxy_stays
    }

    /// Writes the history of a new top node, whose only black leaves are `leaf` and the `padding`.
    #[inline(always)]
    fn start_path(&mut self, top: Node, leaf: usize, padding: S::History) -> CellId {
        self.store_history(top, padding.as_ref());
        for height in 1..top.height + 1 {
            let slot = Vector::at(&self.shape, height).slot(rank(&self.shape, leaf, height));
            let code = if height == 1 { Code::BLACK } else { Code::PREFERRED };
            let word = self.store.history_word(top.historian(), slot.word) | slot.holding(code);
            self.store.set_history_word(top.historian(), slot.word, word);
        }
        self.cell_of(leaf, top)
    }
}
