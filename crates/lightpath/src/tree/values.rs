//! A tree on a `WordStore` as a table of values. These calls borrow the tree, so none can go stale.

use core::ops::Range;

use super::Tree;
use crate::node::Node;
use crate::{CellId, Shape, WordStore};

impl<S: Shape, M: AsRef<[u64]>> Tree<S, WordStore<M>> {
    /// The value of `leaf`; `None` if it is white or past the end. O(t), and it writes nothing, so
    /// the memory may be read-only.
    ///
    /// ```
    /// use lightpath::{Compact, Tree, WordStore};
    ///
    /// let mut tree = Tree::new(Compact::new(50), WordStore::new([0xBAD; 100], 2));
    /// tree.insert(7, &[4, 2]);
    /// assert_eq!([7, 8, 50].map(|leaf| tree.get(leaf)), [Some(&[4, 2][..]), None, None]);
    /// ```
    ///
    /// A value moves when another leaf changes, so it cannot be held across that:
    ///
    /// ```compile_fail,E0502
    /// # use lightpath::{Compact, Tree, WordStore};
    /// # let mut tree = Tree::new(Compact::new(50), WordStore::new([0; 100], 2));
    /// let value = tree.get(0);
    /// tree.whiten(1);
    /// assert_eq!(value, None);
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get(&self, leaf: usize) -> Option<&[u64]> {
        if leaf >= self.shape.leaves() {
            return None;
        }
        self.prefetch(leaf);
        Some(self.store.words(self.locate(leaf)?))
    }

    /// Starts loading the two cells that a descent to `leaf` most likely ends with, and would else
    /// wait for in turn.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn prefetch(&self, leaf: usize) {
        self.store.prefetch(Node::above(&self.shape, leaf, 1).historian());
        self.store.prefetch(CellId(leaf));
    }
}

impl<S: Shape, M: AsRef<[u64]> + AsMut<[u64]>> Tree<S, WordStore<M>> {
    /// The value of `leaf`, for writing; `None` if it is white or past the end. O(t).
    ///
    /// ```
    /// use lightpath::{Compact, Tree, WordStore};
    ///
    /// let mut tree = Tree::new(Compact::new(50), WordStore::new([0; 50], 1));
    /// tree.insert(7, &[4]);
    /// tree.get_mut(7).unwrap()[0] += 1;
    /// assert_eq!(tree.get(7), Some(&[5][..]));
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_mut(&mut self, leaf: usize) -> Option<&mut [u64]> {
        if leaf >= self.shape.leaves() {
            return None;
        }
        self.prefetch(leaf);
        let cell = self.locate(leaf)?;
        Some(self.store.words_mut(cell))
    }

    /// Makes `leaf` black, with that `value` in place of any other. Returns whether it was white.
    /// O(t).
    ///
    /// # Panics
    /// If the tree has no such leaf, or `value` is not as wide as a cell. Nothing changes then.
    ///
    /// ```
    /// use lightpath::{Compact, Tree, WordStore};
    ///
    /// let mut tree = Tree::new(Compact::new(50), WordStore::new([0; 50], 1));
    /// assert!(tree.insert(7, &[4]) && !tree.insert(7, &[5]));
    /// assert_eq!(tree.get(7), Some(&[5][..]));
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn insert(&mut self, leaf: usize, value: &[u64]) -> bool {
        if value.len() != self.store.cell_words {
            other_width(value.len(), self.store.cell_words)
        }
        let blackened = self.blacken(leaf);
        self.store.words_mut(blackened.cell).copy_from_slice(value);
        blackened.fresh
    }

    /// Makes all of `leaves` black, each with that `value` in place of any other. It costs what
    /// [`blacken_range`](Self::blacken_range) does, and a copy for each leaf.
    ///
    /// # Panics
    /// If the range is reversed or ends past the last leaf, or `value` is not as wide as a cell.
    /// Nothing changes then.
    ///
    /// ```
    /// use lightpath::{Compact, Tree, WordStore};
    ///
    /// let mut tree = Tree::new(Compact::new(50), WordStore::new([0; 50], 1));
    /// tree.fill_range(0..40, &[7]);
    /// assert_eq!((tree.get(0), tree.next_white(0)), (Some(&[7][..]), Some(40)));
    /// ```
    #[track_caller]
    pub fn fill_range(&mut self, leaves: Range<usize>, value: &[u64]) {
        if value.len() != self.store.cell_words {
            other_width(value.len(), self.store.cell_words)
        }
        self.blacken_range(leaves, |store, cells, _| {
            cells.for_each(|cell| store.words_mut(CellId(cell)).copy_from_slice(value));
        });
    }
}

#[cold]
#[track_caller]
fn other_width(given: usize, cell_words: usize) -> ! {
    panic!("the value has {given} words, but a cell has {cell_words}")
}
