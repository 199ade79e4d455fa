//! Passes over a range, by stretches of entries that are all present or all absent.

use core::mem;
use core::ops::Range;

use lazyblocks::blocks::{BlockStore, End, Stretch};
use lazyblocks::plumbing::rarely;

use super::Array;

/// The most blocks that a single step of an iterator looks at, which keeps the step O(1).
pub(super) const LOOKAHEAD: usize = 256;
/// Where blocks are scattered, a pass takes this many one by one before it looks for a run again.
const SCATTERED_BLOCKS: usize = 256;

impl<T: Copy, S: BlockStore<T>> Array<T, S> {
    /// Folds the stretches that make up `left`, which is in bounds, starting from that `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fold_stretches<'a, B>(
        &'a self,
        mut left: Range<usize>,
        end: End,
        mut folded: B,
        mut fold: impl FnMut(B, Stretch<'a, T>) -> B,
    ) -> B {
        let (mut previous_len, mut was_short) = (0, false);
        while !left.is_empty() {
            let stretch = match end {
                End::Front => self.first_stretch(left.clone()),
                End::Back => self.last_stretch(left.clone(), previous_len),
            };
            previous_len = len_of(stretch);
            take(&mut left, end, previous_len);
            folded = fold(folded, stretch);

            // Two short stretches in a row are a sign of blocks that were written in random order.
            // The loop for those searches for no runs, and gives `fold` a constant length.
            let is_short = matches!(stretch, Stretch::Present(run) if run.len() <= S::BLOCK_LEN);
            if was_short && is_short {
                folded = self.fold_blocks(&mut left, end, folded, &mut fold);
            }
            was_short = is_short;
        }
        folded
    }

    /// Takes some whole blocks from that `end` of `left`, and folds them one by one. That end must
    /// be on a border between blocks, unless `left` is empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold_blocks<'a, B>(
        &'a self,
        left: &mut Range<usize>,
        end: End,
        init: B,
        fold: &mut impl FnMut(B, Stretch<'a, T>) -> B,
    ) -> B {
        let blocks = SCATTERED_BLOCKS.min(left.len() / S::BLOCK_LEN);
        let mut window = take(left, end, blocks * S::BLOCK_LEN);
        let present = self.store.sorted(window.clone());
        let folded = fold_from(
            present,
            end,
            init,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |mut folded, block| {
                let block_end = block.start + S::BLOCK_LEN;
                let gap = match end {
                    End::Front => block.start - mem::replace(&mut window.start, block_end),
                    End::Back => mem::replace(&mut window.end, block.start) - block_end,
                };
                if gap > 0 {
                    rarely();
                    folded = fold(folded, Stretch::Absent(gap));
                }
                fold(folded, Stretch::Present(&block.entries[..S::BLOCK_LEN]))
            },
        );
        if window.is_empty() { folded } else { fold(folded, Stretch::Absent(window.len())) }
    }

    /// The stretch at the front of `range`, which is in bounds and not empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn first_stretch(&self, range: Range<usize>) -> Stretch<'_, T> {
        let most = range.len();
        match self.store.long_stretch(range) {
            Stretch::Present(run) => Stretch::Present(&run[..most.min(run.len())]),
            Stretch::Absent(count) => Stretch::Absent(most.min(count)),
        }
    }

    /// A stretch at the back of `range`, which is in bounds and not empty.
    ///
    /// A store finds stretches only forwards. So this starts about twice as far from the end as the
    /// previous stretch was long, and passes any stretches that stop short of the end.
    #[inline(never)]
    pub(super) fn last_stretch(&self, range: Range<usize>, previous_len: usize) -> Stretch<'_, T> {
        let blocks = 2 * (previous_len / S::BLOCK_LEN).min(LOOKAHEAD / 2);
        let first_block = range.end.div_ceil(S::BLOCK_LEN).saturating_sub(blocks.max(1));
        let mut start = range.start.max(first_block * S::BLOCK_LEN);
        loop {
            let stretch = self.first_stretch(start..range.end);
            start += len_of(stretch);
            if start == range.end {
                return stretch;
            }
        }
    }
}

/// Folds `items`, starting from that `end`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fold_from<I: DoubleEndedIterator, B>(
    items: I,
    end: End,
    init: B,
    fold: impl FnMut(B, I::Item) -> B,
) -> B {
    match end {
        End::Front => items.fold(init, fold),
        End::Back => items.rfold(init, fold),
    }
}

/// The number of entries in a stretch.
#[inline]
pub(super) fn len_of<T>(stretch: Stretch<'_, T>) -> usize {
    match stretch {
        Stretch::Present(run) => run.len(),
        Stretch::Absent(count) => count,
    }
}

/// Cuts up to `count` indices off that `end` of `range`, and returns them.
#[inline]
pub(super) fn take(range: &mut Range<usize>, end: End, count: usize) -> Range<usize> {
    let count = count.min(range.len());
    match end {
        End::Front => {
            range.start += count;
            range.start - count..range.start
        }
        End::Back => {
            range.end -= count;
            range.end..range.end + count
        }
    }
}
