//! Blackening many leaves at once: a whole tree, a range, or all that have one parent.

use core::cell::Cell;
use core::ops::Range;

use super::{Extent, Run, Tree};
use crate::node::Node;
use crate::vector::{Code, Vector, Wanted};
use crate::{Blackened, CellId, Color, Shape, StoreMut};

/// Whitens `leaves` again if it is dropped while they await their values.
struct Retraction<'a, S: Shape, M: StoreMut> {
    tree: &'a mut Tree<S, M>,
    leaves: Range<usize>,
    is_due: &'a Cell<bool>,
}

impl<S: Shape, M: StoreMut> Drop for Retraction<'_, S, M> {
    fn drop(&mut self) {
        if self.is_due.get() {
            self.tree.whiten_range(self.leaves.clone());
        }
    }
}

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Makes every leaf black, so that each value lies in its leaf's own cell.
    ///
    /// Calls `supply` on runs of formerly white leaves, to put values in their cells. It costs O(t)
    /// for each top node and O(1) for each run. If `supply` panics, the tree is left all white.
    pub fn blacken_all(&mut self, mut supply: impl FnMut(&mut M, Range<usize>)) {
        let old = self.store.root();
        self.reset();
        match old {
            Color::White if self.shape.leaves() == 0 => return,
            Color::White => supply(&mut self.store, 0..self.shape.leaves()),
            Color::Gray => self.flood_path(Node::root(&self.shape), &mut supply),
            Color::Black => {}
        }
        self.store.set_root(Color::Black);
    }

    /// Makes all of `leaves` black, and forgets any values that they had.
    ///
    /// It calls `supply` with the store, a run of cells, and the leaf whose value belongs in the first
    /// of them; the next leaves' values belong in the next cells. However many the leaves are, there
    /// are O(t) runs, at O(t) each. On a [`WordStore`](crate::WordStore), see
    /// [`fill_range`](Self::fill_range).
    ///
    /// # Panics
    /// If the range is reversed or ends past the last leaf. Nothing changes then. If `supply` panics,
    /// all of `leaves` are left white, and every other leaf keeps its value.
    ///
    /// ```
    /// use lightpath::{CellId, Compact, Tree, WordStore};
    ///
    /// let mut tree = Tree::new(Compact::new(50), WordStore::new([0; 50], 1));
    /// tree.blacken_range(0..40, |store, cells, first_leaf| {
    ///     for (cell, leaf) in cells.zip(first_leaf..) {
    ///         store.cell_mut(CellId(cell))[0] = 100 + leaf as u64;
    ///     }
    /// });
    /// assert_eq!([0, 39, 40].map(|leaf| tree.get(leaf)), [Some(&[100][..]), Some(&[139]), None]);
    /// ```
    #[track_caller]
    pub fn blacken_range(
        &mut self,
        leaves: Range<usize>,
        mut supply: impl FnMut(&mut M, Range<usize>, usize),
    ) {
        self.assert_leaves(&leaves);
        if leaves.is_empty() {
            return;
        }
        let is_supplying = Cell::new(false);
        let guard = Retraction { tree: self, leaves: leaves.clone(), is_due: &is_supplying };
        guard.tree.blacken_anew(leaves, |store, cells, first_leaf| {
            is_supplying.set(true);
            supply(store, cells, first_leaf);
            is_supplying.set(false);
        });
    }

    /// `blacken_range`, for a range that is not empty and a `supply` that cannot panic.
    #[inline]
    pub(crate) fn blacken_anew(
        &mut self,
        leaves: Range<usize>,
        mut supply: impl FnMut(&mut M, Range<usize>, usize),
    ) {
        if leaves == (0..self.shape.leaves()) {
            self.store.set_root(Color::Black);
            return supply(&mut self.store, leaves, 0);
        }
        if self.blacken_run_in_place(&leaves) {
            return supply(&mut self.store, leaves.clone(), leaves.start);
        }
        self.paint_black(leaves.clone());
        let mut leaf = leaves.start;
        while leaf < leaves.end
            && let Run::Black { cells } = self.run_from(leaf, Extent::Siblings)
        {
            let count = cells.len().min(leaves.end - leaf);
            supply(&mut self.store, cells.start..cells.start + count, leaf);
            leaf += count;
        }
    }

    /// Blackens `leaves` if the tree has one level, and they include neither its historian nor its
    /// proxy. Otherwise it changes nothing. Returns whether it blackened them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blacken_run_in_place(&mut self, leaves: &Range<usize>) -> bool {
        let root = Node::root(&self.shape);
        if root.height > 1 || leaves.start == root.first {
            return false;
        }
        let vector = Vector::at(&self.shape, 1);
        match self.store.root() {
            Color::Black => return true,
            // A white historian has no value to move, whichever the proxy becomes.
            Color::White => _ = self.blacken(leaves.start),
            Color::Gray if leaves.contains(&self.proxy(root)) => return false,
            Color::Gray => {}
        }
        for (index, black) in vector.words_with(leaves.clone(), Code::BLACK) {
            let word = self.store.history_word(root.historian(), index);
            self.store.set_history_word(root.historian(), index, word | black);
        }
        true
    }

    /// Makes black the siblings of the black `leaf`, whose parent is gray. It calls `supply`, which
    /// must not panic, on the cells that await values. O(t), and O(1) for each sibling.
    pub(crate) fn blacken_siblings(
        &mut self,
        leaf: usize,
        mut supply: impl FnMut(&mut M, Range<usize>),
    ) {
        let shape = self.shape;
        if shape.height() == 1 {
            return self.blacken_all(supply);
        }
        // While the historian and the proxy stay white, no path changes.
        let (parent, top) = (Node::above(&shape, leaf, 1), self.descend(leaf).top);
        let (vector, spared) = (Vector::at(&shape, 1), [parent.first, self.proxy(top)]);
        let mut path = self.pick_up(top, Color::Gray);
        let old = path.history;
        vector.for_each(old.as_ref(), Wanted::White, |rank| {
            let sibling = parent.first + rank;
            if !spared.contains(&sibling) {
                vector.set(path.history.as_mut(), rank, Code::BLACK);
                supply(&mut self.store, sibling..sibling + 1);
            }
        });
        self.store_history(top, path.history.as_ref());
        for leaf in spared {
            if let Blackened { cell: CellId(cell), fresh: true } = self.blacken(leaf) {
                supply(&mut self.store, cell..cell + 1);
            }
        }
    }

    fn flood_path(&mut self, top: Node, supply: &mut impl FnMut(&mut M, Range<usize>)) {
        let shape = self.shape;
        let mut path = self.pick_up(top, Color::Gray);
        self.bring_lodger_home(&mut path, &(0..0));
        let history = path.history.as_ref();
        let mut heir = Some(top);
        while let Some(node) = heir.take() {
            let node = node.restated(&shape);
            let vector = Vector::at(&shape, node.height);
            vector.for_each(history, Wanted::White, |rank| {
                supply(&mut self.store, node.child(&shape, rank).leaves(&shape));
            });
            if node.height > 1 {
                vector.for_each(history, Wanted::Gray, |rank| match vector.code(history, rank) {
                    Code::PREFERRED => heir = Some(node.child(&shape, rank)),
                    _ => self.flood_path(node.child(&shape, rank), supply),
                });
            }
        }
    }
}
