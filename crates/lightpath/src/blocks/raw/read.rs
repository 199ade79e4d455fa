//! Finding an entry, without making any present.
//!
//! Only the commonest cases are inlined, so that a caller's own small accessors can be inlined too.

use core::ops::Range;

use lazyblocks::blocks::{Block, Stretch};
use lazyblocks::memory::prefetch;
use lazyblocks::plumbing::out_of_bounds;

use super::Blocks;
use super::geometry::Place;
use crate::blocks::{Memory, Root, Roots};
use crate::node::Node;
use crate::tree::{Extent, Landing, Run};
use crate::{CellId, Color, Shape};

/// Where a stretch of entries is.
enum Located {
    At(Range<usize>),
    Absent { count: usize },
}

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The entry at `index`, or `absent` if its block is; `None` if it is out of bounds. O(t).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn entry_or<'a>(&'a self, index: usize, absent: &'a T) -> Option<&'a T> {
        if let Some(entry) = self.entry_in_place(index, absent) {
            return Some(entry);
        }
        if index >= self.len() {
            return None;
        }
        Some(self.displaced_entry(index, absent))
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
        self.stretch_over(index, Extent::Node)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(in crate::blocks) fn stretch_over(&self, index: usize, extent: Extent) -> Stretch<'_, T> {
        if index >= self.len() {
            out_of_bounds(index, self.len())
        }
        match self.locate(index, extent) {
            // SAFETY: `locate` names only present entries.
            Located::At(positions) => Stretch::Present(unsafe { self.entries(positions) }),
            Located::Absent { count } => Stretch::Absent(count),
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
        if index >= self.len() {
            return None;
        }
        let start = index - index % Self::BLOCK_LEN;
        let Stretch::Present(run) = self.stretch(start) else { return None };
        Some(Block { start, entries: &run[..run.len().min(Self::BLOCK_LEN)] })
    }

    /// Hints that the entry at `index`, which may be any number, is needed soon. O(1). It has an
    /// effect on x86-64 and AArch64 only.
    #[inline]
    pub fn prefetch(&self, index: usize) {
        let entries = self.memory.entries().as_ptr();
        prefetch(entries.wrapping_add(index));
        // The historians of the two lowest levels; those above are few, and likely cached.
        let shape = self.shape_of(0);
        for height in [1, 2].map(|height| shape.height().min(height)) {
            let historian = Node::above(&shape, index / Self::BLOCK_LEN, height).first;
            prefetch(entries.wrapping_add(historian * Self::BLOCK_LEN));
        }
    }

    /// `None` for an entry of a historian, whose value lies elsewhere, or of the tail, which has no
    /// tree, and out of bounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::blocks) fn entry_in_place<'a>(
        &'a self,
        index: usize,
        absent: &'a T,
    ) -> Option<&'a T> {
        let place = self.place_of(index)?;
        let root = self.root_above(place);
        // SAFETY: an entry that has a place is in bounds.
        let entry = unsafe { self.memory.entries().get_unchecked(index) };
        let is_present = if root.is_gray() {
            // SAFETY: the root is gray.
            let landing = unsafe { self.descend_to(place) };
            if place.leaf == landing.top.first {
                return None;
            }
            landing.black
        } else {
            root != Root::WHITE
        };
        if !is_present {
            return Some(absent);
        }
        // SAFETY: the value of a black leaf that is no historian lies in its own cell.
        Some(unsafe { entry.assume_init_ref() })
    }

    /// Any entry, the slow way. It panics if `index` is out of bounds.
    #[cold]
    #[inline(never)]
    #[track_caller]
    pub(in crate::blocks) fn displaced_entry<'a>(&'a self, index: usize, absent: &'a T) -> &'a T {
        match self.stretch(index) {
            Stretch::Present(entries) => &entries[0],
            Stretch::Absent(_) => absent,
        }
    }

    #[inline]
    pub(in crate::blocks) fn stretch_mut(&mut self, index: usize) -> Option<&mut [T]> {
        let positions = self.present_positions(index)?;
        // SAFETY: those are present entries.
        Some(unsafe { self.entries_mut(positions) })
    }

    /// `None` unless the entries are distinct and present.
    pub(in crate::blocks) fn disjoint_mut<const N: usize>(
        &mut self,
        indices: [usize; N],
    ) -> Option<[&mut T; N]> {
        let mut positions = [0; N];
        for (position, index) in positions.iter_mut().zip(indices) {
            *position = self.present_positions(index)?.start;
        }
        let entries = self.memory.entries_mut().get_disjoint_mut(positions).ok()?;
        // SAFETY: each is a present entry, and no history is written before this borrow ends.
        Some(entries.map(|entry| unsafe { entry.assume_init_mut() }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn root_above(&self, place: Place) -> Root {
        // SAFETY: a tree that has a place has a root.
        unsafe { self.roots.root(place.tree) }
    }

    /// # Safety
    /// The root above `place` must be gray.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn descend_to(&self, place: Place) -> Landing {
        // SAFETY: the tree has a whole block, and this is its color.
        let tree = unsafe { self.tree_with_root(place.tree, Color::Gray) };
        tree.descend(place.leaf)
    }

    /// Where the present stretch from `index` lies; `None` if it is absent or out of bounds.
    #[inline]
    fn present_positions(&self, index: usize) -> Option<Range<usize>> {
        if index >= self.len() {
            return None;
        }
        match self.locate(index, Extent::Node) {
            Located::At(positions) => Some(positions),
            Located::Absent { .. } => None,
        }
    }

    /// The stretch from `index`, which is in bounds.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn locate(&self, index: usize, extent: Extent) -> Located {
        let Some(place) = self.place_of(index) else {
            return match self.tail_present {
                true => Located::At(index..self.len()),
                false => Located::Absent { count: self.len() - index },
            };
        };
        match self.tree(place.tree).run_from(place.leaf, extent) {
            Run::White { end } => Located::Absent { count: Self::start(place.tree, end) - index },
            Run::Black { cells } => {
                let first = Self::position(place, CellId(cells.start));
                Located::At(first..Self::start(place.tree, cells.end))
            }
        }
    }
}
