//! One block of a set's bits, in hand.

use core::array::from_fn;
use core::ops::Range;

use crate::blocks::{Block, BlockStore, End, Stretch};
use crate::long;

/// The words in a line.
pub(super) const WORDS: usize = 8;

/// Up to 512 members that are taken out one at a time, with no branch that depends on where they are.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Line {
    /// The index of its first word.
    pub(super) start: usize,
    pub(super) words: [u64; WORDS],
    /// A bit for each word that is not zero.
    nonzero: u8,
}

impl Line {
    #[inline(always)]
    pub(super) fn new(start: usize, words: [u64; WORDS]) -> Self {
        Self { start, words, nonzero: nonzero(&words) }
    }

    #[inline(always)]
    pub(super) fn of(block: Block<'_, u64>) -> Self {
        Self::new(block.start, padded(block.entries))
    }

    /// Leaves out the members outside `range`, which meets this line.
    #[inline]
    pub(super) fn within(self, range: &Range<usize>) -> Self {
        let first = 64 * self.start;
        if range.start <= first && range.end - first >= 64 * WORDS {
            return self;
        }
        let bits = range.start.saturating_sub(first)..range.end - first;
        Self::new(self.start, from_fn(|index| self.words[index] & long::mask::<u64>(&bits, index)))
    }

    pub(super) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub(super) fn take(&mut self, end: End) -> Option<usize> {
        Some(64 * self.start + take(&mut self.words, &mut self.nonzero, end)?)
    }
}

/// A bit for each of up to eight words that is not zero.
#[inline(always)]
pub(super) fn nonzero(words: &[u64]) -> u8 {
    let flags = |words: &[u64]| words.iter().rfold(0, |flags, &w| flags << 1 | u8::from(w != 0));
    words.first_chunk::<WORDS>().map_or_else(|| flags(words), |whole| flags(whole))
}

/// Clears the bit nearest to that `end` and returns its position. It keeps `nonzero` in step.
#[inline(always)]
pub(super) fn take(words: &mut [u64], nonzero: &mut u8, end: End) -> Option<usize> {
    let outermost = |word: u64| match end {
        End::Front => word.trailing_zeros() as usize,
        End::Back => 63 - word.leading_zeros() as usize,
    };
    let index = (*nonzero != 0).then(|| outermost((*nonzero).into()))?;
    let bit = outermost(words[index]);
    words[index] = match end {
        End::Front => words[index] & words[index].wrapping_sub(1),
        End::Back => words[index] ^ 1 << bit,
    };
    *nonzero ^= u8::from(words[index] == 0) << index;
    Some(64 * index + bit)
}

/// The first line of `words`, with zeros after a short one.
#[inline(always)]
pub(super) fn padded(words: &[u64]) -> [u64; WORDS] {
    let short = || from_fn(|index| words.get(index).copied().unwrap_or(0));
    words.first_chunk().copied().unwrap_or_else(short)
}

/// The line of `store` at the word `start`; zeros if it is absent or out of bounds.
#[inline]
pub(super) fn words_at(store: &impl BlockStore<u64>, start: usize) -> [u64; WORDS] {
    match (start < store.len()).then(|| store.stretch(start)) {
        Some(Stretch::Present(words)) => padded(words),
        _ => [0; WORDS],
    }
}
