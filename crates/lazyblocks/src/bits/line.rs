//! One block of a set's bits, in hand.

use core::array::from_fn;
use core::ops::Range;

use crate::blocks::{Block, BlockStore, End, Stretch};

/// The words in a line.
pub(super) const WORDS: usize = 8;
/// The bits in a line.
pub(super) const BITS: usize = 64 * WORDS;

/// Up to 512 members that are taken out one at a time, all from the same end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Line {
    /// What is left of the word in hand. It has a fixed place, so a loop can keep it in a register.
    held: u64,
    /// The number that its lowest bit stands for.
    held_from: usize,
    /// The index of the line's first word.
    start: usize,
    words: [u64; WORDS],
    /// A bit for each word that has members and was not taken in hand yet.
    waiting: u64,
}

impl Line {
    /// Takes the first line of `words`, which start at the word `start`, in place of what is left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load(&mut self, start: usize, words: &[u64]) {
        self.held = 0;
        self.start = start;
        match words.first_chunk() {
            Some(whole) => self.words = *whole,
            None => self.words = padded(words),
        }
        self.waiting = nonzero(words);
    }

    /// As [`load`](Self::load), without the members outside `range`, which meets the `block`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load_within(&mut self, block: Block<'_, u64>, range: &Range<usize>) {
        if covers(range, block.start) {
            self.load(block.start, block.entries);
        } else {
            self.load(block.start, &within(block, range));
        }
    }

    /// The number of members that are left.
    #[inline]
    pub(super) fn len(&self) -> usize {
        let (mut waiting, mut members) = (self.waiting, self.held.count_ones());
        while waiting != 0 {
            members += self.words[take_bit(&mut waiting, End::Front)].count_ones();
        }
        members as usize
    }

    /// The first word of the line, and the members that are left.
    #[inline]
    pub(super) fn to_words(self) -> (usize, [u64; WORDS]) {
        let mut words =
            from_fn(|index| if self.waiting >> index & 1 == 1 { self.words[index] } else { 0 });
        words[self.held_from / 64 % WORDS] |= self.held;
        (self.start, words)
    }

    /// The member nearest to that `end`. If none is left, `refill` loads the next line, or returns `None`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take(
        &mut self,
        end: End,
        mut refill: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<usize> {
        if self.held == 0 {
            while self.waiting == 0 {
                refill(self)?;
            }
            let index = take_bit(&mut self.waiting, end) % WORDS;
            self.held = self.words[index];
            self.held_from = 64 * (self.start + index);
        }
        Some(self.held_from + take_bit(&mut self.held, end))
    }

    /// Moves the members that are left to `other`, the line of the other end. `None` if there are none.
    #[inline]
    pub(super) fn hand_over(&mut self, other: &mut Self) -> Option<()> {
        if self.held == 0 && self.waiting == 0 {
            return None;
        }
        let (start, words) = core::mem::take(self).to_words();
        other.load(start, &words);
        Some(())
    }
}

/// The line at that `end`, and the one at the other.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn near_and_far<L>(front: L, back: L, end: End) -> (L, L) {
    match end {
        End::Front => (front, back),
        End::Back => (back, front),
    }
}

/// The words of `block`, without the members outside `range`, which meets it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn within(block: Block<'_, u64>, range: &Range<usize>) -> [u64; WORDS] {
    let (first, words) = (64 * block.start, padded(block.entries));
    if covers(range, block.start) {
        return words;
    }
    let mask = mask(range.start.saturating_sub(first)..BITS.min(range.end - first));
    from_fn(|index| words[index] & mask[index])
}

/// Whether `range`, which meets the line at the word `start`, has all of it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn covers(range: &Range<usize>, start: usize) -> bool {
    range.start <= 64 * start && range.end - 64 * start >= BITS
}

/// The line with just those `bits` set. There is at least one.
#[inline]
pub(super) fn mask(bits: Range<usize>) -> [u64; WORDS] {
    let (first, last) = (bits.start / 64, (bits.end - 1) / 64);
    let (from_first, to_last) =
        (u64::MAX << (bits.start % 64), u64::MAX >> (63 - (bits.end - 1) % 64));
    let ones_if = |holds: bool| if holds { u64::MAX } else { 0 };
    from_fn(|index| {
        let after_start = if index == first { from_first } else { ones_if(index > first) };
        let before_end = if index == last { to_last } else { ones_if(index < last) };
        after_start & before_end
    })
}

/// The position of the set bit nearest to that `end` of `word`, which has one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn outermost(word: u64, end: End) -> usize {
    match end {
        End::Front => word.trailing_zeros() as usize,
        End::Back => (word | 1).ilog2() as usize,
    }
}

/// Clears the set bit nearest to that `end` of `word`, which has one, and returns its position.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn take_bit(word: &mut u64, end: End) -> usize {
    let bit = outermost(*word, end);
    *word = match end {
        End::Front => *word & word.wrapping_sub(1),
        End::Back => *word ^ 1 << bit,
    };
    bit
}

/// Whether the first line of `words` has no member.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_empty(words: &[u64]) -> bool {
    padded(words).iter().fold(0, |any, word| any | word) == 0
}

/// A bit for each of up to eight words that is not zero.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn nonzero(words: &[u64]) -> u64 {
    let flags = |words: &[u64]| words.iter().rfold(0, |flags, &w| flags << 1 | u64::from(w != 0));
    // For a whole line the length is a constant, and the loop unrolls.
    match words.first_chunk::<WORDS>() {
        Some(whole) => flags(whole),
        None => flags(words),
    }
}

/// Whether two lines are equal. Unlike `==`, this is a few vector steps and no call.
#[inline]
pub(super) fn same(left: &[u64; WORDS], right: &[u64; WORDS]) -> bool {
    left.iter().zip(right).fold(0, |any, (left, right)| any | (left ^ right)) == 0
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
