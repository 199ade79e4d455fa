//! The paper's objects, for a reader who wants to see them: the colors of nodes, and light paths.

use core::hint::select_unpredictable;
use core::iter::{self, FusedIterator};

use super::{Tree, Walk};
use crate::node::{Node, rank};
use crate::vector::{Code, Vector};
use crate::{Color, Shape, Store};

/// A light path, as [`Tree::light_paths`] lists it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LightPath {
    /// The height of its top node.
    pub height: u32,
    /// The leftmost leaf below the top node. Its cell holds the path's history.
    pub historian: usize,
    /// The white leaf at its end. If the historian is black, its value lies in this leaf's cell.
    pub proxy: usize,
}

impl<S: Shape, M: Store> Tree<S, M> {
    /// The color of the ancestor of `leaf` at `height`, where height 0 is the leaf itself. The
    /// padding of a partial tree counts as black, unless every real leaf is white.
    ///
    /// O(t). It reads at most t histories, and nothing else.
    ///
    /// # Panics
    /// If the tree has no such leaf, or is not that high.
    ///
    /// ```
    /// use lightpath::{Color, Tree, Uniform, WordStore};
    ///
    /// let mut tree = Tree::new(Uniform::new(2, 2, 4), WordStore::new([0; 4], 1));
    /// tree.insert(3, &[7]);
    /// assert_eq!([0, 1, 2].map(|height| tree.color(height, 1)), [Color::White, Color::White, Color::Gray]);
    /// assert_eq!([0, 1].map(|height| tree.color(height, 3)), [Color::Black, Color::Gray]);
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn color(&self, height: u32, leaf: usize) -> Color {
        self.assert_leaf(leaf);
        let most = self.shape.height();
        assert!(height <= most, "height {height} is out of range for a tree of height {most}");
        let root = self.store.root();
        if root != Color::Gray {
            return root;
        }
        // Colors come in no order that a branch could learn, so this walk does not stop at the first
        // node that is not gray. It keeps that node's code, and stays in the history where it found it.
        let shape = &self.shape;
        let (mut top, mut code) = (Node::root(shape), Code::PREFERRED);
        for parent in (height + 1..most + 1).rev() {
            let vector = Vector::at(shape, parent);
            let child = vector.code(&self.history_of(top), rank(shape, leaf, parent));
            code = select_unpredictable(code.is_gray(), child, code);
            top =
                select_unpredictable(code == Code::TOP, Node::above(shape, leaf, parent - 1), top);
        }
        code.color()
    }

    /// Each light path, by ascending historian. There are none unless the root is gray.
    ///
    /// O(t) for each path, and so for one step. It reads only histories, and allocates nothing.
    ///
    /// ```
    /// use lightpath::{Tree, Uniform, WordStore};
    ///
    /// let mut tree = Tree::new(Uniform::new(2, 2, 4), WordStore::new([0; 4], 1));
    /// tree.insert(0, &[7]);
    /// tree.insert(3, &[8]);
    /// let paths = tree.light_paths().map(|path| (path.height, path.historian, path.proxy));
    /// assert!(paths.eq([(2, 0, 1), (1, 2, 2)]));
    /// ```
    pub fn light_paths(&self) -> impl FusedIterator<Item = LightPath> + Clone {
        let mut walk = Walk::new(0);
        let next = move || {
            let top = self.next_top(&mut walk)?;
            Some(LightPath { height: top.height, historian: top.first, proxy: self.proxy(top) })
        };
        iter::from_fn(next).fuse()
    }
}
