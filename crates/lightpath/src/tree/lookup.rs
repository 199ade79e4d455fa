//! The descent from the root to a leaf: the paper's `read`.

use core::hint::select_unpredictable;
use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use super::Tree;
use crate::node::{Node, each_upper_level, rank};
use crate::vector::{Code, History, Vector, Wanted};
use crate::{CellId, Color, Shape, Side, Store};

/// Where a descent from a gray root meets the first node that is not gray.
#[derive(Clone, Copy)]
pub(crate) struct Landing {
    pub(crate) black: bool,
    /// That node's height.
    pub(crate) height: u32,
    /// The top node of the light path through that node's parent.
    pub(crate) top: Node,
    /// A bit for each height at which the descent met a top node.
    pub(crate) tops: u64,
}

/// How far a run reaches.
#[derive(Clone, Copy)]
pub(crate) enum Extent {
    /// To the end of the node on which the descent lands.
    Node,
    /// On through its next siblings of that color, which takes one more look at a vector.
    Siblings,
}

/// Consecutive leaves of one color.
pub(crate) enum Run {
    White {
        end: usize,
    },
    /// Their values lie in these cells, in order.
    Black {
        cells: Range<usize>,
    },
}

impl<S: Shape, M: Store> Tree<S, M> {
    /// The cell with the value of `leaf`; `None` if the leaf is white. O(t).
    ///
    /// The answer holds until the next recoloring. It is for a store of your own; on a
    /// [`WordStore`](crate::WordStore), use [`get`](Self::get).
    ///
    /// # Panics
    /// If the tree has no such leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn locate(&self, leaf: usize) -> Option<CellId> {
        self.assert_leaf(leaf);
        match self.store.root() {
            Color::White => None,
            Color::Black => Some(CellId(leaf)),
            Color::Gray => {
                let Landing { black, top, .. } = self.descend(leaf);
                if black { Some(self.cell_of(leaf, top)) } else { None }
            }
        }
    }

    /// The cell with the value of the black `leaf`, whose descent ends on the path from `top`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn cell_of(&self, leaf: usize, top: Node) -> CellId {
        CellId(if leaf == top.first { self.proxy(top) } else { leaf })
    }

    /// Walks from the root, which is gray, toward `leaf`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn descend(&self, leaf: usize) -> Landing {
        let shape = &self.shape;
        let (mut top, mut tops) = (Node::root(shape), 1 << shape.height());
        let above = each_upper_level(
            shape,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |height| {
                let code = Vector::upper(shape, height)
                    .code(&self.history_of(top), rank(shape, leaf, height));
                let (child, is_top) = (Node::above(shape, leaf, height - 1), code == Code::TOP);
                if !code.is_gray() {
                    return Break(Landing {
                        black: code == Code::BLACK,
                        height: child.height,
                        top,
                        tops,
                    });
                }
                tops |= u64::from(is_top) << child.height;
                top = select_unpredictable(is_top, child, top);
                Continue(())
            },
        );
        if let Break(landing) = above {
            return landing;
        }
        let code = Vector::at(shape, 1).code(&self.history_of(top), rank(shape, leaf, 1));
        Landing { black: code == Code::BLACK, height: 0, top, tops }
    }

    /// The leaf at the end of the light path from `top`, by the stored history.
    pub(crate) fn proxy(&self, top: Node) -> usize {
        self.proxy_by(top, &self.history_of(top))
    }

    /// The leaf at the end of the light path from `top` that has this `history`.
    pub(super) fn proxy_by(&self, top: Node, history: &(impl History + ?Sized)) -> usize {
        let shape = &self.shape;
        let mut node = top.restated(shape);
        let white = loop {
            if node.height == 1 {
                break self.preferred_white(node, Vector::at(shape, 1), history);
            }
            let vector = Vector::upper(shape, node.height);
            match vector.first_gray(history) {
                Some(rank) => node = node.child(shape, rank),
                None => break self.preferred_white(node, vector, history),
            }
        };
        match S::PROXY_SIDE {
            Side::Left => white.first,
            Side::Right => white.leaves(shape).end - 1,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn preferred_white(
        &self,
        node: Node,
        vector: Vector,
        history: &(impl History + ?Sized),
    ) -> Node {
        let rank = vector.outermost_white(history, S::PROXY_SIDE);
        node.child(&self.shape, rank.expect("damaged tree: a light path ends nowhere"))
    }

    /// A run that starts at `leaf`, and ends where `extent` says.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run_from(&self, leaf: usize, extent: Extent) -> Run {
        let (black, end) = match self.store.root() {
            Color::Gray => {
                let landing @ Landing { black, height, top, .. } = self.descend(leaf);
                if black && leaf == top.first {
                    let proxy = self.proxy(top);
                    return Run::Black { cells: proxy..proxy + 1 };
                }
                let end = match extent {
                    Extent::Node => Node::above(&self.shape, leaf, height).leaves(&self.shape).end,
                    Extent::Siblings => self.end_of_like_siblings(leaf, landing),
                };
                (black, end.min(self.shape.leaves()))
            }
            root => (root == Color::Black, self.shape.leaves()),
        };
        if black { Run::Black { cells: leaf..end } } else { Run::White { end } }
    }

    /// Where the siblings end that follow the node of that `landing` and have its color.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_of_like_siblings(&self, leaf: usize, landing: Landing) -> usize {
        let (shape, height) = (&self.shape, landing.height + 1);
        let unlike = if landing.black { Wanted::NotBlack } else { Wanted::NotWhite };
        let vector = Vector::at(shape, height);
        let other = vector.first(&self.history_of(landing.top), unlike, rank(shape, leaf, height));
        Node::above(shape, leaf, height).child(shape, other.unwrap_or(vector.ranks().end)).first
    }
}
