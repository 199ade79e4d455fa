//! The engine.
//!
//! **There is no `unsafe` here, but `Blocks` is sound only while this code is right.** Its store
//! checks nothing. A history read from a cell where none was written, a cell named past the last
//! leaf, or a leaf called black before its cell is filled, is undefined behaviour there. That goes
//! for `node.rs`, `vector.rs` and `shape.rs` too. After a change, run the tests, whose store does
//! check, and `cargo xtask msan`.

mod check;
mod flood;
mod inspect;
mod leaf;
mod lookup;
mod paint;
mod path;
mod recolor;
mod resize;
mod root;
mod search;
mod values;

pub use check::{Rule, Violation};
pub use inspect::LightPath;
pub(crate) use lookup::{Extent, Landing, Run};
pub use recolor::Blackened;
pub use search::{BlackLeaves, Walk};

use core::ops::Range;

use lazyblocks::plumbing::or_panic;

use crate::node::Node;
use crate::vector::History;
use crate::{CellId, Color, Error, Shape, Store, StoreMut};

/// A colored tree: a [`Shape`] joined to a [`Store`].
///
/// It has no state of its own, so you may keep one or make one for each operation. Costs are worst
/// cases for a tree of height t and bounded degree. The [crate docs](crate) have a full example,
/// and [count](crate#costs) the cells that each operation touches.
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
    #[inline]
    fn word(&self, index: usize) -> u64 {
        self.store.history_word(self.cell, index)
    }
}

/// Whether `store` has room for a tree of that `shape`, as far as it says.
#[inline]
fn check_room(shape: &impl Shape, store: &impl Store) -> Result<(), Error> {
    if let Some(given) = store.cell_bits()
        && given < shape.history_bits()
    {
        return Err(Error::CellsTooNarrow { needed: shape.history_bits(), given });
    }
    if let Some(given) = store.cell_count()
        && given < shape.leaves()
    {
        return Err(Error::TooFewCells { needed: shape.leaves(), given });
    }
    Ok(())
}

impl<S: Shape, M: Store> Tree<S, M> {
    /// The tree in `store`, whose root is white or was left by a tree of the same shape. O(1).
    ///
    /// A store does not know its tree's shape, and another one reads wrong values from it with no
    /// error. So open a stored tree under its own shape, and then [`resize`](Self::resize) it.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[inline]
    #[track_caller]
    pub fn new(shape: S, store: M) -> Self {
        or_panic(Self::try_new(shape, store))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If the store says that its cells are too narrow ([`Store::cell_bits`]) or too few
    /// ([`Store::cell_count`]).
    ///
    /// ```
    /// use lightpath::{Error, Tree, Uniform, WordStore};
    /// let refusal = Tree::try_new(Uniform::new(8, 5, 9), WordStore::new([0; 9], 1)).unwrap_err();
    /// assert_eq!(refusal, Error::CellsTooNarrow { needed: 80, given: 64 });
    /// ```
    #[inline]
    pub fn try_new(shape: S, store: M) -> Result<Self, Error> {
        check_room(&shape, &store)?;
        Ok(Self { shape, store })
    }

    /// The shape.
    #[inline]
    pub fn shape(&self) -> S {
        self.shape
    }

    /// The store, for reading values.
    #[inline]
    pub fn store(&self) -> &M {
        &self.store
    }

    /// The store, for writing values.
    #[inline]
    pub fn store_mut(&mut self) -> &mut M {
        &mut self.store
    }

    /// Gives the store back.
    #[inline]
    pub fn into_store(self) -> M {
        self.store
    }

    #[inline]
    fn history_of(&self, top: Node) -> Stored<'_, M> {
        Stored { store: &self.store, cell: top.historian() }
    }

    #[inline]
    fn is_partial(&self) -> bool {
        self.shape.leaves() < Node::root(&self.shape).leaves(&self.shape).end
    }

    #[inline]
    #[track_caller]
    fn assert_leaf(&self, leaf: usize) {
        if leaf >= self.shape.leaves() {
            no_such_leaf(leaf, self.shape.leaves())
        }
    }

    #[track_caller]
    fn assert_leaves(&self, leaves: &Range<usize>) {
        let count = self.shape.leaves();
        assert!(
            leaves.start <= leaves.end && leaves.end <= count,
            "leaves {leaves:?} are out of range for a tree of {count} leaves"
        );
    }
}

#[cold]
#[track_caller]
fn no_such_leaf(leaf: usize, leaves: usize) -> ! {
    panic!("leaf {leaf} is out of range for a tree of {leaves} leaves")
}

impl<S: Shape, M: StoreMut> Tree<S, M> {
    /// Turns every leaf white, touching no cell. O(1).
    #[inline]
    pub fn reset(&mut self) {
        self.store.set_root(Color::White);
    }
}
