//! `Blocks`. Only this module and its children change one, or treat its entries as initialized.
//!
//! Invariants:
//! - Each tree's root color and cells are as the engine left them.
//! - The cell of each black leaf holds only valid `T`s.
//! - While `tail_present` is set, the short last block holds only valid `T`s.
//! - If `outermost` is `Some`, it says where the first or the last present block lies now.
#![allow(unsafe_code)]

mod bulk;
mod geometry;
mod present;
mod read;
mod resize;
mod scan;
mod write;

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ops::Range;

use lazyblocks::memory::line_len;
use lazyblocks::plumbing::{assume_init, assume_init_mut};
pub use present::{Present, Runs};

use self::scan::Outermost;
use super::cells::Cells;
use super::roots::sealed::Divide;
use super::{Memory, Root, Roots};
use crate::{Color, Flat, Shape, Store, Tree, Violation};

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
// The fields that every access reads come first, and so share a cache line or two.
#[repr(C)]
pub struct Blocks<T, M, R: Roots = Color> {
    memory: M,
    /// The number of entries in whole blocks. The short last block, or tail, follows them.
    whole: usize,
    plan: <R::Shape as Divide>::Plan,
    roots: R,
    tail_present: bool,
    /// The last answer of `outermost_mut`, which a loop of pops asks for again. Only a compact
    /// tree keeps it.
    outermost: Option<Outermost>,
    /// Every tree outside this range is white, so `outermost_mut` skips it. Only a forest of flat
    /// trees keeps it.
    occupied: Option<Range<usize>>,
    entries: PhantomData<T>,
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
            occupied: None,
            entries: PhantomData,
        }
    }

    /// The number of trees that `len` entries need. O(1).
    pub fn trees_for(len: usize) -> usize {
        Self::whole_blocks(len).div_ceil(1 << Self::span_log2())
    }

    /// The number of entries, present or not.
    #[inline]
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

    /// Checks the invariants of every tree, as [`Tree::check`] does.
    ///
    /// # Errors
    /// Names the first broken rule, which no safe call can cause.
    pub fn check(&self) -> Result<(), Violation> {
        (0..self.trees()).try_for_each(|tree| self.tree(tree).check())
    }

    /// # Safety
    /// The `positions` must be in the cells of black leaves, or in the present tail.
    #[inline]
    unsafe fn entries(&self, positions: Range<usize>) -> &[T] {
        let entries = &self.memory.entries()[positions];
        // SAFETY: those hold valid `T`s.
        unsafe { assume_init(entries) }
    }

    /// # Safety
    /// As for `entries`.
    #[inline]
    unsafe fn entries_mut(&mut self, positions: Range<usize>) -> &mut [T] {
        let entries = &mut self.memory.entries_mut()[positions];
        // SAFETY: those hold valid `T`s, and no history is written before this borrow ends.
        unsafe { assume_init_mut(entries) }
    }

    /// Must be called when a block turns present or absent. Flat trees never set `outermost`, so
    /// their writes need not reset it.
    #[inline]
    fn forget_outermost(&mut self) {
        if !R::Shape::FLAT {
            self.outermost = None;
        }
    }

    #[inline]
    fn tree(&self, tree: usize) -> SharedTree<'_, T, R> {
        assert!(Self::start(tree, 0) < self.whole);
        // SAFETY: the tree has a whole block, and this is its root.
        unsafe { self.tree_with_root(tree, self.roots.color(tree)) }
    }

    /// Runs `change` on a tree, and then stores the new color of its root. `change` must not panic,
    /// and must fill the cell of each leaf that it blackens.
    #[cfg_attr(not(debug_assertions), inline(always))]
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

    /// Stores the new color of a tree's root. The tree must have a whole block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_root(&mut self, tree: usize, color: Color) {
        self.roots.set_color(tree, color);
        if !R::Shape::FLAT {
            return;
        }
        if color != Color::White {
            self.occupied = None;
        }
        let leaves = self.shape_of(tree).leaves();
        if color == Color::Gray && leaves < Flat::LEAVES {
            // SAFETY: the tree has a root, which is gray.
            unsafe { self.roots.count_fresh(tree, Root::gray_above(leaves)) };
        }
    }

    /// # Safety
    /// `tree` must have a whole block, and `root` must be its color.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn tree_with_root(&self, tree: usize, root: Color) -> SharedTree<'_, T, R> {
        // SAFETY: the tree has a whole block, so it starts in bounds.
        let entries = unsafe { self.memory.entries().get_unchecked(Self::start(tree, 0)..) };
        // SAFETY: its shape has only whole blocks; the rest is the type's invariant.
        let cells = unsafe { Cells::new(entries, root) };
        Tree::new(self.shape_of(tree), cells)
    }

    /// # Safety
    /// As for `tree_with_root`; and if the root's color changes, the caller must store it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn tree_mut_with_root(&mut self, tree: usize, root: Color) -> ExclusiveTree<'_, T, R> {
        let (shape, entries) = (self.shape_of(tree), self.memory.entries_mut());
        // SAFETY: the tree has a whole block, so it starts in bounds.
        let entries = unsafe { entries.get_unchecked_mut(Self::start(tree, 0)..) };
        // SAFETY: its shape has only whole blocks; the rest is the type's invariant.
        let cells = unsafe { Cells::new(entries, root) };
        Tree::new(shape, cells)
    }

    #[track_caller]
    fn assert_capacity(roots: &R, len: usize) {
        let (trees, capacity) = (Self::trees_for(len), roots.capacity());
        assert!(trees <= capacity, "{len} entries need {trees} roots, not {capacity}");
    }
}
