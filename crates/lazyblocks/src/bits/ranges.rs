//! Whole ranges of numbers: adding them, removing them, and listing those that are no members.

use core::array::from_fn;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Range, RangeBounds};

use super::Subset;
use super::line::{BITS, WORDS};
use crate::blocks::{BlockStore, Stretch};
use crate::plumbing::{Cut, resolve};
use wordram::long;

/// These serve the sets of `clearable` and `choicedict`, which document them. They may change in any release.
#[doc(hidden)]
impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    #[track_caller]
    pub fn insert_range(&mut self, bounds: impl RangeBounds<usize>) -> usize {
        let range = resolve(bounds, self.universe);
        let added = range.len() - self.range(range.clone()).count();
        let Cut { head, middle, tail } = Cut::new(range, BITS);
        self.words.fill_blocks(middle.start / 64..middle.end / 64, &u64::MAX);
        for part in [head, tail].into_iter().filter(|part| !part.is_empty()) {
            let (start, bits) = line_of(&part);
            self.words.open(start, &0, Self::REACH);
            let words = self.words.stretch_mut(start).expect("an opened line is present");
            words.iter_mut().zip(bits).for_each(|(word, bits)| *word |= bits);
        }
        self.len += added;
        added
    }

    #[track_caller]
    pub fn remove_range(&mut self, bounds: impl RangeBounds<usize>) -> usize {
        let range = resolve(bounds, self.universe);
        let removed = self.range(range.clone()).count();
        let Cut { head, middle, tail } = Cut::new(range, BITS);
        if !middle.is_empty() {
            self.words.remove(middle.start / 64..middle.end / 64);
        }
        for part in [head, tail].into_iter().filter(|part| !part.is_empty()) {
            let (start, bits) = line_of(&part);
            self.keep_in_line(start, bits.map(|bits| !bits));
        }
        self.len -= removed;
        removed
    }

    #[track_caller]
    pub fn absent(&self, bounds: impl RangeBounds<usize>) -> Absent<'_, S> {
        Absent { words: &self.words, left: resolve(bounds, self.universe), free_until: 0 }
    }
}

/// The first word of the line that holds all of `part`, and the line with just those bits set.
fn line_of(part: &Range<usize>) -> (usize, [u64; WORDS]) {
    let first = part.start - part.start % BITS;
    let bits = part.start - first..part.end - first;
    (first / 64, from_fn(|index| long::mask(&bits, index)))
}

/// The numbers in a range that are no members of a set, ascending. `S` is the set's store.
///
/// It takes one access for each line that is full, and at most one for each number that it lists.
pub struct Absent<'a, S> {
    words: &'a S,
    /// The numbers that are not passed yet.
    left: Range<usize>,
    /// None of those below this one is a member.
    free_until: usize,
}

impl<S: BlockStore<u64>> Absent<'_, S> {
    /// Passes the members at the front of `left`, and finds how many free numbers follow.
    fn find_free_run(&mut self) {
        while !self.left.is_empty() {
            let index = self.left.start / 64;
            let words = match self.words.stretch(index) {
                Stretch::Present(words) => words,
                Stretch::Absent(count) => {
                    self.free_until = (index + count).saturating_mul(64);
                    return;
                }
            };
            let words = &words[..words.len().min(self.left.end.div_ceil(64) - index)];
            // Whole lines are the common case. Only a start inside a word needs a mask.
            let skipped_bits = self.left.start % 64;
            let words = if skipped_bits == 0 { words } else { &words[..1] };
            let found = first_not_full(words)
                .map(|offset| (offset, !words[offset] & u64::MAX << skipped_bits));
            let Some((offset, free @ 1..)) = found else {
                self.left.start = (index + words.len()).saturating_mul(64);
                continue;
            };
            let bit = free.trailing_zeros();
            self.left.start = 64 * (index + offset) + bit as usize;
            let run = (free >> bit).trailing_ones() as usize;
            self.free_until = self.left.start.saturating_add(run);
            return;
        }
    }
}

/// The index of the first word that has a zero bit.
#[inline]
fn first_not_full(words: &[u64]) -> Option<usize> {
    // A test of a whole line needs no branch for each word.
    let is_full = |line: &&[u64; WORDS]| line.iter().fold(u64::MAX, |all, word| all & word) == !0;
    let skipped = WORDS * words.as_chunks().0.iter().take_while(is_full).count();
    let offset = words[skipped..].iter().position(|&word| word != u64::MAX)?;
    Some(skipped + offset)
}

impl<S: BlockStore<u64>> Iterator for Absent<'_, S> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.left.start >= self.free_until {
            self.find_free_run();
        }
        self.left.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.left.len()))
    }

    fn count(self) -> usize {
        self.left.len() - super::members(self.words, self.left).count()
    }
}

impl<S: BlockStore<u64>> FusedIterator for Absent<'_, S> {}

impl<S> Clone for Absent<'_, S> {
    fn clone(&self) -> Self {
        Self { left: self.left.clone(), ..*self }
    }
}

impl<S> fmt::Debug for Absent<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Absent").field("left", &self.left).finish_non_exhaustive()
    }
}
