//! Changing the length of owned blocks. The parent module's invariant must hold again at the end.

use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;

use lazyblocks::blocks::{Block, BlockStore, End, Reach};
use lazyblocks::memory::LINE;
use lazyblocks::plumbing::most_blocks_to_move;

use super::Blocks;
use super::scan::Step;
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{Memory, Roots};
use crate::node::Node;
use crate::{Color, Error, Shape};

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// No allocator resizes such memory in place.
    const REALLOCATION_COPIES: bool = align_of::<T>() > LINE;

    /// Changes the number of entries to `len`, and keeps the table of roots.
    ///
    /// Present entries below both lengths keep their values. Every other entry is absent, or holds
    /// `value` if it shares a block with one of those. It costs one reallocation, O(t), and at most
    /// O(1) for each tree that is dropped.
    ///
    /// A reallocation may copy unwritten memory too. So growing copies the present blocks itself if
    /// they are at most 16 for each new block, and searches the roots for them. So does any resize
    /// if `T` is aligned to more than 64 bytes.
    ///
    /// # Errors
    /// If the memory is borrowed, or the size overflows or cannot be allocated. Nothing changes then.
    ///
    /// # Panics
    /// If the roots serve fewer trees than [`trees_for`](Self::trees_for) asks.
    ///
    /// ```
    /// # use lightpath::{Blocks, blocks::Buffer};
    /// let mut blocks = Blocks::new(Buffer::try_new(10)?);
    /// blocks.entry_or_fill(9, &1_u64);
    /// blocks.try_resize_in_place(100_000, &2)?;
    /// assert_eq!([9, 10, 16].map(|index| blocks.entry_or(index, &0)), [Some(&1), Some(&2), Some(&0)]);
    /// # Ok::<(), lightpath::Error>(())
    /// ```
    #[track_caller]
    pub fn try_resize_in_place(&mut self, len: usize, value: &T) -> Result<(), Error> {
        if !self.memory.is_owned() {
            return Err(Error::Borrowed);
        }
        Self::assert_capacity(&self.roots, len);
        let old_len = self.len();

        // A block that is short before or after is set aside. Blocks that can be are under two lines.
        let kept = old_len.min(len);
        let seam = kept - kept % Self::BLOCK_LEN;
        let mut aside = [MaybeUninit::<u8>::uninit(); 2 * LINE];
        let aside = &mut aside[..(kept - seam) * size_of::<T>()];
        let seam_block = if seam < kept { self.block(seam) } else { None };
        let seam_is_present = seam_block.is_some();
        if let Some(block) = seam_block {
            // SAFETY: the block has `kept - seam` entries or more. The copy is untyped.
            unsafe { ptr::copy(block.entries.as_ptr().cast(), aside.as_mut_ptr(), aside.len()) };
        }

        // The trees change while the memory has the greater length.
        if len > old_len {
            self.grow_memory(len)?;
        }
        self.resize_trees(Self::whole_blocks(len));
        if len < old_len {
            self.shrink_memory(len);
        }

        if seam_is_present {
            self.open(seam, value, Reach::Block);
            let block = self.stretch_mut(seam).expect("an opened block is present");
            // SAFETY: the block has `kept - seam` entries or more, and these are the bytes of `T`s.
            unsafe { ptr::copy(aside.as_ptr(), block.as_mut_ptr().cast(), aside.len()) };
        }
        Ok(())
    }

    /// Gives the forest that many `leaves`, and makes the short block absent.
    fn resize_trees(&mut self, leaves: usize) {
        let (old_trees, trees) = (self.trees(), leaves.div_ceil(Self::span()));
        let plan = R::Shape::plan(leaves);
        if let Some(last) = old_trees.min(trees).checked_sub(1) {
            let shape = R::Shape::tree(&plan, last, Self::span_log2());
            self.edit(last, |tree| tree.resize(shape));
        }
        let mut dropped = trees..old_trees;
        while let Some(tree) = self.roots.nearest_used(dropped.clone(), End::Front) {
            self.roots.set_color(tree, Color::White);
            dropped.start = tree + 1;
        }
        self.whole = leaves * Self::BLOCK_LEN;
        self.plan = plan;
        self.tail_present = false;
        self.forget_outermost();
    }

    fn grow_memory(&mut self, len: usize) -> Result<(), Error> {
        let (old_blocks, blocks) = (self.leaves(), Self::whole_blocks(len));
        let most = most_blocks_to_move(old_blocks, blocks) * Self::BLOCK_LEN;
        if Self::REALLOCATION_COPIES || blocks > old_blocks && self.has_at_most(most) {
            self.move_to_new_memory(len)
        } else {
            self.memory.try_resize(len)
        }
    }

    fn shrink_memory(&mut self, len: usize) {
        if !Self::REALLOCATION_COPIES || self.move_to_new_memory(len).is_err() {
            self.memory.try_resize(len).expect("owned memory can always shrink");
        }
    }

    /// Whether no more than that many `entries` are present. It stops counting there.
    fn has_at_most(&self, entries: usize) -> bool {
        let take_off = |left: usize, run: Block<'_, T>| left.checked_sub(run.entries.len());
        self.runs().try_fold(entries, take_off).is_some()
    }

    /// Copies every cell that holds a value or a history to the same place in new memory, which has
    /// room for all trees. The tail is left behind.
    fn move_to_new_memory(&mut self, len: usize) -> Result<(), Error> {
        let mut fresh = self.memory.try_another(len)?;
        let (source, target) = (self.memory.entries(), fresh.entries_mut());
        let mut copy = |at: Range<usize>| target[at.clone()].copy_from_slice(&source[at]);

        // `Roots::used` may leave trees out, so this search does not rely on it.
        let mut present = self.sorted(0..self.whole);
        while let Some(run) = present.find(End::Front, Step::Run) {
            copy(run.positions());
            self.historians_above(run.start).for_each(&mut copy);
        }
        // A gray node lies above a present block, or above padding and so above the last leaf.
        self.historians_above(self.whole.wrapping_sub(1)).for_each(copy);
        self.memory = fresh;
        Ok(())
    }

    /// The positions of the cells that may hold a history for an ancestor of the entry at `index`.
    fn historians_above(&self, index: usize) -> impl Iterator<Item = Range<usize>> {
        let gray = self.place_of(index).filter(|&place| self.root_above(place).is_gray());
        gray.into_iter().flat_map(|place| {
            let shape = self.shape_of(place.tree);
            (1..=shape.height()).map(move |height| {
                let historian = Node::above(&shape, place.leaf, height).first;
                Self::start(place.tree, historian)..Self::start(place.tree, historian + 1)
            })
        })
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy, R: Roots<Shape = crate::Flat>> Blocks<T, crate::blocks::Buffer<T>, R> {
    /// [`try_resize_in_place`](Self::try_resize_in_place), with the root colors in `roots` from now
    /// on. That adds one `roots.clear()` and O(1) for each tree in use.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated. The length and all present entries stay.
    ///
    /// # Panics
    /// If `roots` serves fewer trees than [`trees_for`](Self::trees_for) asks.
    #[track_caller]
    pub fn try_resize_with_roots(&mut self, len: usize, value: &T, roots: R) -> Result<(), Error> {
        Self::assert_capacity(&roots, len);
        // The trees change under the table that serves the greater length.
        if len <= self.len() {
            self.try_resize_in_place(len, value)?;
            self.exchange_roots(roots);
            return Ok(());
        }
        let old_roots = self.exchange_roots(roots);
        let outcome = self.try_resize_in_place(len, value);
        if outcome.is_err() {
            self.roots = old_roots;
        }
        outcome
    }

    /// Copies the colors to `roots`, which serve every tree, and returns the old table.
    fn exchange_roots(&mut self, mut roots: R) -> R {
        roots.clear();
        let count = self.trees();
        for trees in (0..).map_while(|group| self.roots.used(group)) {
            for tree in trees.start..trees.end.min(count) {
                if self.roots.color(tree) != Color::White {
                    roots.set_color(tree, self.roots.color(tree));
                }
            }
        }
        core::mem::replace(&mut self.roots, roots)
    }
}
