//! One block of a set's bits, in hand.

use core::array::from_fn;
use core::ops::Range;

use crate::blocks::{Block, BlockStore, End, Stretch};
use wordram::long;

/// The words in a line.
pub(super) const WORDS: usize = 8;
/// The bits in a line.
pub(super) const BITS: usize = 64 * WORDS;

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
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(start: usize, words: [u64; WORDS]) -> Self {
        Self { start, words, nonzero: nonzero(&words) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn of(block: Block<'_, u64>) -> Self {
        Self::new(block.start, padded(block.entries))
    }

    /// Leaves out the members outside `range`, which meets this line.
    #[inline]
    pub(super) fn within(self, range: &Range<usize>) -> Self {
        let first = 64 * self.start;
        if range.start <= first && range.end - first >= BITS {
            return self;
        }
        let bits = range.start.saturating_sub(first)..range.end - first;
        Self::new(self.start, from_fn(|index| self.words[index] & long::mask::<u64>(&bits, index)))
    }

    pub(super) fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take(&mut self, end: End) -> Option<usize> {
        Some(64 * self.start + take(&mut self.words, &mut self.nonzero, end)?)
    }
}

/// A bit for each of up to eight words that is not zero.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn nonzero(words: &[u64]) -> u8 {
    let flags = |words: &[u64]| words.iter().rfold(0, |flags, &w| flags << 1 | u8::from(w != 0));
    // For a whole line the length is a constant, and the loop unrolls.
    match words.first_chunk::<WORDS>() {
        Some(whole) => flags(whole),
        None => flags(words),
    }
}

/// Clears the bits of the first line of `words` that `kept` lacks, and returns their number.
#[inline]
pub(super) fn keep(words: &mut [u64], kept: [u64; WORDS]) -> usize {
    let mut cleared = 0;
    for (word, kept) in words.iter_mut().zip(kept) {
        cleared += (*word & !kept).count_ones() as usize;
        *word &= kept;
    }
    cleared
}

/// Whether two lines are equal. Unlike `==`, this is a few vector steps and no call.
#[inline]
pub(super) fn same(left: &[u64; WORDS], right: &[u64; WORDS]) -> bool {
    left.iter().zip(right).fold(0, |any, (left, right)| any | (left ^ right)) == 0
}

/// Clears the bit nearest to that `end` and returns its position. It keeps `nonzero` in step.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn take(words: &mut [u64], nonzero: &mut u8, end: End) -> Option<usize> {
    let outermost = |word: u64| match end {
        End::Front => word.trailing_zeros() as usize,
        End::Back => 63 - word.leading_zeros() as usize,
    };
    if *nonzero == 0 {
        return None;
    }
    let index = outermost((*nonzero).into());
    let bit = outermost(words[index]);
    words[index] = match end {
        End::Front => words[index] & words[index].wrapping_sub(1),
        End::Back => words[index] ^ 1 << bit,
    };
    *nonzero ^= u8::from(words[index] == 0) << index;
    Some(64 * index + bit)
}

/// The first line of `words`, with zeros after a short one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn padded(words: &[u64]) -> [u64; WORDS] {
    match words.first_chunk() {
        Some(whole) => *whole,
        None => from_fn(|index| words.get(index).copied().unwrap_or(0)),
    }
}

/// The line of `store` at the word `start`; zeros if it is absent or out of bounds.
#[inline]
pub(super) fn words_at(store: &impl BlockStore<u64>, start: usize) -> [u64; WORDS] {
    if start < store.len()
        && let Stretch::Present(words) = store.stretch(start)
    {
        return padded(words);
    }
    [0; WORDS]
}
