//! Nodes are never stored: a height and a leaf number name one.

use core::ops::{ControlFlow, Range};

use crate::{CellId, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) height: u32,
    /// The leftmost leaf below.
    pub(crate) first: usize,
}

/// The logarithm of the number of leaves, padding included, below a node of that height.
#[inline]
pub(crate) fn span_log2(shape: &impl Shape, height: u32) -> u32 {
    match height {
        0 => 0,
        _ => shape.bottom_degree_log2() + (height - 1) * shape.upper_degree_log2(),
    }
}

/// Which child of its ancestor at `height` has `leaf` below it.
#[inline]
pub(crate) fn rank(shape: &impl Shape, leaf: usize, height: u32) -> usize {
    match height {
        1 => leaf % (1 << shape.bottom_degree_log2()),
        _ => (leaf >> span_log2(shape, height - 1)) % (1 << shape.upper_degree_log2()),
    }
}

/// Calls `visit` on each height from the root's down to 2, until it breaks. The lowest are spelled
/// out, so that their shifts are constants.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn each_upper_level<B>(
    shape: &impl Shape,
    mut visit: impl FnMut(u32) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let root = shape.height();
    if root >= 3 {
        if root >= 4 {
            for height in (5..root + 1).rev() {
                visit(height)?;
            }
            visit(4)?;
        }
        visit(3)?;
    }
    if root >= 2 { visit(2) } else { ControlFlow::Continue(()) }
}

impl Node {
    #[inline]
    pub(crate) fn root(shape: &impl Shape) -> Self {
        Self { height: shape.height(), first: 0 }
    }

    /// The ancestor of `leaf` at `height`.
    #[inline]
    pub(crate) fn above(shape: &impl Shape, leaf: usize, height: u32) -> Self {
        Self { height, first: leaf & usize::MAX << span_log2(shape, height) }
    }

    /// The top node of the path through the gray ancestor of `leaf` at `height`. `tops` has a bit
    /// for each height at which an ancestor is a top node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn top_above(shape: &impl Shape, leaf: usize, height: u32, tops: u64) -> Self {
        Self::above(shape, leaf, height + (tops >> height).trailing_zeros()).restated(shape)
    }

    /// This inner node, with the bounds on its height spelled out. In a flat tree the compiler then
    /// knows it, even in a function that is not inlined.
    #[inline]
    pub(crate) fn restated(self, shape: &impl Shape) -> Self {
        Self { height: self.height.min(shape.height()).max(1), ..self }
    }

    #[inline]
    pub(crate) fn child(self, shape: &impl Shape, rank: usize) -> Self {
        let height = self.height - 1;
        Self { height, first: self.first + (rank << span_log2(shape, height)) }
    }

    /// The leaves below, padding included.
    #[inline]
    pub(crate) fn leaves(self, shape: &impl Shape) -> Range<usize> {
        self.first..self.first + (1 << span_log2(shape, self.height))
    }

    /// The cell that holds the history while this is a top node.
    #[inline]
    pub(crate) fn historian(self) -> CellId {
        CellId(self.first)
    }
}
