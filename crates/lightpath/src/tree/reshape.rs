//! Changing the number of leaves in place, by turning padding into white leaves or the reverse.

use super::Tree;
use crate::node::Node;
use crate::vector::{Code, Vector};
use crate::{Color, Shape, StoreMut};

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Gives the tree another `shape` of the same degrees, whose vectors start on words. Leaves
    /// below both numbers stay as they are, and new ones are white. O(t).
    ///
    /// The store must have a cell for every leaf of either shape.
    pub(crate) fn reshape(&mut self, shape: S) {
        let (old, new) = (self.shape, shape);
        if new.leaves() < old.leaves() {
            self.whiten_range(new.leaves()..old.leaves());
            if self.store.root() != Color::White {
                self.paint(new.leaves()..old.leaves(), Color::Black);
            }
        }
        let grows_taller = self.store.root() == Color::Gray && old.height() < new.height();
        self.shape = new;
        if grows_taller {
            // The old root is the first child of the new ones, whose other children are padding.
            let mut path = self.pick_up(Node::root(&old), Color::Gray);
            for height in old.height() + 1..=new.height() {
                let vector = Vector::at(&new, height);
                vector.set_all(path.history.as_mut(), vector.ranks(), Code::BLACK);
                vector.set(path.history.as_mut(), 0, Code::PREFERRED);
            }
            self.store_history(Node::root(&new), path.history.as_ref());
        }
        if old.leaves() < new.leaves() {
            self.whiten_range(old.leaves()..new.leaves());
        }
    }
}
