//! Recoloring one leaf below a gray root: the paper's five cases, and their reverses.
//!
//! Of the nodes that change color, all but the highest lie on one way down to the leaf. So only
//! that node and its parent need a look. A path that keeps its route is edited in the store; one
//! that does not is taken in hand, and its historian's value goes home on the way to its new proxy.
//! That leaves every word as `paint` would, which the stored formats pin.

use super::Tree;
use super::lookup::Landing;
use crate::node::{Node, rank};
use crate::vector::{Code, History, Vector, Wanted};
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
}

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Blackens the white `leaf`, on which a descent had that `landing`, and names its cell.
    #[inline(always)]
    pub(super) fn blacken_leaf(&mut self, leaf: usize, landing: Landing) -> CellId {
        if self.blacken_in_place(leaf, landing).is_some() {
            return CellId(leaf);
        }
        let Landing { height, top, tops, .. } = landing;
        if height > 0 && self.branch_off(height, top, Change::blackening(leaf)) {
            return self.cell_of(leaf, Node::above(&self.shape, leaf, height));
        }
        self.blacken_on_a_path(leaf, height, tops)
    }

    /// The rarer cases. It takes the parts of a landing that fit in registers, so that the common
    /// ones store none.
    #[inline(never)]
    fn blacken_on_a_path(&mut self, leaf: usize, height: u32, tops: u64) -> CellId {
        let (shape, change) = (self.shape, Change::blackening(leaf));
        let (top, own) = (Node::top_above(&shape, leaf, height + 1, tops), rank(&shape, leaf, 1));
        if height > 0 {
            self.take_over(height, top, change);
        } else if Vector::at(&shape, 1).outermost_white(&self.history_of(top), S::PROXY_SIDE)
            == Some(own)
        {
            self.settle(tops, change);
        } else {
            // Case 3: the leaf is no proxy.
            self.flip(top, 1, own, Code::BLACK);
        }
        self.cell_of_blackened(leaf)
    }

    /// Whitens the black `leaf`. Returns the height of its lowest ancestor that is gray after that,
    /// or one above the root's if there is none.
    #[inline(always)]
    pub(super) fn whiten_leaf(&mut self, leaf: usize, landing: Landing) -> u32 {
        let (change, Landing { height, top, .. }) = (Change::whitening(leaf), landing);
        if height > 0 {
            if !self.branch_off(height, top, change) {
                self.take_over(height, top, change);
            }
            return 1;
        }
        // If it has a black sibling, only the leaf changes. But it must not become the proxy of a
        // path that lodges a value.
        let slot = Vector::at(&self.shape, 1).slot(rank(&self.shape, leaf, 1));
        let (word, black) =
            (self.store.history_word(top.historian(), slot.word), slot.holding(Code::BLACK));
        let lodges = || self.lodges(top, &self.history_of(top), change);
        if !self.turns_plain(top, 1, change) && (self.shields(word, black) || !lodges()) {
            self.store.set_history_word(top.historian(), slot.word, word ^ black);
            return 1;
        }
        self.settle(landing.tops, change)
    }

    /// Case 4: the leaf's ancestor at `height` turns gray and a top node, if a gray sibling on its
    /// left keeps the parent's path, which is that from `top`. Says whether there is one.
    #[inline(always)]
    fn branch_off(&mut self, height: u32, top: Node, change: Change) -> bool {
        let (shape, own) = (self.shape, rank(&self.shape, change.leaf, height + 1));
        let heir = Vector::upper(&shape, height + 1).first_gray(&self.history_of(top));
        if heir.is_none_or(|heir| heir > own) {
            return false;
        }
        self.flip(top, height + 1, own, change.old ^ Code::TOP);
        self.start_path(Node::above(&shape, change.leaf, height), change);
        true
    }

    /// Case 1: that ancestor turns gray and takes over the path, and the old heir gets one of its own.
    #[inline(always)]
    fn take_over(&mut self, height: u32, top: Node, change: Change) {
        let shape = self.shape;
        let parent = Node::above(&shape, change.leaf, height + 1);
        let (vector, own) =
            (Vector::upper(&shape, parent.height), rank(&shape, change.leaf, parent.height));
        let mut path = self.pick_up(top, Color::Gray);
        let history = path.history.as_mut();
        let heir = vector.first_gray(history);
        let old_heir = heir.map(|heir| parent.child(&shape, heir));
        let lodges = self.lodges(top, history, change);
        let heir_lodges = old_heir.is_some_and(|heir| self.historian_is_black(heir, history));
        // If one lodges, then both had this proxy, and the heir keeps it.
        let old_proxy =
            CellId(if lodges || heir_lodges { self.proxy_by(parent, history) } else { 0 });
        if lodges {
            self.store.move_value(old_proxy, top.historian());
        }
        if let Some((rank, heir)) = heir.zip(old_heir) {
            if heir_lodges {
                self.store.move_value(heir.historian(), old_proxy);
            }
            let mut heirs_history = S::History::default();
            vector.splice_below(heirs_history.as_mut(), history);
            self.store_history(heir, heirs_history.as_ref());
            vector.set(history, rank, Code::TOP);
        }

        vector.set(history, own, Code::PREFERRED);
        Vector::at(&shape, 1).set_one_among(
            history,
            rank(&shape, change.leaf, 1),
            change.new,
            change.old,
        );
        for height in 2..parent.height {
            let rank = rank(&shape, change.leaf, height);
            Vector::upper(&shape, height).set_one_among(history, rank, Code::PREFERRED, change.old);
        }
        if lodges {
            let proxy = if change.new == Code::WHITE {
                change.leaf
            } else {
                self.proxy_by(parent, history)
            };
            self.store.move_value(top.historian(), CellId(proxy));
        }
        self.store_history(top, history);
    }

    /// Whether the historian of `top` has a value both before and after the `change`.
    #[inline(always)]
    fn lodges(&self, top: Node, history: &(impl History + ?Sized), change: Change) -> bool {
        change.leaf != top.first && self.historian_is_black(top, history)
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
    /// leaf of the old one. Returns the height above the last. `tops` is that of a `Landing`.
    #[inline(always)]
    fn settle(&mut self, tops: u64, change: Change) -> u32 {
        let (shape, leaf) = (self.shape, change.leaf);
        let top_at = |at: u32| Node::top_above(&shape, leaf, at, tops);
        let mut height = 1;
        while height <= shape.height() && self.turns_plain(top_at(height), height, change) {
            height += 1;
        }

        let changed = Node::above(&shape, leaf, height - 1);
        if tops >> changed.height & 1 == 1 {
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

        self.lose_heir(top_at(height), Node::above(&shape, leaf, height), change);
        height
    }

    /// Case 2: the child of `parent` above the leaf gets the new color, and the path from `top` goes
    /// on to the next gray child, or else to a white one.
    #[inline(always)]
    fn lose_heir(&mut self, top: Node, parent: Node, change: Change) {
        let (shape, own) = (self.shape, rank(&self.shape, change.leaf, parent.height));
        let mut path = self.pick_up(top, Color::Gray);
        let history = path.history.as_mut();
        let lodges = self.lodges(top, history, change);
        if lodges {
            let proxy = if change.old == Code::WHITE {
                change.leaf
            } else {
                self.proxy_by(parent, history)
            };
            self.store.move_value(CellId(proxy), top.historian());
        }

        let mut black_heir = None;
        if parent.height == 1 {
            Vector::at(&shape, 1).set(history, own, change.new);
        } else {
            let vector = Vector::upper(&shape, parent.height);
            vector.set(history, own, change.new);
            let mut heirs_history = S::History::default();
            if let Some(rank) = vector.first_gray(history) {
                let heir = parent.child(&shape, rank);
                heirs_history = self.pick_up(heir, Color::Gray).history;
                black_heir = self.historian_is_black(heir, heirs_history.as_ref()).then_some(heir);
                vector.set(history, rank, Code::PREFERRED);
            }
            vector.splice_below(history, heirs_history.as_ref());
        }

        if lodges || black_heir.is_some() {
            // The heir had this proxy, and gives it up.
            let proxy = CellId(self.proxy_by(parent, history));
            if let Some(heir) = black_heir {
                self.store.move_value(proxy, heir.historian());
            }
            if lodges {
                self.store.move_value(top.historian(), proxy);
            }
        }
        self.store_history(top, history);
    }

    /// Whether all the other children of the leaf's ancestor at `height` have the new color. That
    /// node is on the path from `top`.
    #[inline(always)]
    fn turns_plain(&self, top: Node, height: u32, change: Change) -> bool {
        let unlike = Wanted::having(change.old.color());
        let own = rank(&self.shape, change.leaf, height);
        let history = self.history_of(top);
        match height {
            1 => !Vector::at(&self.shape, 1).any_but(&history, unlike, own),
            _ => !Vector::upper(&self.shape, height).any_but(&history, unlike, own),
        }
    }

    /// Inverts those `bits` of one code in the history of `top`.
    #[inline(always)]
    fn flip(&mut self, top: Node, height: u32, rank: usize, bits: Code) {
        let slot = Vector::at(&self.shape, height).slot(rank);
        let word = self.store.history_word(top.historian(), slot.word) ^ slot.holding(bits);
        self.store.set_history_word(top.historian(), slot.word, word);
    }
}
