//! Making one entry present, and the rule for when its neighbours follow.
//!
//! The cases that need one word of a history are inlined. The engine does the rest, out of line.

use lazyblocks::blocks::{Opened, Reach};
use lazyblocks::memory::fill;

use super::Blocks;
use super::geometry::Place;
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{FLOOD_BYTES, Memory, Root, Roots};
use crate::tree::Landing;
use crate::{Blackened, CellId, Color, Shape};

/// The black leaves, of 64, at which their parent in a compact tree is flooded.
const BUSY_SIBLINGS: u32 = 12;

/// What a write finds.
enum Case {
    /// Every block of its tree is present. Apart from `BlackLeaf`, this compiles to a shorter path.
    BlackTree,
    /// The block is present, in its own cell, below a gray root.
    BlackLeaf,
    /// No block of its tree is present.
    WhiteTree,
    /// The block is absent, below a gray `root`.
    WhiteLeaf { root: Root, landing: Landing },
    /// The block's cell holds a history. Its value, if it has one, lies with the proxy.
    Historian,
}

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The entry at `index`; `None` if it is out of bounds. If its block is absent, it is made
    /// present first, with `value` in every entry. O(t).
    #[inline]
    pub fn entry_or_fill(&mut self, index: usize, value: &T) -> Option<&mut T> {
        Some(self.open(index, value, Reach::Block)?.entry)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::blocks) fn open(
        &mut self,
        index: usize,
        value: &T,
        reach: Reach,
    ) -> Option<Opened<'_, T>> {
        let Some(place) = self.place_of(index) else {
            if index >= self.len() {
                return None;
            }
            return Some(self.open_slowly(index, value));
        };
        Some(match self.case_at(place) {
            // SAFETY: in a black tree, each entry lies in its own cell.
            Case::BlackTree => unsafe { self.opened(index, false) },
            // SAFETY: the entry lies in its own cell, which is a black leaf's.
            Case::BlackLeaf => unsafe { self.opened(index, false) },
            // SAFETY: the tree is white.
            Case::WhiteTree => unsafe { self.open_first_block(place, value) },
            // SAFETY: these were just found there.
            Case::WhiteLeaf { root, landing } => unsafe {
                self.open_further_block(place, root, landing, value, reach)
            },
            Case::Historian => self.open_slowly(index, value),
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn case_at(&self, place: Place) -> Case {
        let root = self.root_above(place);
        if root == Root::BLACK {
            return Case::BlackTree;
        }
        if root == Root::WHITE {
            return Case::WhiteTree;
        }
        // SAFETY: the root is gray.
        let landing = unsafe { self.descend_to(place) };
        if place.leaf == landing.top.first {
            return Case::Historian;
        }
        if landing.black { Case::BlackLeaf } else { Case::WhiteLeaf { root, landing } }
    }

    /// # Safety
    /// The tree must be white.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn open_first_block(&mut self, place: Place, value: &T) -> Opened<'_, T> {
        let Place { index, tree, leaf } = place;
        // SAFETY: this is the tree's color, and the new one is stored below.
        let mut engine = unsafe { self.tree_mut_with_root(tree, Color::White) };
        // Leaf 0 is the historian. A tall tree is white too seldom to be worth the code.
        if !R::Shape::FLAT || leaf == 0 || engine.blacken_first(leaf).is_none() {
            return self.open_slowly(index, value);
        }
        // SAFETY: the leaf of a place is one of its tree.
        unsafe { engine.store_mut().fill_one(CellId(leaf), value) };
        self.set_root(tree, Color::Gray);
        // SAFETY: the leaf is black and filled, and is no historian, so its value is in its own cell.
        unsafe { self.opened(index, true) }
    }

    /// # Safety
    /// `root` and `landing` must be those of `Case::WhiteLeaf` for this `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn open_further_block(
        &mut self,
        place: Place,
        root: Root,
        landing: Landing,
        value: &T,
        reach: Reach,
    ) -> Opened<'_, T> {
        let Place { index, tree, leaf } = place;
        // SAFETY: the tree is gray, and a blackening in place leaves it so.
        let mut engine = unsafe { self.tree_mut_with_root(tree, Color::Gray) };
        let Some(siblings) = engine.try_case_3(leaf, landing) else {
            return self.open_slowly(index, value);
        };
        // SAFETY: the leaf of a place is one of its tree.
        unsafe { engine.store_mut().fill_one(CellId(leaf), value) };
        self.forget_outermost();

        if reach == Reach::Neighbours && self.is_small_enough_to_flood() {
            // Once so many siblings are black that descents cost more than a flood, one follows.
            // A flat tree counts them in its root, and a tall one in the word that it has in hand.
            let is_crowded = !R::Shape::FLAT && siblings.count_ones() >= BUSY_SIBLINGS;
            match root.counted() {
                // SAFETY: the tree has a root, which is gray, as `counted` is.
                Some(counted) if !is_crowded => unsafe { self.roots.count_fresh(tree, counted) },
                _ => self.flood(index, value),
            }
        }
        // SAFETY: the leaf is black and filled, and is no historian, so its value is in its own cell.
        unsafe { self.opened(index, true) }
    }

    /// Opens any entry that is in bounds: in the tail, or by the engine, which may move values.
    #[cold]
    #[inline(never)]
    fn open_slowly(&mut self, index: usize, value: &T) -> Opened<'_, T> {
        let Some(place) = self.place_of(index) else { return self.open_tail(index, value) };
        let Blackened { cell, fresh } = self.edit(place.tree, |engine| {
            let blackened = engine.blacken(place.leaf);
            if blackened.fresh {
                // SAFETY: the engine names a cell of this tree.
                unsafe { engine.store_mut().fill_one(blackened.cell, value) };
            }
            blackened
        });
        // SAFETY: the engine named this cell for the leaf, and it is filled.
        unsafe { self.opened(Self::position(place, cell), fresh) }
    }

    /// # Safety
    /// The `position` must be in the cell of a black leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn opened(&mut self, position: usize, fresh: bool) -> Opened<'_, T> {
        // SAFETY: a cell is in bounds.
        let entry = unsafe { self.memory.entries_mut().get_unchecked_mut(position) };
        // SAFETY: that of a black leaf holds valid `T`s.
        Opened { entry: unsafe { entry.assume_init_mut() }, fresh }
    }

    #[cold]
    fn open_tail(&mut self, index: usize, value: &T) -> Opened<'_, T> {
        let fresh = !self.tail_present;
        self.fill_tail(value);
        let entries = self.stretch_mut(index).expect("the entry is in the tail, which is present");
        Opened { entry: &mut entries[0], fresh }
    }

    pub(super) fn fill_tail(&mut self, value: &T) {
        if !self.tail_present {
            fill(&mut self.memory.entries_mut()[self.whole..], value);
            self.tail_present = self.whole < self.len();
            self.forget_outermost();
        }
    }

    #[inline]
    fn is_small_enough_to_flood(&self) -> bool {
        let block_bytes = size_of::<T>() * Self::BLOCK_LEN;
        block_bytes as u64 <= FLOOD_BYTES >> self.shape_of(0).bottom_degree_log2()
    }

    /// Fills the absent siblings of the block with the entry at `index`. That block stays put if it
    /// is no historian.
    #[cold]
    #[inline(never)]
    fn flood(&mut self, index: usize, value: &T) {
        if let Some(Place { tree, leaf, .. }) = self.place_of(index) {
            self.edit(tree, |tree| {
                tree.blacken_siblings(leaf, |cells, run| cells.fill(run, value))
            });
        }
    }
}
