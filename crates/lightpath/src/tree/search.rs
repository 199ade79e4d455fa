//! Finding leaves by their color: one depth-first walk, for both directions and both colors.

use core::iter::FusedIterator;
use core::ops::ControlFlow::{Break, Continue};
use core::ops::Range;

use super::Tree;
use crate::node::{self, Node, each_upper_level, span_log2};
use crate::vector::{Code, Vector, Wanted};
use crate::{CellId, Color, Shape, Side, Store};

/// The place of a depth-first walk over the black leaves; see [`Tree::step`].
///
/// It borrows nothing. If the tree is recolored between two steps, start a new one: the old one
/// would read cells that hold no history.
#[derive(Clone, Copy, Debug)]
pub struct Walk {
    /// The next leaf to consider.
    leaf: usize,
    /// The height of its lowest ancestor that is known to be gray; zero before the first step.
    height: u32,
    /// A bit for each height at which its ancestor is a top node. This stands in for a stack.
    tops: u64,
    /// Leaves that were found in one word of a history and are not listed yet.
    found: u64,
    /// The leaf of that word's lowest bit.
    found_from: usize,
    /// The top node of the path on which the last leaves were found.
    top: Node,
}

/// A height that is greater than that of any root.
const DONE: u32 = u32::MAX;

impl Walk {
    /// A walk that starts at `leaf`, which may be any number. O(1).
    #[inline]
    pub const fn new(leaf: usize) -> Self {
        let nowhere = Node { height: 0, first: usize::MAX };
        Self { leaf, height: 0, tops: 0, found: 0, found_from: 0, top: nowhere }
    }

    /// Takes the found leaves that follow `leaf` without a gap, and counts them. They may be padding.
    ///
    /// The walk must go to the right and have just listed `leaf`, in a tree with one bit for each leaf.
    #[inline]
    pub(crate) fn take_adjacent(&mut self, leaf: usize) -> usize {
        if self.found == 0 {
            return 0;
        }
        let next = leaf + 1 - self.found_from;
        let count = (self.found >> next).trailing_ones();
        // The carry clears that row of ones, and no other bit of `found`.
        self.found &= self.found.wrapping_add(1 << next);
        count as usize
    }

    /// Records and returns the top node of the path through the walk's node, which has that `height`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_top(&mut self, shape: &impl Shape, height: u32) -> Node {
        self.top = Node::top_above(shape, self.leaf, height, self.tops);
        self.top
    }

    /// Moves just past `leaves`, and up to the lowest node that also has the next leaf below it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass(&mut self, shape: &impl Shape, leaves: Range<usize>, toward: Side) {
        let border = if toward == Side::Right { leaves.end } else { leaves.start };
        self.leaf = if toward == Side::Right { border } else { border.wrapping_sub(1) };
        while border.trailing_zeros() >= span_log2(shape, self.height) {
            if self.height >= shape.height() {
                self.height = DONE;
                return;
            }
            self.height += 1;
        }
    }
}

impl<S: Shape, M: Store> Tree<S, M> {
    /// Some white leaf, if there is one. O(t).
    ///
    /// It is a proxy, and blackening a proxy moves values. To take free slots one after another,
    /// [`next_white`](Self::next_white) on a [`Compact`](crate::Compact) tree is cheaper.
    pub fn any_white(&self) -> Option<usize> {
        match self.store.root() {
            Color::White if self.shape.leaves() > 0 => Some(0),
            Color::White | Color::Black => None,
            Color::Gray => Some(self.proxy(Node::root(&self.shape))),
        }
    }

    /// Some black leaf, if there is one. O(t).
    pub fn any_black(&self) -> Option<usize> {
        self.next_black(0)
    }

    /// The first black leaf at or after `from`, which may be any number. O(t).
    #[inline]
    pub fn next_black(&self, from: usize) -> Option<usize> {
        self.next(from, Color::Black)
    }

    /// The last black leaf at or before `from`, which may be any number. O(t).
    pub fn previous_black(&self, from: usize) -> Option<usize> {
        self.previous(from, Color::Black)
    }

    /// The first white leaf at or after `from`, which may be any number. O(t).
    #[inline]
    pub fn next_white(&self, from: usize) -> Option<usize> {
        self.next(from, Color::White)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&self, from: usize, color: Color) -> Option<usize> {
        if from == 0 && self.store.root() == Color::Gray {
            // Padding is black too.
            return self.leftmost(color).filter(|&leaf| leaf < self.shape.leaves());
        }
        let mut walk = Walk::new(from);
        let run =
            if color == Color::Black { self.step(&mut walk) } else { self.white_step(&mut walk) };
        Some(run?.start)
    }

    fn white_step(&self, walk: &mut Walk) -> Option<Range<usize>> {
        self.seek(walk, Side::Right, Color::White)
    }

    /// The first leaf of that `color` below a gray root. Each gray node on the way to that leaf is the
    /// leftmost gray one among its siblings, so the root's history covers the whole way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leftmost(&self, color: Color) -> Option<usize> {
        let (shape, wanted) = (&self.shape, Wanted::having(color));
        let (history, mut first) = (self.history_of(Node::root(shape)), 0);
        let above = each_upper_level(
            shape,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |height| {
                let vector = Vector::upper(shape, height);
                let Some(rank) = vector.first(&history, wanted, 0) else { return Break(None) };
                first = Node { height, first }.child(shape, rank).first;
                if vector.code(&history, rank).is_gray() {
                    Continue(())
                } else {
                    Break(Some(first))
                }
            },
        );
        match above {
            Break(found) => found,
            Continue(()) => Some(first + Vector::at(shape, 1).first(&history, wanted, 0)?),
        }
    }

    /// The last white leaf at or before `from`, which may be any number. O(t).
    ///
    /// ```
    /// use lightpath::{Compact, Tree, WordStore};
    ///
    /// let mut tree = Tree::new(Compact::new(10), WordStore::new([0; 10], 1));
    /// tree.insert(9, &[7]);
    /// assert_eq!([tree.previous_white(usize::MAX), tree.previous_white(3)], [Some(8), Some(3)]);
    /// ```
    pub fn previous_white(&self, from: usize) -> Option<usize> {
        self.previous(from, Color::White)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn previous(&self, from: usize, color: Color) -> Option<usize> {
        let mut walk = Walk::new(from.min(self.shape.leaves().checked_sub(1)?));
        Some(self.seek(&mut walk, Side::Left, color)?.end - 1)
    }

    /// The black leaves, ascending. O(1) for each, and for each gray node.
    pub fn black_leaves(&self) -> BlackLeaves<'_, S, M> {
        BlackLeaves { tree: self, walk: Walk::new(0), run: 0..0 }
    }

    /// The next black leaves of `walk`, which are consecutive. One step is O(t), and a whole walk
    /// is O(1) for each step and each gray node.
    pub fn step(&self, walk: &mut Walk) -> Option<Range<usize>> {
        self.seek(walk, Side::Right, Color::Black)
    }

    /// The next top node of a `walk` that started at leaf 0 and looks for nothing else.
    pub(super) fn next_top(&self, walk: &mut Walk) -> Option<Node> {
        let shape = &self.shape;
        if walk.height == 0 {
            let is_gray = self.store.root() == Color::Gray;
            walk.height = if is_gray { shape.height() } else { DONE };
            walk.tops = 1 << shape.height();
            return is_gray.then(|| Node::root(shape));
        }
        loop {
            let height = walk.height;
            match height {
                DONE => return None,
                1 => walk.pass(shape, Node::above(shape, walk.leaf, 1).leaves(shape), Side::Right),
                _ => _ = self.search_children(walk, Side::Right, Wanted::Gray, height),
            }
            if walk.height < height && walk.tops >> walk.height & 1 == 1 {
                return Some(Node::above(shape, walk.leaf, walk.height));
            }
        }
    }

    /// The cell with the value of `leaf`, which the last step of `walk` listed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn cell_on(&self, walk: &Walk, leaf: usize) -> CellId {
        self.cell_of(leaf, walk.top)
    }

    /// The next leaves of that `color`, white or black. A walk to the left starts at a real leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn seek(&self, walk: &mut Walk, toward: Side, color: Color) -> Option<Range<usize>> {
        let leaves = self.shape.leaves();
        if walk.height == 0 {
            let root = self.store.root();
            if root != Color::Gray || walk.leaf >= leaves {
                walk.height = DONE;
                if root != color || walk.leaf >= leaves {
                    return None;
                }
                return Some(clip(0..leaves, walk.leaf, toward));
            }
            walk.height = self.shape.height();
            walk.tops = 1 << self.shape.height();
        }
        let run = self.seek_below_gray(walk, toward, color)?;
        // Padding is black too, but it lies after every real leaf.
        if run.start >= leaves {
            walk.height = DONE;
            walk.found = 0;
            return None;
        }
        Some(run.start..run.end.min(leaves))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek_below_gray(&self, walk: &mut Walk, toward: Side, color: Color) -> Option<Range<usize>> {
        let wanted = Wanted::having(color);
        while walk.found == 0 {
            // The lowest levels are spelled out, so that their shifts are constants.
            let run = match walk.height {
                DONE => return None,
                height if height == 1 || self.shape.height() == 1 => {
                    self.search_leaves(walk, toward, wanted);
                    None
                }
                2 => self.search_children(walk, toward, wanted, 2),
                3 => self.search_children(walk, toward, wanted, 3),
                height => self.search_children(walk, toward, wanted, height),
            };
            if run.is_some() {
                return run;
            }
        }
        let bit = match toward {
            Side::Right => walk.found.trailing_zeros(),
            Side::Left => walk.found.ilog2(),
        };
        walk.found ^= 1 << bit;
        let leaf = walk.found_from + (bit / S::LEAF_COLOR_BITS) as usize;
        Some(leaf..leaf + 1)
    }

    /// Loads one word of the walk's node, which has height 1, and keeps its `wanted` leaves that lie ahead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search_leaves(&self, walk: &mut Walk, toward: Side, wanted: Wanted) {
        let shape = &self.shape;
        let history = self.history_of(walk.find_top(shape, 1));
        let (vector, rank) = (Vector::at(shape, 1), node::rank(shape, walk.leaf, 1));
        let (ranks, found) = vector.word_toward(&history, wanted, rank, toward);
        let first = walk.leaf - rank;
        walk.found = found;
        walk.found_from = first + ranks.start;
        walk.pass(shape, first + ranks.start..first + ranks.end, toward);
    }

    /// Goes on to the next `wanted` child of the walk's node, which has that `height`, or else past
    /// the node. Returns the child's leaves if it is not gray.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search_children(
        &self,
        walk: &mut Walk,
        toward: Side,
        wanted: Wanted,
        height: u32,
    ) -> Option<Range<usize>> {
        let shape = &self.shape;
        let history = self.history_of(walk.find_top(shape, height));
        let (node, vector) = (Node::above(shape, walk.leaf, height), Vector::upper(shape, height));
        let from = node::rank(shape, walk.leaf, height);
        let Some(rank) = vector.nearest(&history, wanted, from, toward) else {
            walk.pass(shape, node.leaves(shape), toward);
            return None;
        };
        let (child, code) = (node.child(shape, rank), vector.code(&history, rank));
        let run = clip(child.leaves(shape), walk.leaf, toward);
        if !code.is_gray() {
            walk.pass(shape, run.clone(), toward);
            return Some(run);
        }
        walk.leaf = if toward == Side::Right { run.start } else { run.end - 1 };
        walk.height = child.height;
        walk.tops &= !(1 << child.height);
        walk.tops |= u64::from(code == Code::TOP) << child.height;
        None
    }
}

/// The part of `leaves` that lies at `from` or farther `toward` that side.
#[cfg_attr(not(debug_assertions), inline(always))]
fn clip(leaves: Range<usize>, from: usize, toward: Side) -> Range<usize> {
    match toward {
        Side::Right => leaves.start.max(from)..leaves.end,
        Side::Left => leaves.start..leaves.end.min(from.saturating_add(1)),
    }
}

/// The iterator that [`Tree::black_leaves`] returns.
#[derive(Debug)]
pub struct BlackLeaves<'a, S, M> {
    tree: &'a Tree<S, M>,
    walk: Walk,
    run: Range<usize>,
}

impl<S: Shape, M: Store> Iterator for BlackLeaves<'_, S, M> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        if self.run.is_empty() {
            self.run = self.tree.step(&mut self.walk)?;
        }
        self.run.next()
    }
}

impl<S: Shape, M: Store> FusedIterator for BlackLeaves<'_, S, M> {}

impl<S, M> Clone for BlackLeaves<'_, S, M> {
    fn clone(&self) -> Self {
        Self { run: self.run.clone(), ..*self }
    }
}
