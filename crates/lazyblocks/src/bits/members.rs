//! Listing members.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::Subset;
use super::line::{Line, WORDS};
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
        let (near, far) = match end {
            End::Front => (&mut self.front, &mut self.back),
            End::Back => (&mut self.back, &mut self.front),
        };
        loop {
            if let Some(member) = near.take(end) {
                return Some(member);
            }
            let Some(block) = end.next(&mut self.blocks) else { return far.take(end) };
            *near = Line::of(block).within(&self.range);
        }
    }

    /// Passes `count` members from that `end`, whole lines at a time.
    fn pass(&mut self, end: End, mut count: usize) {
        let near = if end == End::Front { &mut self.front } else { &mut self.back };
        while let Some(left) = count.checked_sub(near.len())
            && let Some(block) = end.next(&mut self.blocks)
        {
            count = left;
            *near = Line::of(block).within(&self.range);
        }
        while count > 0 && self.take(end).is_some() {
            count -= 1;
        }
    }
}

impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> Iterator for Members<I> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.take(End::Front)
    }

    fn nth(&mut self, skipped: usize) -> Option<usize> {
        self.pass(End::Front, skipped);
        self.next()
    }

    fn count(self) -> usize {
        let lines = self.blocks.map(|block| Line::of(block).within(&self.range));
        lines.chain([self.front, self.back]).map(|line| line.len()).sum()
    }

    fn last(mut self) -> Option<usize> {
        self.next_back()
    }
}

impl<'a, I: DoubleEndedIterator<Item = Block<'a, u64>>> DoubleEndedIterator for Members<I> {
    #[inline]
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

    #[inline]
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
    #[inline]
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

/// An ascending walk that borrows nothing, so members that it has listed may be removed.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// What is left of the line at each end.
    front: Line,
    back: Line,
    /// The first word after the front's line.
    from: usize,
    /// The first word of the back's line.
    until: usize,
}

impl Default for Sweep {
    fn default() -> Self {
        Self { front: Line::default(), back: Line::default(), from: 0, until: usize::MAX }
    }
}

impl Sweep {
    /// The next member of `set`. One search for each present block.
    #[inline]
    pub fn next<const TIGHT: bool>(
        &mut self,
        set: &Subset<impl BlockStore<u64>, TIGHT>,
    ) -> Option<usize> {
        self.advance(set, End::Front)
    }

    /// The next member from that `end`. Each end walks on as if the other were not there.
    #[inline]
    pub(super) fn advance<const TIGHT: bool>(
        &mut self,
        set: &Subset<impl BlockStore<u64>, TIGHT>,
        end: End,
    ) -> Option<usize> {
        let line = if end == End::Front { &mut self.front } else { &mut self.back };
        let len = set.words.len();
        loop {
            if let Some(member) = line.take(end) {
                return Some(member);
            }
            match end {
                End::Front => {
                    *line = Line::of(set.words.sorted(self.from..len).next()?);
                    self.from = line.start + WORDS;
                }
                End::Back => {
                    *line = Line::of(set.words.sorted(0..self.until.min(len)).next_back()?);
                    self.until = line.start;
                }
            }
        }
    }
}
