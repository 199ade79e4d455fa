//! Recoloring a range of leaves.
//!
//! We pick up the history of each path that we cross, and edit it. If a path takes a new route, its
//! lodger goes home first, and moves to the new proxy when the history is put down.
//!
//! Each end of the range crosses one path on each level, in O(1). Finding a proxy takes O(t), but it
//! is needed only for a rerouted path whose historian is outside the range, and there are O(1) of those.

use core::ops::Range;

use super::Tree;
use super::path::Path;
use crate::node::{self, Node};
use crate::vector::{Code, Vector};
use crate::{Color, Shape, StoreMut};

/// Leaves to recolor. They lose any values that they had.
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
        let mut branches = [const { None }; 2];
        branches[0] = self.paint_child(node, first, path, stroke);
        if first < last {
            vector.set_all(path.history.as_mut(), first + 1..last, stroke.color.into());
            branches[1] = self.paint_child(node, last, path, stroke);
        }

        // The heir is the gray child that continues the path.
        let heir = vector.first_gray(path.history.as_ref());
        if heir.is_none() || heir != old_heir {
            self.bring_lodger_home(path, &stroke.leaves);
            if let Some(rank) = old_heir {
                self.split_off(node, rank, path, &stroke.leaves);
            }
            let heirs_path = heir.map(|rank| {
                // The new heir's own path joins this one. It may be in hand already.
                let is_heir = |branch: &mut Branch<_>| branch.rank == rank;
                let mut own = match branches.iter_mut().find_map(|side| side.take_if(is_heir)) {
                    Some(branch) => branch.path,
                    None => self.pick_up(node.child(&shape, rank), Color::Gray),
                };
                self.bring_lodger_home(&mut own, &stroke.leaves);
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
    #[cfg_attr(not(debug_assertions), inline(always))]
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
}
