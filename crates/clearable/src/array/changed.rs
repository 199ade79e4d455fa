//! Finding the entries that differ from the fill value.
//!
//! Which entries of a line differ is hard to predict, so a branch on each would mostly be missed. A
//! whole line is compared first, with no branch, and gives a mask with a bit for each entry.

use core::fmt;
use core::iter::FusedIterator;

use lazyblocks::blocks::Block;
use lazyblocks::memory::line_len;
use lazyblocks::plumbing::rarely;

use super::present::fold_run;

/// The iterator that [`Array::changed`](crate::Array::changed) and
/// [`Array::changed_sorted`](crate::Array::changed_sorted) return. `I` is the store's iterator over
/// blocks.
pub struct ChangedEntries<'a, T, I> {
    runs: I,
    /// What is left of the current run, from the current line on.
    rest: Block<'a, T>,
    /// The entries of the current line that differ and have not been listed.
    mask: u64,
    fill: &'a T,
}

impl<'a, T: PartialEq, I: Iterator<Item = Block<'a, T>>> ChangedEntries<'a, T, I> {
    /// At most 64, unless entries have no size. Large entries are compared one at a time, since a
    /// pool has a block for each.
    const LINE_LEN: usize = if size_of::<T>() >= 32 { 1 } else { line_len::<T>() };

    #[inline]
    pub(super) fn new(runs: I, fill: &'a T) -> Self {
        Self { runs, rest: Block { start: 0, entries: &[] }, mask: 0, fill }
    }

    /// Moves to the next line, and compares it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_line(&mut self) -> Option<()> {
        // Entries without a size may be countless, and none differs.
        if size_of::<T>() == 0 {
            return None;
        }
        let Block { start, entries } = self.rest;
        self.rest = match entries.len() > Self::LINE_LEN {
            true => Block { start: start + Self::LINE_LEN, entries: &entries[Self::LINE_LEN..] },
            false => self.runs.next()?,
        };
        let (entries, fill) = (self.rest.entries, self.fill);
        self.mask = match entries.get(..Self::LINE_LEN) {
            Some(line) if !is_nan(fill) => mask_where(line, |entry| entry != fill),
            _ => {
                rarely();
                let line = &entries[..entries.len().min(Self::LINE_LEN)];
                mask_where(line, |entry| entry != fill && !(is_nan(fill) && is_nan(entry)))
            }
        };
        Some(())
    }

    /// Takes the current line, in which every entry differs, and some more such lines after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_full_lines(&mut self) -> Block<'a, T> {
        // So many lines are still in the cache when they are read again.
        const MOST_LINES: usize = 64;
        let Block { start, entries } = self.rest;
        self.mask = 0;
        if entries.len() == Self::LINE_LEN {
            return Block { start, entries: &entries[..Self::LINE_LEN] };
        }
        let fill = self.fill;
        let is_full = |line: &&[T]| line.iter().fold(!is_nan(fill), |all, it| all & (it != fill));
        let later_lines = entries[Self::LINE_LEN..].chunks_exact(Self::LINE_LEN);
        let skipped = later_lines.take(MOST_LINES).take_while(is_full).count() * Self::LINE_LEN;
        self.rest = Block { start: start + skipped, entries: &entries[skipped..] };
        Block { start, entries: &entries[..skipped + Self::LINE_LEN] }
    }

    /// Takes the first entry of the mask, which must have one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_one(&mut self) -> (usize, &'a T) {
        let offset = self.mask.trailing_zeros() as usize;
        self.mask &= self.mask - 1;
        (self.rest.start + offset, &self.rest.entries[offset])
    }
}

#[inline]
fn is_nan<T: PartialEq>(value: &T) -> bool {
    value.ne(value)
}

/// A bit for each entry of `line`, which has at most 64.
#[cfg_attr(not(debug_assertions), inline(always))]
fn mask_where<T>(line: &[T], holds: impl Fn(&T) -> bool) -> u64 {
    const CHUNK: usize = 16;
    if line_len::<T>() < CHUNK {
        return line.iter().rev().fold(0, |mask, entry| 2 * mask + u64::from(holds(entry)));
    }
    // In this form, the compiler can vectorize the comparisons of small entries.
    let mut mask = 0;
    for (number, chunk) in line.chunks(CHUNK).enumerate() {
        let bit = |(offset, entry)| if holds(entry) { 1_u32 << offset } else { 0 };
        let bits = chunk.iter().enumerate().map(bit).fold(0, |bits, bit| bits | bit);
        mask |= u64::from(bits) << (number * CHUNK);
    }
    mask
}

impl<'a, T: PartialEq, I: Iterator<Item = Block<'a, T>>> Iterator for ChangedEntries<'a, T, I> {
    type Item = (usize, &'a T);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        while self.mask == 0 {
            self.next_line()?;
        }
        Some(self.take_one())
    }

    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut folded: B, mut step: F) -> B {
        loop {
            while self.mask != 0 {
                folded = step(folded, self.take_one());
            }
            if self.next_line().is_none() {
                return folded;
            }
            // Lines in which every entry differs need no search for bits.
            if self.mask == u64::MAX >> (64 - Self::LINE_LEN.min(64)) {
                folded = fold_run(self.take_full_lines(), folded, &mut step);
            }
        }
    }
}

impl<'a, T: PartialEq, I: FusedIterator<Item = Block<'a, T>>> FusedIterator
    for ChangedEntries<'a, T, I>
{
}

impl<T, I: Clone> Clone for ChangedEntries<'_, T, I> {
    fn clone(&self) -> Self {
        Self { runs: self.runs.clone(), rest: Block { ..self.rest }, ..*self }
    }
}

impl<T, I> fmt::Debug for ChangedEntries<'_, T, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ChangedEntries").finish_non_exhaustive()
    }
}
