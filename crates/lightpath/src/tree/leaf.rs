//! Recoloring one leaf below a gray root: the paper's five cases, and their reverses.
//!
//! Of the nodes that change color, all but the highest lie on one way down to the leaf. So only
//! that node and its parent need a look. A path that keeps its route is edited in the store; one
//! that does not is taken in hand, as in `paint`, and leaves the memory as that would.

use super::Tree;
use super::lookup::Landing;
use super::path::Path;
use crate::node::{Node, rank};
use crate::vector::{Code, Vector, Wanted};
use crate::{CellId, Color, Shape, StoreMut};

/// A leaf, and the colors that it has before and after: white and black, in either order.
#[derive(Clone, Copy)]
pub(super) struct Change {
    leaf: usize,
    old: Code,
    new: Code,
}

impl Change {
    #[inline]
    pub(super) fn blackening(leaf: usize) -> Self {
        Self { leaf, old: Code::WHITE, new: Code::BLACK }
    }

    #[inline]
    pub(super) fn whitening(leaf: usize) -> Self {
        Self { leaf, old: Code::BLACK, new: Code::WHITE }
    }

    /// The code of its ancestor at `height`, while that is gray and preferred, or of the leaf.
    #[inline(always)]
    fn code_on_the_way(self, height: u32) -> Code {
        if height == 0 { self.new } else { Code::PREFERRED }
    }
}

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Blackens the white `leaf`, on which a descent had that `landing`.
    #[inline(never)]
    pub(super) fn blacken_leaf(&mut self, leaf: usize, landing: Landing) {
        let (change, Landing { height, top, .. }) = (Change::blackening(leaf), landing);
        if height > 0 {
            return self.turn_gray(height, top, change);
        }
        let own = rank(&self.shape, leaf, 1);
        let proxy =
            Vector::at(&self.shape, 1).outermost_white(&self.history_of(top), S::PROXY_SIDE);
        if proxy == Some(own) {
            self.settle(landing, change);
        } else {
            self.flip(top, 1, own, Code::BLACK);
        }
    }

    /// Whitens the black `leaf`. Returns the height of its lowest ancestor that is gray after that,
    /// or one above the root's if there is none.
    #[inline(always)]
    pub(super) fn whiten_leaf(&mut self, leaf: usize, landing: Landing) -> u32 {
        let (change, Landing { height, top, .. }) = (Change::whitening(leaf), landing);
        if height > 0 {
            self.turn_gray(height, top, change);
            return 1;
        }
        // If it has a black sibling, only the leaf changes. But it must not become the proxy of a
        // path that lodges a value.
        let slot = Vector::at(&self.shape, 1).slot(rank(&self.shape, leaf, 1));
        let (word, black) =
            (self.store.history_word(top.historian(), slot.word), slot.holding(Code::BLACK));
        let lodges = || leaf != top.first && self.historian_is_black(top, &self.history_of(top));
        if !self.turns_plain(top, 1, change) && (self.shields(word, black) || !lodges()) {
            self.store.set_history_word(top.historian(), slot.word, word ^ black);
            return 1;
        }
        self.settle(landing, change)
    }

    /// The leaf's ancestor at `height` is white or black, and turns gray. Its parent is on the path
    /// from `top`.
    #[inline(always)]
    fn turn_gray(&mut self, height: u32, top: Node, change: Change) {
        let shape = self.shape;
        let parent = Node::above(&shape, change.leaf, height + 1);
        let (vector, own) =
            (Vector::upper(&shape, parent.height), rank(&shape, change.leaf, parent.height));
        let heir = vector.first_gray(&self.history_of(top));
        if heir.is_some_and(|heir| heir < own) {
            // Case 4: a gray sibling on its left keeps the parent's path.
            self.flip(top, parent.height, own, change.old ^ Code::TOP);
            return self.start_path(Node::above(&shape, change.leaf, height), change);
        }

        // Case 1: it takes over the parent's path, and the old heir gets one of its own.
        let painted = change.leaf..change.leaf + 1;
        let mut path = self.pick_up(top, Color::Gray);
        self.undo_trade(&mut path, &painted);
        if let Some(heir) = heir {
            self.split_off(parent, heir, &mut path, &painted);
        }
        let history = path.history.as_mut();
        vector.set(history, own, Code::PREFERRED);
        let mut lay = |vector: Vector, height| {
            vector.set_all(history, vector.ranks(), change.old);
            vector.set(
                history,
                rank(&shape, change.leaf, height),
                change.code_on_the_way(height - 1),
            );
        };
        lay(Vector::at(&shape, 1), 1);
        (2..parent.height).for_each(|height| lay(Vector::upper(&shape, height), height));
        self.put_down(&path, &painted);
    }

    /// Makes a top node of `top`, below which every leaf has the old color.
    #[inline(always)]
    pub(super) fn start_path(&mut self, top: Node, change: Change) {
        let mut history = S::History::default();
        if change.old == Code::BLACK {
            // The whitened leaf is the proxy.
            if change.leaf != top.first {
                self.store.move_value(top.historian(), CellId(change.leaf));
            }
            for vector in (1..top.height + 1).map(|height| Vector::at(&self.shape, height)) {
                vector.set_all(history.as_mut(), vector.ranks(), Code::BLACK);
            }
        }
        self.store_history(top, history.as_ref());
        self.lay_path(top, change);
    }

    /// Leads the path of `top` to the leaf. Every code on the way has the old color.
    #[inline(always)]
    pub(super) fn lay_path(&mut self, top: Node, change: Change) {
        self.flip(top, 1, rank(&self.shape, change.leaf, 1), Code::BLACK);
        for height in 2..top.height + 1 {
            self.flip(
                top,
                height,
                rank(&self.shape, change.leaf, height),
                change.old ^ Code::PREFERRED,
            );
        }
    }

    /// Gives the new color to the leaf, whose parent is gray, and to each ancestor that has no other
    /// leaf of the old one. Returns the height above the last.
    #[inline(never)]
    fn settle(&mut self, landing: Landing, change: Change) -> u32 {
        let (shape, leaf) = (self.shape, change.leaf);
        let top_at =
            |at: u32| Node::above(&shape, leaf, at + (landing.tops >> at).trailing_zeros());
        let mut height = 1;
        while height <= shape.height() && self.turns_plain(top_at(height), height, change) {
            height += 1;
        }

        let changed = Node::above(&shape, leaf, height - 1);
        if landing.tops >> changed.height & 1 == 1 {
            // Case 5: a top node's whole path goes. If the leaf was white, it was the proxy.
            if change.new == Code::BLACK && leaf != changed.first {
                self.store.move_value(CellId(leaf), changed.historian());
            }
            if height > shape.height() {
                self.store.set_root(change.new.color());
            } else {
                self.flip(
                    top_at(height),
                    height,
                    rank(&shape, leaf, height),
                    Code::TOP ^ change.new,
                );
            }
            return height;
        }

        // Case 2: the parent's path goes on to its next gray child, or else to a white one.
        let (parent, painted) = (Node::above(&shape, leaf, height), leaf..leaf + 1);
        let mut path = self.pick_up(top_at(height), Color::Gray);
        self.undo_trade(&mut path, &painted);
        self.replace_heir(parent, &mut path, change);
        self.put_down(&path, &painted);
        height
    }

    /// Gives the new color to the child of `parent` that is above the leaf, and was preferred or is
    /// the leaf.
    #[inline(always)]
    fn replace_heir(&mut self, parent: Node, path: &mut Path<S::History>, change: Change) {
        let (shape, own) = (self.shape, rank(&self.shape, change.leaf, parent.height));
        if parent.height == 1 {
            return Vector::at(&shape, 1).set(path.history.as_mut(), own, change.new);
        }
        let vector = Vector::upper(&shape, parent.height);
        vector.set(path.history.as_mut(), own, change.new);
        let Some(heir) = vector.first_gray(path.history.as_ref()) else {
            return vector.splice_below(path.history.as_mut(), S::History::default().as_ref());
        };
        let mut heirs_path = self.pick_up(parent.child(&shape, heir), Color::Gray);
        self.undo_trade(&mut heirs_path, &(change.leaf..change.leaf + 1));
        vector.splice_below(path.history.as_mut(), heirs_path.history.as_ref());
        vector.set(path.history.as_mut(), heir, Code::PREFERRED);
    }

    /// Whether all the other children of the leaf's ancestor at `height` have the new color. That
    /// node is on the path from `top`.
    #[inline(always)]
    fn turns_plain(&self, top: Node, height: u32, change: Change) -> bool {
        let unlike = if change.new == Code::BLACK { Wanted::NotBlack } else { Wanted::NotWhite };
        let own = rank(&self.shape, change.leaf, height);
        !Vector::at(&self.shape, height).any_but(&self.history_of(top), unlike, own)
    }

    /// Inverts those `bits` of one code in the history of `top`.
    #[inline(always)]
    fn flip(&mut self, top: Node, height: u32, rank: usize, bits: Code) {
        let slot = Vector::at(&self.shape, height).slot(rank);
        let word = self.store.history_word(top.historian(), slot.word) ^ slot.holding(bits);
        self.store.set_history_word(top.historian(), slot.word, word);
    }
}
