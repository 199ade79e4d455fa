//! Finding present and absent blocks.

use core::ops::Range;

use wordram::blocks::{Block, End};

use super::{Blocks, Outermost, Place};
use crate::blocks::roots::sealed::Divide;
use crate::blocks::{Memory, Roots};
use crate::{Color, Side, Walk};

/// A search from one end of a range of blocks.
#[derive(Clone)]
pub(in crate::blocks) struct Scan {
    /// The tree that `walk` is in.
    tree: usize,
    walk: Walk,
    /// The black leaves that it has found and that are not listed yet.
    leaves: Range<usize>,
}

impl Scan {
    pub(in crate::blocks) const NEW: Self =
        Self { tree: usize::MAX, walk: Walk::new(0), leaves: 0..0 };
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
        let in_trees = Self::split(index..self.whole).find_map(|(tree, leaves)| {
            Some(Self::start(tree, self.tree(tree).next_white(leaves.start)?))
        });
        let found = in_trees.or((!self.tail_present).then_some(self.whole))?;
        Some(found.max(index)).filter(|&found| found < self.len())
    }

    /// The numbers of the blocks that meet `entries`.
    #[inline]
    pub(in crate::blocks) fn blocks_of(&self, entries: Range<usize>) -> Range<usize> {
        let end = entries.end.min(self.len());
        if entries.start < end {
            entries.start / Self::BLOCK_LEN..end.div_ceil(Self::BLOCK_LEN)
        } else {
            0..0
        }
    }

    /// Takes from that `end` of `blocks` the absent ones and the first present one, which it returns.
    /// With `whole_run`, it takes from the front all the present ones that lie in order.
    ///
    /// # Safety
    /// `blocks` must come from `blocks_of`. `scan` must be new, or have served only this `end` of
    /// these `blocks`, with no change to `self` since.
    #[inline(always)]
    pub(in crate::blocks) unsafe fn take(
        &self,
        blocks: &mut Range<usize>,
        scan: &mut Scan,
        end: End,
        whole_run: bool,
    ) -> Option<Block<'_, T>> {
        let span_log2 = Self::span_log2();
        while scan.leaves.is_empty() {
            let next = end.next(&mut blocks.clone())?;
            if next == Self::whole_blocks(self.len()) {
                end.next(blocks);
                if self.tail_present {
                    // SAFETY: the tail is present.
                    let entries = unsafe { self.entries(self.tail()) };
                    return Some(Block { start: self.whole, entries });
                }
                continue;
            }
            let Place { tree, leaf } = Self::place(next * Self::BLOCK_LEN);
            let root = self.roots.color(tree);
            if root != Color::White {
                if scan.tree != tree {
                    (scan.tree, scan.walk) = (tree, Walk::new(leaf));
                }
                let toward = if end == End::Front { Side::Right } else { Side::Left };
                // SAFETY: the tree has the whole block `next`, and this is its root.
                let engine = unsafe { self.tree_with_root(tree, root) };
                if let Some(leaves) = engine.seek(&mut scan.walk, toward, Color::Black) {
                    scan.leaves = leaves;
                    break;
                }
            }
            let first = tree << span_log2;
            match end {
                End::Front => {
                    blocks.start = (first + (1 << span_log2)).min(Self::whole_blocks(self.len()))
                }
                End::Back => blocks.end = first,
            }
        }

        let (tree, leaf) = (scan.tree, end.next(&mut scan.leaves)?);
        let block = (tree << span_log2) + leaf;
        if !blocks.contains(&block) {
            (*blocks, scan.leaves) = (0..0, 0..0);
            return None;
        }
        // SAFETY: the tree has this block. Only a gray root's walk can meet a historian.
        let cell = unsafe { self.tree_with_root(tree, Color::Gray) }.cell_on(&scan.walk, leaf).0;
        let mut count = 1;
        if whole_run && cell == leaf {
            count += scan.leaves.len().min(blocks.end - block - 1);
            scan.leaves = 0..0;
        }
        match end {
            End::Front => blocks.start = block + count,
            End::Back => blocks.end = block,
        }
        let position = Self::start(tree, cell);
        // SAFETY: these are the cells of black leaves.
        let entries = unsafe { self.entries(position..position + count * Self::BLOCK_LEN) };
        Some(Block { start: block * Self::BLOCK_LEN, entries })
    }

    /// The present block nearest to that `end`. One tree remembers it, and then finds it in O(1)
    /// until a block turns present or absent.
    #[inline(always)]
    pub(in crate::blocks) fn outermost(&mut self, end: End) -> Option<(usize, &mut [T])> {
        let Outermost { start, position, .. } = match self.outermost {
            Some(known) if !R::Shape::FLAT && known.end == end => known,
            _ => self.find_outermost(end)?,
        };
        let len = Self::BLOCK_LEN.min(self.len() - start);
        // SAFETY: this is where the present block at `start` lies.
        Some((start, unsafe { self.entries_mut(position..position + len) }))
    }

    fn find_outermost(&mut self, end: End) -> Option<Outermost> {
        let (mut blocks, mut scan) = (self.blocks_of(0..self.len()), Scan::NEW);
        // SAFETY: the scan is new.
        let Block { start, entries } = unsafe {
            match end {
                End::Front => self.take(&mut blocks, &mut scan, End::Front, false),
                End::Back => self.take(&mut blocks, &mut scan, End::Back, false),
            }
        }?;
        let bytes = entries.as_ptr().addr() - self.memory.entries().as_ptr().addr();
        let position = bytes.checked_div(size_of::<T>()).unwrap_or(start);
        // Reading it back would wait for the stores.
        let found = Outermost { end, start, position };
        self.outermost = Some(found);
        Some(found)
    }
}
