//! Whole ranges of numbers: adding them, removing them, and listing those that are no members.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Range, RangeBounds};

use super::Subset;
use super::line::{self, BITS, WORDS};
use super::stretches::count_members;
use crate::blocks::{BlockStore, End, Stretch};
use crate::plumbing::{Cut, resolve};

impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    /// Adds every number in `bounds`, and returns how many are new. One search for each present block
    /// of the range, and one [`BlockStore::fill_blocks`].
    ///
    /// # Panics
    /// If `bounds` is reversed or reaches past the universe. Nothing changes then.
    #[track_caller]
    pub fn insert_range(&mut self, bounds: impl RangeBounds<usize>) -> usize {
        let range = resolve(bounds, self.universe);
        let added = range.len() - self.count_in(range.clone());
        let Cut { head, middle, tail } = Cut::new(range, BITS);
        if !middle.is_empty() {
            self.words.fill_blocks(middle.start / 64..middle.end / 64, &u64::MAX);
        }
        for part in [head, tail].into_iter().filter(|part| !part.is_empty()) {
            let (start, bits) = line_of(&part);
            self.words.open(start, &0, Self::REACH);
            let words = self.words.stretch_mut(start).expect("an opened line is present");
            words.iter_mut().zip(bits).for_each(|(word, bits)| *word |= bits);
        }
        self.len += added;
        added
    }

    /// Removes every number in `bounds`, and returns how many were members. One search for each
    /// present block of the range, and one removal of a range.
    ///
    /// # Panics
    /// If `bounds` is reversed or reaches past the universe. Nothing changes then.
    #[track_caller]
    pub fn remove_range(&mut self, bounds: impl RangeBounds<usize>) -> usize {
        let range = resolve(bounds, self.universe);
        let removed = self.count_in(range.clone());
        let Cut { head, middle, tail } = Cut::new(range, BITS);
        for part in [head, tail].into_iter().filter(|part| !part.is_empty()) {
            let (start, bits) = line_of(&part);
            self.keep_in_line(start, bits.map(|bits| !bits));
        }
        if !middle.is_empty() {
            self.words.remove(middle.start / 64..middle.end / 64);
        }
        self.len -= removed;
        removed
    }

    /// The numbers in `bounds` that are no members, ascending. See [`Absent`] for the cost.
    ///
    /// # Panics
    /// If `bounds` is reversed or reaches past the universe.
    #[inline]
    #[track_caller]
    pub fn absent(&self, bounds: impl RangeBounds<usize>) -> Absent<'_, S> {
        let unread = resolve(bounds, self.universe);
        Absent { store: &self.words, free: 0, free_from: 0, run: 0..0, unread, words: &[] }
    }
}

/// The first word of the line that holds all of `part`, and the line with just those bits set.
#[inline]
fn line_of(part: &Range<usize>) -> (usize, [u64; WORDS]) {
    let first = part.start - part.start % BITS;
    (first / 64, line::mask(part.start - first..part.end - first))
}

/// The numbers in a range that are no members of a set, ascending. `S` is the set's store.
///
/// It takes at most one access for each line that it passes.
pub struct Absent<'a, S> {
    store: &'a S,
    /// The next numbers to list, if they are in a word with members: a bit for each, from `free_from` on.
    free: u64,
    free_from: usize,
    /// The next numbers to list, if they are in words without members.
    run: Range<usize>,
    /// The numbers after those.
    unread: Range<usize>,
    /// The first words of `unread`, as far as they are known to be present.
    words: &'a [u64],
}

impl<S: BlockStore<u64>> Absent<'_, S> {
    /// Reads one word with members, or passes some words that are all empty or all full.
    #[inline(never)]
    fn read(&mut self) {
        let Range { start, end } = self.unread;
        let index = start / 64;
        let after = |words: usize| (index + words).saturating_mul(64).min(end);
        if self.words.is_empty() {
            match self.store.stretch(index) {
                Stretch::Present(words) => {
                    self.words = &words[..words.len().min(end.div_ceil(64) - index)]
                }
                Stretch::Absent(count) => {
                    self.run = start..after(count);
                    self.unread.start = self.run.end;
                    return;
                }
            }
        }
        let count = match self.words[0] {
            0 => {
                let count = self.words.iter().take(WORDS).take_while(|&&word| word == 0).count();
                self.run = start..after(count);
                count
            }
            u64::MAX => leading_full(self.words),
            word => {
                let in_range = u64::MAX >> (64 - (after(1) - start)) << (start % 64);
                self.free = !word & in_range;
                self.free_from = 64 * index;
                1
            }
        };
        self.words = &self.words[count..];
        self.unread.start = after(count);
    }
}

/// The number of full words with which `words` starts.
fn leading_full(words: &[u64]) -> usize {
    // A test of a whole line needs no branch for each word.
    let is_full = |line: &&[u64; WORDS]| line.iter().fold(u64::MAX, |all, word| all & word) == !0;
    let skipped = WORDS * words.as_chunks().0.iter().take_while(is_full).count();
    skipped + words[skipped..].iter().take_while(|&&word| word == u64::MAX).count()
}

impl<S: BlockStore<u64>> Iterator for Absent<'_, S> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        loop {
            if let Some(number) = self.run.next() {
                return Some(number);
            }
            if self.free != 0 {
                return Some(self.free_from + line::take_bit(&mut self.free, End::Front));
            }
            if self.unread.is_empty() {
                return None;
            }
            self.read();
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let in_hand = self.run.len() + self.free.count_ones() as usize;
        (in_hand, Some(in_hand + self.unread.len()))
    }

    fn count(self) -> usize {
        let (in_hand, _) = self.size_hint();
        in_hand + self.unread.len() - count_members(self.store, self.unread)
    }
}

impl<S: BlockStore<u64>> FusedIterator for Absent<'_, S> {}

impl<S> Clone for Absent<'_, S> {
    fn clone(&self) -> Self {
        Self { run: self.run.clone(), unread: self.unread.clone(), ..*self }
    }
}

impl<S> fmt::Debug for Absent<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Absent").field("unread", &self.unread).finish_non_exhaustive()
    }
}
