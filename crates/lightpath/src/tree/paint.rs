//! The one recoloring algorithm, behind the paper's five cases and their reverses.
//!
//! A black historian and its proxy have traded cells. To recolor, we take the histories of the
//! paths that we cross in hand and edit them. If a path takes a new route, its trade is undone
//! first and made again when the history is put down.
//!
//! Each end of the range crosses one path on each level, in O(1). Finding a proxy takes O(t), but it
//! is needed only for a rerouted path whose historian is outside the range, and those are O(1) many.

use core::ops::Range;

use super::Tree;
use crate::node::{self, Node};
use crate::vector::{Code, History, Vector, offset};
use crate::{CellId, Color, Shape, StoreMut};

/// A light path whose history is in hand. Until it is put down, the store has the old history.
pub(super) struct Path<H> {
    top: Node,
    pub(super) history: H,
    /// Whether the trade for the stored history is still in force.
    traded: bool,
}

/// Leaves to recolor. Black is for white leaves only.
struct Stroke {
    leaves: Range<usize>,
    color: Color,
}

/// A gray child that has a path of its own in hand.
struct Branch<H> {
    rank: usize,
    path: Path<H>,
}

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Gives the nonempty range `leaves` the `color`, white or black.
    #[inline(never)]
    pub(super) fn paint(&mut self, leaves: Range<usize>, color: Color) {
        let (root, old) = (Node::root(&self.shape), self.store.root());
        let stroke = Stroke { leaves, color };
        let mut path = self.pick_up(root, old);
        let new = self.paint_node(root, old, &mut path, &stroke);
        if new == Color::Gray {
            self.put_down(&path, &stroke.leaves);
        }
        self.store.set_root(new);
    }

    /// Paints below the inner `node`, which has color `old` and lies on `path` if it is gray.
    /// Returns its new color.
    fn paint_node(
        &mut self,
        node: Node,
        old: Color,
        path: &mut Path<S::History>,
        stroke: &Stroke,
    ) -> Color {
        if old == stroke.color {
            return old;
        }
        let shape = self.shape;
        let vector = Vector::at(&shape, node.height);
        if old == Color::Black {
            vector.set_all(path.history.as_mut(), vector.ranks(), Code::BLACK);
        }
        let old_heir = vector.first_gray(path.history.as_ref());

        // Only the children at the two ends of the range can be partly painted.
        let below = node.leaves(&shape);
        let first = node::rank(&shape, stroke.leaves.start.max(below.start), node.height);
        let last = node::rank(&shape, stroke.leaves.end.min(below.end) - 1, node.height);
        let left = self.paint_child(node, first, path, stroke);
        let mut right = None;
        if first < last {
            vector.set_all(path.history.as_mut(), first + 1..last, stroke.color.into());
            right = self.paint_child(node, last, path, stroke);
        }

        // The heir is the gray child that continues the path.
        let heir = vector.first_gray(path.history.as_ref());
        let mut branches = [left, right];
        if heir.is_none() || heir != old_heir {
            self.undo_trade(path, &stroke.leaves);
            if let Some(rank) = old_heir {
                self.split_off(node, rank, path, stroke);
            }
            let heirs_path = heir.map(|rank| {
                // The new heir's own path joins this one. It may be in hand already.
                let is_heir = |branch: &mut Branch<_>| branch.rank == rank;
                let mut own = match branches.iter_mut().find_map(|side| side.take_if(is_heir)) {
                    Some(branch) => branch.path,
                    None => self.pick_up(node.child(&shape, rank), Color::Gray),
                };
                self.undo_trade(&mut own, &stroke.leaves);
                own.history
            });
            vector.splice_below(path.history.as_mut(), heirs_path.unwrap_or_default().as_ref());
        }
        for branch in branches.iter().flatten() {
            self.put_down(&branch.path, &stroke.leaves);
        }
        match heir {
            Some(rank) => {
                vector.set(path.history.as_mut(), rank, Code::PREFERRED);
                Color::Gray
            }
            None => vector.parent_color(path.history.as_ref()),
        }
    }

    /// Paints below one child of `node` and records its new color in `path`.
    #[inline(always)]
    fn paint_child(
        &mut self,
        node: Node,
        rank: usize,
        path: &mut Path<S::History>,
        stroke: &Stroke,
    ) -> Option<Branch<S::History>> {
        let vector = Vector::at(&self.shape, node.height);
        let child = node.child(&self.shape, rank);
        let below = child.leaves(&self.shape);
        let code = vector.code(path.history.as_ref(), rank);
        let mut branch = None;
        let color = if stroke.leaves.start <= below.start && below.end <= stroke.leaves.end {
            stroke.color
        } else if code == Code::PREFERRED {
            self.paint_node(child, Color::Gray, path, stroke)
        } else {
            let mut own = self.pick_up(child, code.color());
            let color = self.paint_node(child, code.color(), &mut own, stroke);
            if color == Color::Gray {
                branch = Some(Branch { rank, path: own });
            }
            color
        };
        vector.set(path.history.as_mut(), rank, color.into());
        branch
    }

    /// Makes the former heir of `node` a top node, if it is still gray.
    fn split_off(&mut self, node: Node, rank: usize, path: &mut Path<S::History>, stroke: &Stroke) {
        let vector = Vector::at(&self.shape, node.height);
        if vector.code(path.history.as_ref(), rank).is_gray() {
            vector.set(path.history.as_mut(), rank, Code::TOP);
            let mut own = self.pick_up(node.child(&self.shape, rank), Color::White);
            vector.splice_below(own.history.as_mut(), path.history.as_ref());
            self.put_down(&own, &stroke.leaves);
        }
    }

    /// The path from `top`, which is a top node if its `color` is gray; else a blank path.
    #[inline(always)]
    pub(super) fn pick_up(&self, top: Node, color: Color) -> Path<S::History> {
        let mut path = Path { top, history: S::History::default(), traded: color == Color::Gray };
        if path.traded {
            // The vectors above the top node are white, and a tree that has grown never wrote them.
            let words = offset(&self.shape, top.height + 1).div_ceil(64);
            for (index, word) in path.history.as_mut().iter_mut().enumerate() {
                if index < words {
                    *word = self.store.history_word(top.historian(), index);
                }
            }
        }
        path
    }

    /// Stores the history, and lodges a black historian's value with the proxy if it is not there.
    #[inline(always)]
    fn put_down(&mut self, path: &Path<S::History>, painted: &Range<usize>) {
        let (top, history) = (path.top, path.history.as_ref());
        if !path.traded && self.historian_has_value(top, history, painted) {
            self.store.move_value(top.historian(), CellId(self.proxy_by(top, history)));
        }
        self.store_history(top, history);
    }

    #[inline(always)]
    pub(super) fn store_history(&mut self, top: Node, history: &[u64]) {
        let words = self.shape.history_words();
        // This loop unrolls. One of `words` steps would become a call of `memset` or `memcpy`, whose
        // stores the next load of a word must wait for.
        for (index, &word) in history.iter().enumerate() {
            if index < words {
                self.store.set_history_word(top.historian(), index, word);
            }
        }
    }

    /// Brings a black historian's value home from the proxy, over the stored history.
    #[inline(always)]
    pub(super) fn undo_trade(&mut self, path: &mut Path<S::History>, painted: &Range<usize>) {
        let top = path.top;
        if path.traded && self.historian_has_value(top, &self.history_of(top), painted) {
            self.store.move_value(CellId(self.proxy(top)), top.historian());
        }
        path.traded = false;
    }

    /// Whether the historian of `top` is black both before and after the stroke.
    #[inline(always)]
    fn historian_has_value(
        &self,
        top: Node,
        history: &(impl History + ?Sized),
        painted: &Range<usize>,
    ) -> bool {
        !painted.contains(&top.first) && self.historian_is_black(top, history)
    }

    /// Whether the leftmost leaf below `node`, a gray node on the path with that `history`, is black.
    #[inline(always)]
    pub(super) fn historian_is_black(&self, node: Node, history: &(impl History + ?Sized)) -> bool {
        // A gray leftmost child is always preferred, so this history covers the way down.
        let leftmost = |height| Vector::at(&self.shape, height).code(history, 0);
        let way_down = (1..node.height + 1).rev();
        way_down.map(leftmost).find(|code| !code.is_gray()) == Some(Code::BLACK)
    }
}
