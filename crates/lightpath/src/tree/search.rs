//! Finding leaves by their color.

use core::iter::FusedIterator;

use super::Tree;
use crate::node::{self, Node};
use crate::vector::{Code, Vector, Wanted};
use crate::{Color, Shape, Store};

impl<S: Shape, M: Store> Tree<S, M> {
    /// Some white leaf, if there is one. O(t).
    pub fn any_white(&self) -> Option<usize> {
        match self.store.root() {
            Color::White => (self.shape.leaves() > 0).then_some(0),
            Color::Black => None,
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
        let root = Node::root(&self.shape);
        let found = match self.store.root() {
            Color::Black => from,
            Color::Gray => self.next_black_below(root, root, from)?,
            Color::White => return None,
        };
        // Padding is black too, but it lies after every real leaf.
        (found < self.shape.leaves()).then_some(found)
    }

    /// The black leaves, ascending. O(t) for each.
    pub fn black_leaves(&self) -> BlackLeaves<'_, S, M> {
        BlackLeaves { tree: self, from: 0 }
    }

    /// Searches the gray `node` on the path from `top`. Only the child with `from` below it can
    /// disappoint, so the search follows two paths at most.
    fn next_black_below(&self, node: Node, top: Node, from: usize) -> Option<usize> {
        let (shape, history) = (&self.shape, self.history_of(top));
        let vector = Vector::at(shape, node.height);
        let mut rank = node::rank(shape, from.max(node.first), node.height);
        loop {
            rank = vector.first(&history, Wanted::NotWhite, rank)?;
            let child = node.child(shape, rank);
            let found = match vector.code(&history, rank) {
                Code::TOP if child.height > 0 => self.next_black_below(child, child, from),
                Code::PREFERRED if child.height > 0 => self.next_black_below(child, top, from),
                _ => Some(from.max(child.first)),
            };
            if found.is_some() {
                return found;
            }
            rank += 1;
        }
    }
}

/// The iterator that [`Tree::black_leaves`] returns.
#[derive(Debug)]
pub struct BlackLeaves<'a, S, M> {
    tree: &'a Tree<S, M>,
    from: usize,
}

impl<S: Shape, M: Store> Iterator for BlackLeaves<'_, S, M> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let leaf = self.tree.next_black(self.from)?;
        self.from = leaf + 1;
        Some(leaf)
    }
}

impl<S: Shape, M: Store> FusedIterator for BlackLeaves<'_, S, M> {}

impl<S, M> Clone for BlackLeaves<'_, S, M> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}
