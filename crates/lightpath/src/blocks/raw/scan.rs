//! Finding present and absent blocks.

use core::ops::Range;

use lazyblocks::blocks::End;

use super::Blocks;
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{Memory, Roots};
use crate::{Color, Side, Walk};

/// A search from one end of a range of blocks.
#[derive(Clone)]
pub(super) struct Scan {
    /// The tree that `walk` is in.
    tree: usize,
    walk: Walk,
    /// Black leaves that the walk has found, and that the scan has not returned yet.
    leaves: Range<usize>,
}

impl Scan {
    pub(super) const NEW: Self = Self { tree: usize::MAX, walk: Walk::new(0), leaves: 0..0 };
}

/// Present entries, and where they lie.
#[derive(Clone, Copy)]
pub(super) struct Found {
    /// The index of the first entry.
    pub(super) start: usize,
    /// Its offset in the memory. That differs from `start` only for a historian's entries.
    position: usize,
    len: usize,
}

impl Found {
    #[inline]
    pub(super) fn positions(self) -> Range<usize> {
        self.position..self.position + self.len
    }
}

/// How much one step of a scan returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    /// One block.
    Block,
    /// Neighbouring blocks that lie in order in the memory. It is only for a scan from the front.
    Run,
}

/// The present block nearest to one end.
#[derive(Clone, Copy)]
pub(super) struct Outermost {
    end: End,
    block: Found,
}

impl<T: Copy, M: Memory<T>, R: Roots> Blocks<T, M, R> {
    /// The first entry from `index` on whose block is absent; `index` may be any number. O(t) for
    /// each tree searched.
    ///
    /// ```
    /// let mut memory = [std::mem::MaybeUninit::<u64>::uninit(); 20];
    /// let mut blocks = lightpath::Blocks::new(&mut memory[..]);
    /// blocks.entry_or_fill(0, &1);
    /// assert_eq!([3, 9, 20].map(|index| blocks.next_absent(index)), [Some(8), Some(9), None]);
    /// ```
    pub fn next_absent(&self, index: usize) -> Option<usize> {
        let blocks = self.blocks_of(index..self.whole);
        for tree in self.trees_of(&blocks) {
            if let Some(leaf) = self.tree(tree).next_white(self.leaves_among(tree, &blocks).start) {
                return Some(Self::start(tree, leaf).max(index));
            }
        }
        let in_tail = self.whole.max(index);
        if self.tail_present || in_tail >= self.len() { None } else { Some(in_tail) }
    }

    /// Finds the present block that is nearest to that `end` of `blocks`, or the run that starts
    /// with it. It then shortens `blocks`, so that the next call starts after what was found.
    ///
    /// # Safety
    /// `blocks` must come from `blocks_of`. `scan` must be new, or have been used only for this
    /// `end` of these `blocks`. No block may have turned present or absent since its first use.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) unsafe fn take(
        &self,
        blocks: &mut Range<usize>,
        scan: &mut Scan,
        end: End,
        step: Step,
    ) -> Option<Found> {
        while scan.leaves.is_empty() {
            let next = end.next(&mut blocks.clone())?;
            if next < self.leaves() {
                // SAFETY: `next` is a whole block, at that end of `blocks`.
                unsafe { self.search_tree(next, blocks, scan, end) };
                continue;
            }
            // This is the short last block, which is in no tree.
            end.next(blocks);
            if self.tail_present {
                let (start, len) = (self.whole, self.tail().len());
                return Some(Found { start, position: start, len });
            }
        }

        let tree = scan.tree;
        let leaf = end.next(&mut scan.leaves)?;
        let block = (tree << Self::span_log2()) + leaf;
        if !blocks.contains(&block) {
            // The walk has passed the other end.
            *blocks = 0..0;
            scan.leaves = 0..0;
            return None;
        }
        // SAFETY: the tree has this block. Only a gray root's walk can meet a historian.
        let engine = unsafe { self.tree_with_root(tree, Color::Gray) };
        let cell = engine.cell_on(&scan.walk, leaf).0;
        let mut count = 1;
        if step == Step::Run && cell == leaf {
            // Only the first leaf of a run can be a historian, so the others are in their own cells.
            let following = scan.leaves.len() + scan.walk.take_adjacent(leaf);
            if following > 0 {
                count += following.min(blocks.end.min(self.leaves()) - block - 1);
                scan.leaves = 0..0;
            }
        }
        match end {
            End::Front => blocks.start = block + count,
            End::Back => blocks.end = block,
        }
        let (start, position) = (block * Self::BLOCK_LEN, Self::start(tree, cell));
        Some(Found { start, position, len: count * Self::BLOCK_LEN })
    }

    /// Searches the tree that has the block `next`, and stores its next black leaves in `scan`. If
    /// it has no more, `blocks` is shortened to leave that tree out.
    ///
    /// # Safety
    /// As for `take`. Also, `next` must be a whole block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn search_tree(
        &self,
        next: usize,
        blocks: &mut Range<usize>,
        scan: &mut Scan,
        end: End,
    ) {
        let tree = next >> Self::span_log2();
        let root = self.roots.color(tree);
        if root == Color::White {
            return self.pass_white_trees(blocks, end);
        }
        if scan.tree != tree {
            scan.tree = tree;
            scan.walk = Walk::new(next % Self::span());
        }
        let toward = if end == End::Front { Side::Right } else { Side::Left };
        // SAFETY: the tree has the whole block `next`, and this is its root.
        let engine = unsafe { self.tree_with_root(tree, root) };
        let first = tree << Self::span_log2();
        match (engine.seek(&mut scan.walk, toward, Color::Black), end) {
            (Some(leaves), _) => scan.leaves = leaves,
            (None, End::Front) => blocks.start = (first + Self::span()).min(self.leaves()),
            (None, End::Back) => blocks.end = first,
        }
    }

    /// Shortens `blocks` at that `end`, which is in a white tree, up to a tree that is not white.
    #[inline]
    fn pass_white_trees(&self, blocks: &mut Range<usize>, end: End) {
        let used = self.roots.nearest_used(self.trees_of(blocks), end);
        let first_block = |tree: usize| tree << Self::span_log2();
        match end {
            End::Front => blocks.start = used.map_or(self.leaves(), first_block),
            End::Back => blocks.end = used.map_or(0, |used| first_block(used + 1)),
        }
    }

    /// Lends each run of present blocks to `update`, with the index of its first entry.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::blocks) fn update_runs(&mut self, mut update: impl FnMut(usize, &mut [T])) {
        let (mut blocks, mut scan) = (self.blocks_of(0..self.len()), Scan::NEW);
        // SAFETY: the scan is used for nothing else, and `update` can change only values.
        while let Some(run) = unsafe { self.take(&mut blocks, &mut scan, End::Front, Step::Run) } {
            // SAFETY: a scan finds only present entries.
            update(run.start, unsafe { self.entries_mut(run.positions()) });
        }
    }

    /// The present block nearest to that `end`.
    ///
    /// A compact tree remembers the block, so the same call is O(1) until a block turns present or
    /// absent. A forest remembers which trees at its ends are white, and skips them.
    #[inline]
    pub(in crate::blocks) fn outermost_mut(&mut self, end: End) -> Option<(usize, &mut [T])> {
        let block = match self.outermost {
            Some(known) if !R::Shape::FLAT && known.end == end => known.block,
            _ => self.find_outermost(end)?,
        };
        // SAFETY: this is where a present block lies.
        Some((block.start, unsafe { self.entries_mut(block.positions()) }))
    }

    fn find_outermost(&mut self, end: End) -> Option<Found> {
        let mut entries = 0..self.len();
        if let Some(trees) = &self.occupied {
            let occupied = self.entries_of(trees.clone());
            entries = occupied.start..if self.tail_present { self.len() } else { occupied.end };
        }
        let (mut blocks, mut scan) = (self.blocks_of(entries), Scan::NEW);
        // Each arm is compiled for its own end.
        let block = match end {
            // SAFETY: the scan is new.
            End::Front => unsafe { self.take(&mut blocks, &mut scan, End::Front, Step::Block) },
            // SAFETY: the scan is new.
            End::Back => unsafe { self.take(&mut blocks, &mut scan, End::Back, Step::Block) },
        }?;
        if !R::Shape::FLAT {
            self.outermost = Some(Outermost { end, block });
        } else if let Some(place) = self.place_of(block.start) {
            let occupied = self.occupied.get_or_insert(0..usize::MAX);
            match end {
                End::Front => occupied.start = place.tree,
                End::Back => occupied.end = place.tree + 1,
            }
        }
        Some(block)
    }
}
