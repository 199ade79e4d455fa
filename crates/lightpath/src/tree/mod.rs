//! The engine.

mod check;
mod flood;
mod lookup;
mod paint;
mod recolor;
mod reshape;
mod search;
mod shortcuts;

pub use check::{Rule, Violation};
pub(crate) use lookup::Run;
pub use recolor::Blackened;
pub use search::{BlackLeaves, Walk};

use crate::node::Node;
use crate::vector::History;
use crate::{CellId, Color, Shape, Store, StoreMut};

/// A colored tree: a [`Shape`] joined to a [`Store`].
///
/// It has no state of its own, so you may keep one or make one for each operation. Costs are worst
/// cases for a tree of height t and bounded degree. The [crate docs](crate) have a full example.
#[derive(Clone, Copy, Debug)]
pub struct Tree<S, M> {
    shape: S,
    store: M,
}

/// The history in a cell of the store.
#[derive(Clone, Copy)]
struct Stored<'a, M> {
    store: &'a M,
    cell: CellId,
}

impl<M: Store> History for Stored<'_, M> {
    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        self.store.history_word(self.cell, index)
    }
}

impl<S: Shape, M: Store> Tree<S, M> {
    /// The tree in `store`, whose root is white or was left by a tree of the same shape. O(1).
    #[inline(always)]
    pub fn new(shape: S, store: M) -> Self {
        Self { shape, store }
    }

    /// The shape.
    #[inline(always)]
    pub fn shape(&self) -> S {
        self.shape
    }

    /// The store, for reading values.
    #[inline(always)]
    pub fn store(&self) -> &M {
        &self.store
    }

    /// The store, for writing values.
    #[inline(always)]
    pub fn store_mut(&mut self) -> &mut M {
        &mut self.store
    }

    /// Gives the store back.
    #[inline(always)]
    pub fn into_store(self) -> M {
        self.store
    }

    #[inline(always)]
    fn history_of(&self, top: Node) -> Stored<'_, M> {
        Stored { store: &self.store, cell: top.historian() }
    }

    #[inline(always)]
    fn is_partial(&self) -> bool {
        self.shape.leaves() < Node::root(&self.shape).leaves(&self.shape).end
    }

    #[inline]
    #[track_caller]
    fn assert_leaf(&self, leaf: usize) {
        let leaves = self.shape.leaves();
        assert!(leaf < leaves, "leaf {leaf} is out of range for a tree of {leaves} leaves");
    }
}

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Turns every leaf white, touching no cell. O(1).
    #[inline]
    pub fn reset(&mut self) {
        self.store.set_root(Color::White);
    }
}
