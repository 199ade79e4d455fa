//! Listing members.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::counting::{self, with_fast_counts};
use super::line::{self, Line, WORDS};
use crate::blocks::{Block, BlockStore, End};

/// The positions in `range` of the set bits of `words`, whose blocks are lines, ascending. One search
/// for each present block, and O(1) for each position.
#[inline]
pub fn members<S: BlockStore<u64>>(words: &S, range: Range<usize>) -> Members<S::Sorted<'_>> {
    const { assert!(S::BLOCK_LEN == WORDS) };
    let part = if range.is_empty() { 0..0 } else { range.start / 64..range.end.div_ceil(64) };
    Members { blocks: words.sorted(part), range, front: Line::default(), back: Line::default() }
}

/// The members in a range, ascending, from the store's iterator `I` over blocks.
#[derive(Clone)]
pub struct Members<I> {
    blocks: I,
    range: Range<usize>,
    /// What is left of the line at each end.
    front: Line,
    back: Line,
}

impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> Members<I> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, end: End) -> Option<usize> {
        let (near, far) = line::near_and_far(&mut self.front, &mut self.back, end);
        near.take(
            end,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |near| match end.next(&mut self.blocks) {
                Some(block) => {
                    near.load_within(block, &self.range);
                    Some(())
                }
                None => far.hand_over(near),
            },
        )
    }

    /// Passes `count` members from that `end`, whole lines at a time.
    fn pass(&mut self, end: End, mut count: usize) {
        let (near, _) = line::near_and_far(&mut self.front, &mut self.back, end);
        let mut in_line = near.len();
        while let Some(left) = count.checked_sub(in_line)
            && let Some(block) = end.next(&mut self.blocks)
        {
            let words = line::within(block, &self.range);
            count = left;
            in_line = counting::count(words);
            near.load(block.start, &words);
        }
        while count > 0 && self.take(end).is_some() {
            count -= 1;
        }
    }
}

impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> Iterator for Members<I> {
    type Item = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<usize> {
        self.take(End::Front)
    }

    fn nth(&mut self, skipped: usize) -> Option<usize> {
        self.pass(End::Front, skipped);
        self.next()
    }

    fn count(self) -> usize {
        with_fast_counts(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                let mut members = self.front.len() + self.back.len();
                for block in self.blocks {
                    members += counting::count(line::within(block, &self.range));
                }
                members
            },
        )
    }

    fn last(mut self) -> Option<usize> {
        self.next_back()
    }
}

impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> DoubleEndedIterator for Members<I> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_back(&mut self) -> Option<usize> {
        self.take(End::Back)
    }

    fn nth_back(&mut self, skipped: usize) -> Option<usize> {
        self.pass(End::Back, skipped);
        self.next_back()
    }
}

impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> FusedIterator for Members<I> {}

impl<I> fmt::Debug for Members<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Members").finish_non_exhaustive()
    }
}

/// All members, ascending. It knows how many are left, and so never searches past the last.
#[derive(Clone)]
pub struct Counted<I> {
    members: Members<I>,
    left: usize,
}

impl<I> Counted<I> {
    pub(super) fn new(members: Members<I>, left: usize) -> Self {
        Self { members, left }
    }

    /// Counts off the next member and the `skipped` ones before it.
    #[inline]
    fn count_off(&mut self, skipped: usize) -> Option<&mut Members<I>> {
        if skipped >= self.left {
            self.left = 0;
            return None;
        }
        self.left -= skipped + 1;
        Some(&mut self.members)
    }
}

impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> Iterator for Counted<I> {
    type Item = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<usize> {
        self.count_off(0)?.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }

    fn nth(&mut self, skipped: usize) -> Option<usize> {
        self.count_off(skipped)?.nth(skipped)
    }

    fn count(self) -> usize {
        self.left
    }

    fn last(mut self) -> Option<usize> {
        self.next_back()
    }
}

impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> DoubleEndedIterator for Counted<I> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_back(&mut self) -> Option<usize> {
        self.count_off(0)?.next_back()
    }

    fn nth_back(&mut self, skipped: usize) -> Option<usize> {
        self.count_off(skipped)?.nth_back(skipped)
    }
}

impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> ExactSizeIterator for Counted<I> {}
impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> FusedIterator for Counted<I> {}

impl<I> fmt::Debug for Counted<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Members").field("left", &self.left).finish_non_exhaustive()
    }
}
