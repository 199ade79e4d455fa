//! The recolorings of one leaf that move no value.
//!
//! Each leaves the memory as `paint` would, or declines and changes nothing.

use super::Tree;
use super::lookup::Landing;
use crate::node::{Node, rank};
use crate::vector::{Code, Vector, Wanted, mask};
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
        self.lay_path(root, root.height, leaf);
        Some(self.cell_of(leaf, root))
    }

    /// Blackens the white `leaf`, if no black historian would need another proxy.
    #[inline(always)]
    pub(super) fn blacken_aside(&mut self, leaf: usize, landing: Landing) -> Option<CellId> {
        if self.blacken_in_place(leaf, landing).is_some() {
            return Some(CellId(leaf));
        }
        let (shape, Landing { height, top, .. }) = (self.shape, landing);
        if leaf == top.first {
            return None;
        }
        if height == 0 {
            let (vector, rank) = (Vector::at(&shape, 1), rank(&shape, leaf, 1));
            let proxy = vector.outermost_white(&self.history_of(top), S::PROXY_SIDE);
            if proxy == Some(rank) {
                return None;
            }
            self.flip(top, 1, rank, Code::BLACK);
            return Some(CellId(leaf));
        }

        // The white node at that height turns gray.
        let (vector, rank) = (Vector::at(&shape, height + 1), rank(&shape, leaf, height + 1));
        let heir = vector.first_gray(&self.history_of(top));
        if heir.is_some_and(|heir| heir < rank) {
            // A gray sibling on its left keeps the parent's path, so it is a new top node.
            let new = Node::above(&shape, leaf, height);
            self.flip(top, height + 1, rank, Code::TOP);
            self.store_history(new, S::History::default().as_ref());
            self.lay_path(new, height, leaf);
            return Some(self.cell_of(leaf, new));
        }

        // It takes over its parent's path, and the old heir gets a path of its own.
        let parent = Node::above(&shape, leaf, height + 1);
        let holds_value = |node| self.historian_is_black(node, &self.history_of(top));
        if holds_value(top) || heir.is_some_and(|heir| holds_value(parent.child(&shape, heir))) {
            return None;
        }
        if let Some(heir) = heir {
            let old = parent.child(&shape, heir);
            self.store_history(old, S::History::default().as_ref());
            self.copy_below(vector, Some(top), old);
            self.copy_below(vector, None, top);
            self.flip(top, height + 1, heir, Code::PREFERENCE);
        }
        self.lay_path(top, height + 1, leaf);
        Some(CellId(leaf))
    }

    /// The commonest form of `blacken_aside`, which needs one word: that word shows a white sibling
    /// nearer the proxy's side. Returns the new word.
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

    /// Whitens the black `leaf`, if no black historian would need another proxy, no black node
    /// would turn gray, and the tree keeps a black leaf. If so, returns the lowest ancestor that
    /// stays gray.
    #[inline(always)]
    pub(super) fn whiten_aside(&mut self, leaf: usize, landing: Landing) -> Option<Node> {
        let (shape, Landing { height, top, tops, .. }) = (self.shape, landing);
        if height > 0 {
            return None;
        }
        let top_at = |at: u32| Node::above(&shape, leaf, at + (tops >> at).trailing_zeros());
        let stays_gray = |&height: &u32| {
            let (vector, history) = (Vector::at(&shape, height), self.history_of(top_at(height)));
            let own = rank(&shape, leaf, height);
            let other = vector.first(&history, Wanted::NotWhite, 0).filter(|&other| other != own);
            other.or_else(|| vector.first(&history, Wanted::NotWhite, own + 1)).is_some()
        };
        let height = (1..shape.height() + 1).find(stays_gray)?;
        let (parent, parents_top) = (Node::above(&shape, leaf, height), top_at(height));
        let (vector, own) = (Vector::at(&shape, height), rank(&shape, leaf, height));
        let history = self.history_of(parents_top);
        let lodges = parents_top.first != leaf && self.historian_is_black(parents_top, &history);

        if height == 1 {
            // Only the leaf changes. It must not become the proxy of a path that lodges a value.
            let slot = vector.slot(own);
            let (word, black) =
                (self.store.history_word(top.historian(), slot.word), slot.holding(Code::BLACK));
            if lodges && !self.shields(word, black) {
                return None;
            }
            self.store.set_history_word(top.historian(), slot.word, word ^ black);
        } else if vector.code(&history, own) == Code::TOP {
            // A top node turns white, and its whole path goes with it.
            self.flip(parents_top, height, own, Code::TOP);
        } else {
            // The heir turns white, and the next gray sibling's path joins its parent's.
            let rank = vector.first(&history, Wanted::Gray, own + 1);
            let heir = rank.map(|rank| parent.child(&shape, rank));
            if lodges || heir.is_some_and(|it| self.historian_is_black(it, &self.history_of(it))) {
                return None;
            }
            self.copy_below(vector, heir, parents_top);
            self.flip(parents_top, height, own, Code::PREFERRED);
            if let Some(rank) = rank {
                self.flip(parents_top, height, rank, Code::PREFERENCE);
            }
        }
        Some(parent)
    }

    /// Whether `word`, of a vector of leaves, has a white one nearer the proxy's side than `black`.
    #[inline(always)]
    fn shields(&self, word: u64, black: u64) -> bool {
        let vector = Vector::at(&self.shape, 1);
        // The vector starts the history, so it fills its words unless it is shorter than one.
        let whites =
            vector.matches(word, Wanted::White) & mask(&(0..vector.bit(vector.ranks().end)), 0);
        match S::PROXY_SIDE {
            Side::Left => whites & (black - 1) != 0,
            Side::Right => whites > black,
        }
    }

    /// Leads the path of `top` to `leaf`, from its ancestor at `height` down. The codes were white.
    #[inline(always)]
    fn lay_path(&mut self, top: Node, height: u32, leaf: usize) {
        self.flip(top, 1, rank(&self.shape, leaf, 1), Code::BLACK);
        for height in 2..height + 1 {
            self.flip(top, height, rank(&self.shape, leaf, height), Code::PREFERRED);
        }
    }

    /// Inverts those `bits` of one code in the history of `top`.
    #[inline(always)]
    fn flip(&mut self, top: Node, height: u32, rank: usize, bits: Code) {
        let slot = Vector::at(&self.shape, height).slot(rank);
        let word = self.store.history_word(top.historian(), slot.word) ^ slot.holding(bits);
        self.store.set_history_word(top.historian(), slot.word, word);
    }

    /// Replaces the vectors below `vector` in the history of `target`: with those of `source`, or
    /// else with white ones.
    #[inline(always)]
    fn copy_below(&mut self, vector: Vector, source: Option<Node>, target: Node) {
        let bits = vector.bits_below();
        // As in `store_history`, the number of steps is a constant.
        for index in 0..S::History::default().as_ref().len() {
            if 64 * index >= bits.end {
                continue;
            }
            let mut word = source.map_or(0, |top| self.store.history_word(top.historian(), index));
            if index == bits.end / 64 {
                let old = self.store.history_word(target.historian(), index);
                word = old ^ (old ^ word) & mask(&bits, index);
            }
            self.store.set_history_word(target.historian(), index, word);
        }
    }
}
