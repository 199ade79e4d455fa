//! Blackening a whole tree at once.

use core::ops::Range;

use super::Tree;
use crate::node::Node;
use crate::vector::{Code, Vector, Wanted};
use crate::{Color, Shape, StoreMut};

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

    fn flood_path(&mut self, top: Node, supply: &mut impl FnMut(&mut M, Range<usize>)) {
        let shape = self.shape;
        let mut path = self.pick_up(top, Color::Gray);
        self.undo_trade(&mut path, &(0..0));
        let history = path.history.as_ref();
        let mut heir = Some(top);
        while let Some(node) = heir.take() {
            // Restating the bound lets the loop of a flat tree compile for single leaves.
            let node = Node { height: node.height.clamp(1, shape.height()), ..node };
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
