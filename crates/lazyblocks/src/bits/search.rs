//! Finding the nearest present line and the nearest member, and counting members.

use core::ops::Range;

use super::Subset;
use super::line::{self, WORDS};
use super::stretches::count_members;
use crate::blocks::{Block, BlockStore, End, Stretch};

/// In a crowded set, this many words are read one by one before a search begins.
const NEAR_WORDS: usize = 4;

impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    /// Whether the members outnumber the lines of the universe. A given line is then likely to be
    /// present, and even a look at every line costs only O(1) for each member.
    #[inline]
    pub(super) fn is_crowded(&self) -> bool {
        self.len > self.words.len() / WORDS
    }

    /// The present line nearest to that `end` of `words`, which starts on a line. More lines may
    /// follow it in the block. It takes at most one access and one search.
    #[inline]
    pub(super) fn present(&self, words: Range<usize>, end: End) -> Option<Block<'_, u64>> {
        let words = words.start..words.end.min(self.words.len());
        let start = end.next(&mut words.clone())? / WORDS * WORDS;
        if self.is_crowded()
            && let Stretch::Present(entries) = self.words.stretch(start)
        {
            return Some(Block { start, entries });
        }
        end.next(&mut self.words.sorted(words))
    }

    /// The number of members in `range`, which is in the universe. At most one access or one search
    /// for each present block, and one more.
    #[inline]
    pub(super) fn count_in(&self, range: Range<usize>) -> usize {
        if self.is_crowded() {
            count_members(&self.words, range)
        } else {
            self.range(range).count()
        }
    }

    /// The first member that a walk from that `end` meets if it starts at `number`, which may be any
    /// number and may be that member. At most four accesses, and one search for each block that it meets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nearest(&self, number: usize, end: End) -> Option<usize> {
        if self.len == 0 || (end == End::Front && number >= self.universe) {
            return None;
        }
        let number = number.min(self.universe - 1);
        if self.is_crowded() {
            let (mut index, mut mask) = (number / 64, bits_ahead(number, end));
            for _ in 0..NEAR_WORDS {
                let word = self.words.entry_or(index, &0)? & mask;
                if word != 0 {
                    return Some(64 * index + line::outermost(word, end));
                }
                mask = u64::MAX;
                index = if end == End::Front { index + 1 } else { index.wrapping_sub(1) };
            }
        }
        // Each direction is compiled apart.
        match end {
            End::Front => self.search_upward(number),
            End::Back => self.search_downward(number),
        }
    }

    #[inline(never)]
    fn search_upward(&self, number: usize) -> Option<usize> {
        search(self.words.sorted(number / 64..self.words.len()), number, End::Front)
    }

    #[inline(never)]
    fn search_downward(&self, number: usize) -> Option<usize> {
        search(self.words.sorted(0..number / 64 + 1), number, End::Back)
    }
}

/// The first member of `lines` that a walk from that `end` meets if it starts at `number`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn search<'a>(
    mut lines: impl DoubleEndedIterator<Item = Block<'a, u64>>,
    number: usize,
    end: End,
) -> Option<usize> {
    loop {
        let Block { start, entries } = end.next(&mut lines)?;
        let mut nonzero = line::nonzero(entries);
        if let Some(index @ ..WORDS) = (number / 64).checked_sub(start) {
            let word = entries[index] & bits_ahead(number, end);
            if word != 0 {
                return Some(64 * (start + index) + line::outermost(word, end));
            }
            nonzero &= bits_ahead(index, end) ^ 1 << index;
        }
        if nonzero != 0 {
            let index = line::outermost(nonzero, end);
            return Some(64 * (start + index) + line::outermost(entries[index], end));
        }
    }
}

/// The bit of `number` in its word, and the bits that a walk from that `end` meets after it.
#[inline]
fn bits_ahead(number: usize, end: End) -> u64 {
    match end {
        End::Front => u64::MAX << (number % 64),
        End::Back => u64::MAX >> (63 - number % 64),
    }
}
