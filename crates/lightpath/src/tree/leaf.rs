//! Recoloring one leaf below a gray root: the five cases of the paper's `write`, and their reverses.
//!
//! The README defines preferred child, light path, top node, history, historian and proxy. Two more
//! words are needed here:
//!
//! - The *pivot* is the highest node whose color changes: the leaf, or one of its ancestors. Its
//!   parent stays gray, and so lies on a light path, which the table calls "the path".
//! - A path's *lodger* is the value of its historian, if that is black. It lies in the proxy's cell,
//!   since its *home*, the historian's own cell, has the history.
//!
//! The pivot decides the case. For a leaf that turns black:
//!
//! ```text
//! case                      when                   light paths               values that move      reverse
//! ------------------------  ---------------------  ------------------------  --------------------  -------
//! 1  a node turns gray and  the pivot was white,   the path now goes         the path's lodger,    case 2
//!    takes over a light     and has no gray        through the pivot; a      to the new proxy;
//!    path                   sibling on its left    gray sibling that it      that sibling's, into
//!                                                  leaves is a top node      the old proxy
//!
//! 2  a node turns black,    the pivot was on the   the path joins that of    that sibling's        case 1
//!    and its light path     path, so the leaf      the next gray sibling,    lodger, home; the
//!    turns aside            was the proxy          or ends at a white one    path's, to the new
//!                                                                            proxy
//!
//! 3  only the leaf          the pivot is the       none changes              none                  case 3
//!    changes, and no        leaf, and it was
//!    light path             not the proxy
//!
//! 4  a node turns gray and  the pivot was white,   the pivot is the top      none                  case 5
//!    starts a light path    and has a gray         node of a new path
//!                           sibling on its left
//!
//! 5  a top node turns       the pivot was a top    the pivot's own path      that path's lodger,   case 4
//!    black, and its light   node, and the leaf     is gone                   home
//!    path ends              was its proxy
//! ```
//!
//! The paper only blackens. Whitening calls the same five functions, with black and white exchanged.
//! The last column says which case undoes each one, by moving the same values back. There is one
//! exception: if case 2 blackens the proxy and no ancestor changes color, case 2 also undoes that. The
//! example `draw` shows each case, in the words of this table.
//!
//! `root.rs` handles a root that is not gray. This file leaves every word exactly as `paint.rs` would,
//! and the tests of the stored formats depend on that. No assertion here reads the store, because
//! tests count its accesses.

use core::ops::Range;

use super::Tree;
use super::lookup::Landing;
use crate::node::{Node, rank};
use crate::vector::{Code, Vector, Wanted};
use crate::{CellId, Color, Shape, Side, StoreMut};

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

    #[inline]
    fn leaves(self) -> Range<usize> {
        self.leaf..self.leaf + 1
    }
}

/// The word of a history that has the code of one leaf.
#[derive(Clone, Copy)]
struct LeafWord {
    cell: CellId,
    index: usize,
    word: u64,
    /// The bit that is set if the leaf is black.
    bit: u64,
}

// These decide which case applies. If a descent stops above the leaf, the node where it stops is the
// pivot and turns gray, which is case 1 or 4. Otherwise the leaf's parent is gray already.
impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Blackens the white `leaf`, on which a descent had that `landing`, and names its cell.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn blacken_leaf(&mut self, leaf: usize, landing: Landing) -> CellId {
        debug_assert!(!landing.black);
        if self.try_case_3(leaf, landing).is_some() {
            return CellId(leaf);
        }
        let Landing { height, top, tops, .. } = landing;
        if height > 0 && self.has_gray_on_the_left(top, height, leaf) {
            let pivot = Node::above(&self.shape, leaf, height);
            self.case_4_start_a_path(top, pivot, Change::blackening(leaf));
            return self.cell_of(leaf, pivot);
        }
        self.blacken_on_the_path(leaf, height, tops)
    }

    /// The commonest blackening, which `Blocks` inlines. If one word shows that case 3 applies, this does
    /// it and returns the new word. Otherwise it changes nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_case_3(&mut self, leaf: usize, landing: Landing) -> Option<u64> {
        if landing.height > 0 || leaf == landing.top.first {
            return None;
        }
        let own = self.word_of(landing.top, leaf);
        if !self.has_white_nearer_the_proxy(own) {
            return None;
        }
        Some(self.case_3_flip_the_leaf(own))
    }

    /// The rarer cases. The arguments fit in registers, so that the common cases need not store a
    /// `Landing` on the stack for this call.
    #[inline(never)]
    fn blacken_on_the_path(&mut self, leaf: usize, height: u32, tops: u64) -> CellId {
        let (shape, change) = (self.shape, Change::blackening(leaf));
        let (top, own) = (Node::top_above(&shape, leaf, height + 1, tops), rank(&shape, leaf, 1));
        let proxy = || Vector::at(&shape, 1).outermost_white(&self.history_of(top), S::PROXY_SIDE);
        if height > 0 {
            self.case_1_take_over(top, height, change);
        } else if proxy() == Some(own) {
            self.case_2_or_5(tops, change);
        } else {
            self.case_3_flip_the_leaf(self.word_of(top, leaf));
        }
        self.cell_of_blackened(leaf)
    }

    /// Whitens the black `leaf`. Returns the height of its lowest ancestor that is gray after that,
    /// or one above the root's if there is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn whiten_leaf(&mut self, leaf: usize, landing: Landing) -> u32 {
        debug_assert!(landing.black);
        let (change, Landing { height, top, tops, .. }) = (Change::whitening(leaf), landing);
        if height > 0 {
            if self.has_gray_on_the_left(top, height, leaf) {
                self.case_4_start_a_path(top, Node::above(&self.shape, leaf, height), change);
            } else {
                self.case_1_take_over(top, height, change);
            }
            return 1;
        }
        let own = self.word_of(top, leaf);
        let may_get_a_lodger = || {
            !self.has_white_nearer_the_proxy(own)
                && self.has_lodger(top, &self.history_of(top), &change.leaves())
        };
        if self.takes_the_new_color(top, 1, change) || may_get_a_lodger() {
            return self.case_2_or_5(tops, change);
        }
        self.case_3_flip_the_leaf(own);
        1
    }

    /// Climbs from the leaf, whose parent is gray, to the pivot, and returns the height of the pivot's
    /// parent. `tops` has a bit for each height at which the leaf's ancestor is a top node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn case_2_or_5(&mut self, tops: u64, change: Change) -> u32 {
        let (shape, leaf) = (self.shape, change.leaf);
        debug_assert!(tops >> shape.height() == 1 && tops & 1 == 0, "the root is a top node");
        let top_at = |height: u32| Node::top_above(&shape, leaf, height, tops);
        let mut height = 1;
        while height <= shape.height() && self.takes_the_new_color(top_at(height), height, change) {
            height += 1;
        }

        let pivot = Node::above(&shape, leaf, height - 1);
        if tops >> pivot.height & 1 == 1 {
            self.case_5_end_the_path(pivot, tops, change);
        } else {
            self.case_2_turn_aside(top_at(height), Node::above(&shape, leaf, height), change);
        }
        height
    }
}

// The five cases. In each, `top` is the top node of the path through the pivot's parent.
impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// The pivot, at `height`, turns gray and becomes the preferred child.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn case_1_take_over(&mut self, top: Node, height: u32, change: Change) {
        let (shape, leaf) = (self.shape, change.leaf);
        let parent = Node::above(&shape, leaf, height + 1);
        let vector = Vector::upper(&shape, parent.height);
        let own = rank(&shape, leaf, parent.height);
        let mut path = self.pick_up(top, Color::Gray);
        let history = path.history.as_mut();
        let ousted_rank = vector.first_gray(history);
        debug_assert!(height > 0 && vector.code(history, own) == change.old);
        debug_assert!(ousted_rank.is_none_or(|ousted| ousted > own));

        // The lodger waits at home. The ousted sibling keeps the old proxy, for its own lodger.
        let ousted = ousted_rank.map(|rank| parent.child(&shape, rank));
        let has_lodger = self.has_lodger(top, history, &change.leaves());
        let lodging_sibling = ousted.filter(|&node| self.historian_is_black(node, history));
        if has_lodger || lodging_sibling.is_some() {
            let old_proxy = CellId(self.proxy_by(parent, history));
            if has_lodger {
                self.store.move_value(old_proxy, top.historian());
            }
            if let Some(sibling) = lodging_sibling {
                self.store.move_value(sibling.historian(), old_proxy);
            }
        }

        // The lower part of the history goes to that sibling.
        if let Some((rank, sibling)) = ousted_rank.zip(ousted) {
            let mut lower_part = S::History::default();
            vector.splice_below(lower_part.as_mut(), history);
            self.store_history(sibling, lower_part.as_ref());
            vector.set(history, rank, Code::TOP);
        }

        // The new lower part of the history leads from the pivot to the leaf.
        vector.set(history, own, Code::PREFERRED);
        Vector::at(&shape, 1).set_one_among(history, rank(&shape, leaf, 1), change.new, change.old);
        for height in 2..parent.height {
            let rank = rank(&shape, leaf, height);
            Vector::upper(&shape, height).set_one_among(history, rank, Code::PREFERRED, change.old);
        }

        if has_lodger {
            // A whitened leaf is the only white one below the pivot.
            let proxy =
                if change.new == Code::WHITE { leaf } else { self.proxy_by(parent, history) };
            self.store.move_value(top.historian(), CellId(proxy));
        }
        self.store_history(top, history);
    }

    /// The pivot, a child of `parent`, gets the new color, and the path takes another child.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn case_2_turn_aside(&mut self, top: Node, parent: Node, change: Change) {
        let (shape, leaf) = (self.shape, change.leaf);
        let own = rank(&shape, leaf, parent.height);
        let mut path = self.pick_up(top, Color::Gray);
        let history = path.history.as_mut();
        debug_assert!(
            Vector::at(&shape, parent.height).code(history, own)
                == if parent.height == 1 { change.old } else { Code::PREFERRED }
        );

        // The lodger waits at home.
        let has_lodger = self.has_lodger(top, history, &change.leaves());
        if has_lodger {
            let proxy =
                if change.old == Code::WHITE { leaf } else { self.proxy_by(parent, history) };
            self.store.move_value(CellId(proxy), top.historian());
        }

        // The next gray sibling, if there is one, brings its history as the new lower part.
        let mut lodging_sibling = None;
        if parent.height == 1 {
            Vector::at(&shape, 1).set(history, own, change.new);
        } else {
            let vector = Vector::upper(&shape, parent.height);
            vector.set(history, own, change.new);
            let mut lower_part = S::History::default();
            if let Some(rank) = vector.first_gray(history) {
                let sibling = parent.child(&shape, rank);
                lower_part = self.pick_up(sibling, Color::Gray).history;
                let is_lodging = self.historian_is_black(sibling, lower_part.as_ref());
                lodging_sibling = is_lodging.then_some(sibling);
                vector.set(history, rank, Code::PREFERRED);
            }
            vector.splice_below(history, lower_part.as_ref());
        }

        // The new proxy was that sibling's, whose lodger goes home to make room.
        if has_lodger || lodging_sibling.is_some() {
            let proxy = CellId(self.proxy_by(parent, history));
            if let Some(sibling) = lodging_sibling {
                self.store.move_value(proxy, sibling.historian());
            }
            if has_lodger {
                self.store.move_value(top.historian(), proxy);
            }
        }
        self.store_history(top, history);
    }

    /// The pivot is the leaf, and only its code changes. Returns the new word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn case_3_flip_the_leaf(&mut self, LeafWord { cell, index, word, bit }: LeafWord) -> u64 {
        self.store.set_history_word(cell, index, word ^ bit);
        word ^ bit
    }

    /// The `pivot` turns gray and becomes a top node, since a sibling on its left keeps the path.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn case_4_start_a_path(&mut self, top: Node, pivot: Node, change: Change) {
        debug_assert!(pivot.first > top.first, "the two paths have different historians");
        self.flip(top, pivot.height + 1, change.leaf, change.old ^ Code::TOP);
        self.start_path(pivot, change);
    }

    /// The `pivot`, a top node, gets the new color. It may be the root.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn case_5_end_the_path(&mut self, pivot: Node, tops: u64, change: Change) {
        debug_assert!(pivot.height > 0 && pivot.leaves(&self.shape).contains(&change.leaf));
        // A blackened leaf was the last white one, and so the proxy.
        if change.new == Code::BLACK && change.leaf != pivot.first {
            self.store.move_value(CellId(change.leaf), pivot.historian());
        }
        if pivot.height >= self.shape.height() {
            self.store.set_root(change.new.color());
        } else {
            let top = Node::top_above(&self.shape, change.leaf, pivot.height + 1, tops);
            self.flip(top, pivot.height + 1, change.leaf, Code::TOP ^ change.new);
        }
    }
}

// What the cases ask and do.
impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Whether the ancestor of `leaf` at `height` has a gray sibling on its left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_gray_on_the_left(&self, top: Node, height: u32, leaf: usize) -> bool {
        let first_gray = Vector::upper(&self.shape, height + 1).first_gray(&self.history_of(top));
        first_gray.is_some_and(|gray| gray <= rank(&self.shape, leaf, height + 1))
    }

    /// Whether all children of the leaf's ancestor at `height` have the new color, apart from the child
    /// that leads to the leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn takes_the_new_color(&self, top: Node, height: u32, change: Change) -> bool {
        let unlike = Wanted::having(change.old.color());
        let own = rank(&self.shape, change.leaf, height);
        let history = self.history_of(top);
        match height {
            1 => !Vector::at(&self.shape, 1).any_but(&history, unlike, own),
            _ => !Vector::upper(&self.shape, height).any_but(&history, unlike, own),
        }
    }

    /// Reads the word with the code of `leaf`, whose parent lies on the path from `top`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn word_of(&self, top: Node, leaf: usize) -> LeafWord {
        let slot = Vector::at(&self.shape, 1).slot(rank(&self.shape, leaf, 1));
        let (cell, index, bit) = (top.historian(), slot.word, slot.holding(Code::BLACK));
        LeafWord { cell, index, word: self.store.history_word(cell, index), bit }
    }

    /// Whether the word has a white leaf that is nearer to the proxy's side than its own leaf is. If so,
    /// its own leaf cannot be the proxy.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_white_nearer_the_proxy(&self, LeafWord { word, bit, .. }: LeafWord) -> bool {
        let whites = Vector::at(&self.shape, 1).whites_in(word | bit);
        match S::PROXY_SIDE {
            Side::Left => whites & (bit - 1) != 0,
            Side::Right => whites > bit,
        }
    }

    /// Makes a top node of `top`, below which every leaf has the old color.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn lay_path(&mut self, top: Node, change: Change) {
        self.flip(top, 1, change.leaf, Code::BLACK);
        for height in 2..top.height + 1 {
            self.flip(top, height, change.leaf, change.old ^ Code::PREFERRED);
        }
    }

    /// In the history of `top`, inverts those `bits` of the code that leads from `height` to `leaf`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn flip(&mut self, top: Node, height: u32, leaf: usize, bits: Code) {
        let slot = Vector::at(&self.shape, height).slot(rank(&self.shape, leaf, height));
        let word = self.store.history_word(top.historian(), slot.word) ^ slot.holding(bits);
        self.store.set_history_word(top.historian(), slot.word, word);
    }
}
