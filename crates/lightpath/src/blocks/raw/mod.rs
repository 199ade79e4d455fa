//! `Blocks`. Only this module and its children change one or take its entries for initialized.
//!
//! Invariant: each tree's root color and cells are as the engine left them, and the cell of each
//! black leaf holds only valid `T`s. So does the short last block while `tail_present` is set.
//! With one tree, `outermost` is true if it is set.
#![allow(unsafe_code)]

mod access;
mod bulk;
mod present;
mod resize;
mod scan;

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;

pub use present::{Present, Runs};
use wordram::blocks::{End, out_of_bounds};
use wordram::memory::{fill, line_len};

use super::cells::Cells;
use super::roots::is_large;
use super::roots::sealed::Divide;
use super::{Block, Memory, Root, Roots, Stretch};
use crate::tree::Run;
use crate::{CellId, Color, Flat, Shape, Store, Tree, Violation};

/// Uninitialized memory cut into blocks, each *present* or *absent*, with no tags: in effect an
/// `[Option<[T; BLOCK_LEN]>]` that empties in O(1).
///
/// A block is a leaf of a tree. The last block may be short; it then has one flag in the handle.
/// Positions are those of entries, not of blocks. Costs are worst cases, and t is the height of the
/// trees: 1 for [`Flat`](crate::Flat), and see [`Compact`](crate::Compact).
///
/// ```
/// use lightpath::Blocks;
/// use std::mem::MaybeUninit;
///
/// let mut memory = [MaybeUninit::<u64>::uninit(); 100];
/// let mut blocks = Blocks::new(&mut memory[..]);
/// *blocks.entry_or_fill(20, &0).unwrap() = 5; // entries 16..24 are present now
/// assert_eq!([20, 21, 24].map(|index| *blocks.entry_or(index, &99).unwrap()), [5, 0, 99]);
/// blocks.clear();
/// assert_eq!(blocks.entry_or(20, &99), Some(&99));
/// ```
pub struct Blocks<T, M, R: Roots = Color> {
    memory: M,
    /// The entries in whole blocks.
    whole: usize,
    plan: <R::Shape as Divide>::Plan,
    roots: R,
    tail_present: bool,
    outermost: Option<Outermost>,
    entries: PhantomData<T>,
}

/// The present block nearest to one end.
#[derive(Clone, Copy)]
struct Outermost {
    end: End,
    /// The index of its first entry, and where that lies.
    start: usize,
    position: usize,
}

/// A whole block's place in the forest.
#[derive(Clone, Copy)]
struct Place {
    tree: usize,
    leaf: usize,
}

type SharedTree<'a, T, R> = Tree<<R as Roots>::Shape, Cells<&'a [MaybeUninit<T>]>>;
type ExclusiveTree<'a, T, R> = Tree<<R as Roots>::Shape, Cells<&'a mut [MaybeUninit<T>]>>;

impl<T: Copy, M: Memory<T>> Blocks<T, M> {
    /// Absent blocks in `memory`, as one tree. O(1), and the memory is not touched.
    ///
    /// # Panics
    /// If there are more blocks than a [`Compact`](crate::Compact) tree has leaves: over 128 TiB.
    pub fn new(memory: M) -> Self {
        Self::with_roots(memory, Color::White)
    }
}

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The entries in a block: the least power of two that takes 64 bytes or more. Zero-sized entries
    /// all share one block.
    pub const BLOCK_LEN: usize = line_len::<T>();

    /// Absent blocks in `memory`, with their root colors in `roots`. It costs one `roots.clear()`.
    ///
    /// # Panics
    /// If `roots` serves fewer trees than [`trees_for`](Self::trees_for) asks.
    #[track_caller]
    pub fn with_roots(memory: M, mut roots: R) -> Self {
        let len = memory.entries().len();
        Self::assert_capacity(&roots, len);
        roots.clear();
        let blocks = Self::whole_blocks(len);
        let (whole, plan) = (blocks * Self::BLOCK_LEN, R::Shape::plan(blocks));
        Self {
            memory,
            whole,
            plan,
            roots,
            tail_present: false,
            outermost: None,
            entries: PhantomData,
        }
    }

    /// The number of trees that `len` entries need. O(1).
    pub fn trees_for(len: usize) -> usize {
        Self::whole_blocks(len).div_ceil(1 << Self::span_log2())
    }

    /// The number of entries, present or not.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.memory.entries().len()
    }

    /// Whether there is no room for any entry.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The memory, for its size.
    pub fn memory(&self) -> &M {
        &self.memory
    }

    /// The root colors.
    pub fn roots(&self) -> &R {
        &self.roots
    }

    /// Makes every block absent. It costs one `roots.clear()`.
    #[inline]
    pub fn clear(&mut self) {
        self.roots.clear();
        self.tail_present = false;
        self.forget_outermost();
    }

    /// Entries from `index` on that are all present or all absent: at least the rest of the block,
    /// and more if one descent can tell. O(t).
    ///
    /// # Panics
    /// If `index` is out of bounds.
    ///
    /// ```
    /// # use lightpath::blocks::{Blocks, Stretch};
    /// let mut memory = [std::mem::MaybeUninit::<u64>::uninit(); 80];
    /// assert_eq!(Blocks::new(&mut memory[..]).stretch(30), Stretch::Absent(50));
    /// ```
    #[inline]
    #[track_caller]
    pub fn stretch(&self, index: usize) -> Stretch<'_, T> {
        if index >= self.len() {
            out_of_bounds(index, self.len())
        }
        match self.locate(index) {
            // SAFETY: `locate` names only present entries.
            Ok(positions) => Stretch::Present(unsafe { self.entries(positions) }),
            Err(absent) => Stretch::Absent(absent),
        }
    }

    /// The block with the entry at `index`; `None` if it is absent or out of bounds. O(t).
    ///
    /// ```
    /// let mut memory = [std::mem::MaybeUninit::<u64>::uninit(); 11];
    /// let mut blocks = lightpath::Blocks::new(&mut memory[..]);
    /// blocks.entry_or_fill(9, &4);
    /// assert_eq!(blocks.block(10).map(|block| block.entries), Some(&[4; 3][..]));
    /// ```
    #[inline]
    pub fn block(&self, index: usize) -> Option<Block<'_, T>> {
        let start = index - index % Self::BLOCK_LEN;
        match (index < self.len()).then(|| self.stretch(start))? {
            Stretch::Present(run) => {
                Some(Block { start, entries: &run[..run.len().min(Self::BLOCK_LEN)] })
            }
            Stretch::Absent(_) => None,
        }
    }

    /// Checks the invariants of every tree, as [`Tree::check`] does.
    ///
    /// # Errors
    /// Names the first broken rule, which would be a fault of this crate.
    pub fn check(&self) -> Result<(), Violation> {
        (0..Self::trees_for(self.len())).try_for_each(|tree| self.tree(tree).check())
    }

    #[inline]
    pub(super) fn present_mut(&mut self, index: usize) -> Option<&mut [T]> {
        let positions = (index < self.len()).then(|| self.locate(index))?.ok()?;
        // SAFETY: `locate` names only present entries.
        Some(unsafe { self.entries_mut(positions) })
    }

    /// Where the present stretch from `index`, which is in bounds, lies; else the absent one's length.
    #[inline(always)]
    fn locate(&self, index: usize) -> Result<Range<usize>, usize> {
        if index >= self.whole {
            return if self.tail_present { Ok(index..self.len()) } else { Err(self.len() - index) };
        }
        let Place { tree, leaf } = Self::place(index);
        match self.tree(tree).run_from(leaf) {
            Run::White { end } => Err(Self::start(tree, end) - index),
            Run::Black { cells } => {
                Ok(Self::position(tree, CellId(cells.start), index)..Self::start(tree, cells.end))
            }
        }
    }

    /// # Safety
    /// The `positions` must be in the cells of black leaves, or in the present tail.
    #[inline(always)]
    unsafe fn entries(&self, positions: Range<usize>) -> &[T] {
        // SAFETY: those hold valid `T`s, which have the layout of `MaybeUninit<T>`.
        unsafe { &*(ptr::from_ref(&self.memory.entries()[positions]) as *const [T]) }
    }

    /// # Safety
    /// As for `entries`.
    #[inline(always)]
    unsafe fn entries_mut(&mut self, positions: Range<usize>) -> &mut [T] {
        // SAFETY: as in `entries`. No history is written before this borrow ends.
        unsafe { &mut *(ptr::from_mut(&mut self.memory.entries_mut()[positions]) as *mut [T]) }
    }

    /// The entries of the short last block.
    fn tail(&self) -> Range<usize> {
        self.whole..self.len()
    }

    #[inline(always)]
    fn fill_tail(&mut self, value: &T) {
        if !self.tail_present {
            fill_short(&mut self.memory.entries_mut()[self.whole..], value);
            self.tail_present = self.whole < self.len();
            self.forget_outermost();
        }
    }

    /// A forest of flat trees remembers nothing, which spares its writes a store.
    #[inline(always)]
    fn forget_outermost(&mut self) {
        if !R::Shape::FLAT {
            self.outermost = None;
        }
    }

    #[inline(always)]
    fn tree(&self, tree: usize) -> SharedTree<'_, T, R> {
        assert!(Self::start(tree, 0) < self.whole);
        // SAFETY: the tree has a whole block, and this is its root.
        unsafe { self.tree_with_root(tree, self.roots.color(tree)) }
    }

    /// Runs `change`, which must not panic and must fill every fresh cell, and stores the new root.
    #[inline(always)]
    fn edit<U>(
        &mut self,
        tree: usize,
        change: impl FnOnce(&mut ExclusiveTree<'_, T, R>) -> U,
    ) -> U {
        self.forget_outermost();
        let old = self.tree(tree).store().root();
        // SAFETY: `self.tree` checked that the tree has a whole block; the new root is stored below.
        let mut edited = unsafe { self.tree_mut_with_root(tree, old) };
        let outcome = change(&mut edited);
        let new = edited.store().root();
        if new != old {
            self.set_root(tree, new);
        }
        outcome
    }

    /// Stores the new color of a tree that has a whole block.
    #[inline(always)]
    fn set_root(&mut self, tree: usize, color: Color) {
        self.roots.set_color(tree, color);
        let leaves = R::Shape::tree(&self.plan, tree, Self::span_log2()).leaves();
        if R::Shape::FLAT && color == Color::Gray && leaves < Flat::LEAVES {
            // SAFETY: the tree has a root, which is gray.
            unsafe { self.roots.count_fresh(tree, Root::gray_above(leaves)) };
        }
    }

    /// # Safety
    /// `tree` must have a whole block, and `root` must be its color.
    #[inline(always)]
    unsafe fn tree_with_root(&self, tree: usize, root: Color) -> SharedTree<'_, T, R> {
        let shape = R::Shape::tree(&self.plan, tree, Self::span_log2());
        // SAFETY: the plan gives the tree only whole blocks; the rest is the type's invariant.
        Tree::new(shape, unsafe {
            Cells::new(self.memory.entries().get_unchecked(Self::start(tree, 0)..), root)
        })
    }

    /// # Safety
    /// As for `tree_with_root`; and if the root's color changes, the caller must store it.
    #[inline(always)]
    unsafe fn tree_mut_with_root(&mut self, tree: usize, root: Color) -> ExclusiveTree<'_, T, R> {
        let shape = R::Shape::tree(&self.plan, tree, Self::span_log2());
        let entries = self.memory.entries_mut();
        // SAFETY: as in `tree_with_root`.
        Tree::new(shape, unsafe {
            Cells::new(entries.get_unchecked_mut(Self::start(tree, 0)..), root)
        })
    }

    #[inline(always)]
    fn place(index: usize) -> Place {
        let block = index / Self::BLOCK_LEN;
        Place { tree: block >> Self::span_log2(), leaf: block % (1 << Self::span_log2()) }
    }

    /// The logarithm of the leaves in a complete tree.
    #[inline(always)]
    fn span_log2() -> u32 {
        let isolated = R::Shape::FLAT && is_large::<T>() && R::isolates_large_entries();
        if isolated { 0 } else { R::Shape::SPAN_LOG2 }
    }

    /// Where the entry at `index` lies if its block is in `cell`.
    #[inline(always)]
    fn position(tree: usize, cell: CellId, index: usize) -> usize {
        Self::start(tree, cell.0) + index % Self::BLOCK_LEN
    }

    /// The first entry of a cell.
    #[inline(always)]
    fn start(tree: usize, cell: usize) -> usize {
        ((tree << Self::span_log2()) + cell) * Self::BLOCK_LEN
    }

    /// The trees that `entries` of whole blocks touch, each with the leaves touched.
    #[inline]
    fn split(entries: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
        let (first, last) =
            (Self::place(entries.start), Self::place(entries.end.saturating_sub(1)));
        let trees = if entries.is_empty() { 0..0 } else { first.tree..last.tree + 1 };
        trees.map(move |tree| {
            let start = if tree == first.tree { first.leaf } else { 0 };
            let end = if tree == last.tree { last.leaf + 1 } else { 1 << Self::span_log2() };
            (tree, start..end)
        })
    }

    fn whole_blocks(len: usize) -> usize {
        if size_of::<T>() == 0 { 0 } else { len / Self::BLOCK_LEN }
    }

    #[track_caller]
    fn assert_capacity(roots: &R, len: usize) {
        let (trees, capacity) = (Self::trees_for(len), roots.capacity());
        assert!(trees <= capacity, "{len} entries need {trees} roots, not {capacity}");
    }
}

#[cold]
#[inline(never)]
fn fill_short<T: Copy>(entries: &mut [MaybeUninit<T>], value: &T) {
    fill(entries, value);
}
