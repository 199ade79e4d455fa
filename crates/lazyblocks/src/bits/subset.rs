//! A set and its operations on single members.

use core::ops::RangeBounds;

use super::line::{self, WORDS};
use super::{Counted, Members, clamp, members, stretches};
use crate::blocks::{BlockStore, End, Opened, Reach};
use crate::plumbing::out_of_bounds;

/// A subset of `0..universe` in the store `S`, whose absent blocks count as zeros.
///
/// In a `TIGHT` set a block is present exactly if it has a member, so a search never meets an empty
/// one. Otherwise `remove` leaves an empty block present, which makes writes cheaper, and only
/// pops and passes over many blocks make some absent.
/// Equality, order, hashing and printing see the members alone, as for a `BTreeSet`.
pub struct Subset<S, const TIGHT: bool> {
    /// No bit from `universe` on is set.
    pub(super) words: S,
    pub(super) universe: usize,
    pub(super) len: usize,
}

impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    pub(super) const REACH: Reach = if TIGHT { Reach::Block } else { Reach::Neighbours };

    /// The empty set in `words`, at the cost of clearing that store.
    ///
    /// # Panics
    /// Unless the store has just the words that the universe needs, in blocks of eight.
    #[track_caller]
    pub fn new(mut words: S, universe: usize) -> Self {
        assert!(
            S::BLOCK_LEN == WORDS && words.len() == universe.div_ceil(64),
            "a universe of {universe} needs {} words in blocks of {WORDS}",
            universe.div_ceil(64)
        );
        words.clear();
        Self { words, universe, len: 0 }
    }

    /// The store. Member i is bit i mod 64 of word i / 64.
    pub fn store(&self) -> &S {
        &self.words
    }

    /// The number of possible members. O(1).
    #[inline]
    pub fn universe(&self) -> usize {
        self.universe
    }

    /// The number of members. O(1).
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no member. O(1).
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether `member`, which may be any number, is in the set. One access.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn contains(&self, member: usize) -> bool {
        self.words.entry_or(member / 64, &0).is_some_and(|word| word & bit(member) != 0)
    }

    /// Adds `member`, and says whether it is new. One access.
    ///
    /// # Panics
    /// If `member` is outside the universe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn insert(&mut self, member: usize) -> bool {
        let universe = self.universe;
        if member >= universe {
            out_of_bounds(member, universe)
        }
        let Some(Opened { entry, fresh }) = self.words.open(member / 64, &0, Self::REACH) else {
            out_of_bounds(member, universe)
        };
        if fresh {
            // The line was just zeroed, and reading it back would wait for those stores.
            *entry = bit(member);
            self.len += 1;
            return true;
        }
        let new = *entry & bit(member) == 0;
        *entry |= bit(member);
        self.len += usize::from(new);
        new
    }

    /// Removes `member`, which may be any number, and says whether it was there. One access, and a
    /// second one if it empties a block of a tight set.
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        let (start, index) = (member / 64 / WORDS * WORDS, member / 64 % WORDS);
        let Some(words) = self.words.stretch_mut(start) else { return false };
        let Some(word) = words.get_mut(index) else { return false };
        if *word & bit(member) == 0 {
            return false;
        }
        *word ^= bit(member);
        self.len -= 1;
        if TIGHT && line::nonzero(words) == 0 {
            self.words.remove(start..start + WORDS);
        }
        true
    }

    /// Adds `member` or removes it, and says whether it is in the set afterwards. Two accesses.
    ///
    /// # Panics
    /// If `member` is outside the universe.
    #[inline]
    #[track_caller]
    pub fn toggle(&mut self, member: usize) -> bool {
        let is_new = self.insert(member);
        if !is_new {
            self.remove(member);
        }
        is_new
    }

    /// Removes every member, at the cost of clearing the store.
    #[inline]
    pub fn clear(&mut self) {
        self.words.clear();
        self.len = 0;
    }

    /// Removes and returns the member nearest to that `end`. One search, and one more for each empty
    /// block that it meets and makes absent.
    #[inline]
    pub fn pop(&mut self, end: End) -> Option<usize> {
        while self.len > 0 {
            let (start, words) = self.words.outermost_mut(end)?;
            let nonzero = line::nonzero(words);
            if nonzero == 0 {
                self.words.remove(start..start + WORDS);
                continue;
            }
            let index = line::outermost(nonzero, end);
            let bit = line::take_bit(&mut words[index], end);
            // A branch on whether the word is empty would be hard to predict.
            let emptied = u64::from(words[index] == 0) << index;
            if nonzero == emptied {
                self.words.remove(start..start + WORDS);
            }
            self.len -= 1;
            return Some(64 * (start + index) + bit);
        }
        None
    }

    /// The members, ascending. One search for each present block, and O(1) for each member.
    #[inline]
    pub fn iter(&self) -> Counted<S::Sorted<'_>> {
        Counted::new(self.range(..), self.len)
    }

    /// The members in `bounds`, which may be any, ascending. It costs what [`iter`](Self::iter) does.
    #[inline]
    pub fn range(&self, bounds: impl RangeBounds<usize>) -> Members<S::Sorted<'_>> {
        members(&self.words, clamp(bounds, self.universe))
    }

    /// Changes the universe, and drops the members beyond it. `resize` gets the store and its new
    /// length, and must keep the words below both lengths and make all others absent or zero.
    ///
    /// Beside that it costs one search for each present block that is dropped.
    ///
    /// # Errors
    /// Those of `resize`. The set is unchanged then.
    pub fn try_resize<E>(
        &mut self,
        universe: usize,
        resize: impl FnOnce(&mut S, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let dropped = self.count_in(clamp(universe.., self.universe));
        let len = universe.div_ceil(64);
        if len != self.words.len() {
            resize(&mut self.words, len)?;
        }
        // The new last line may still have members beyond the universe.
        if dropped > 0 && universe > 0 {
            let start = (len - 1) / WORDS * WORDS;
            self.keep_in_line(start, line::mask(0..universe - 64 * start));
        }
        self.universe = universe;
        self.len -= dropped;
        Ok(())
    }

    /// Makes this set a copy of `source`. The cost follows the blocks that are present there.
    ///
    /// # Panics
    /// If the universes differ. Nothing changes then.
    #[track_caller]
    pub fn copy_from(&mut self, source: &Subset<impl BlockStore<u64>, TIGHT>) {
        assert_eq!(self.universe, source.universe, "the universes differ");
        self.words.clear();
        self.words.copy_present(&source.words, &0);
        self.len = source.len;
    }

    /// As [`copy_from`](Self::copy_from), for a set on the same type of store, which may be faster.
    ///
    /// # Panics
    /// If the universes differ. Nothing changes then.
    #[track_caller]
    pub fn copy_alike(&mut self, source: &Self) {
        assert_eq!(self.universe, source.universe, "the universes differ");
        self.words.copy_store(&source.words, &0);
        self.len = source.len;
    }

    /// Clears `fresh`, moves the lines that have members there, and returns the old store.
    /// The cost follows the blocks that are present.
    ///
    /// # Panics
    /// If the stores' lengths differ. Nothing changes then.
    #[track_caller]
    pub fn move_to(&mut self, mut fresh: S) -> S {
        assert_eq!(fresh.len(), self.words.len(), "the lengths of the stores differ");
        fresh.clear();
        for run in self.words.runs() {
            stretches::write_lines(&mut fresh, run);
        }
        core::mem::replace(&mut self.words, fresh)
    }

    /// Adds the set `bits` of the word at `index`, which are in the universe, and opens no other line.
    #[cfg(feature = "plumbing-serde")]
    pub(crate) fn insert_word(&mut self, index: usize, bits: u64) {
        if bits != 0 {
            let opened = self.words.open(index, &0, Reach::Block).expect("the word is in bounds");
            self.len += (bits & !*opened.entry).count_ones() as usize;
            *opened.entry |= bits;
        }
    }

    /// Clears the bits of the line at `start` that `kept` lacks. The caller counts them.
    #[inline]
    pub(super) fn keep_in_line(&mut self, start: usize, kept: [u64; WORDS]) {
        let Some(words) = self.words.stretch_mut(start) else { return };
        words.iter_mut().zip(kept).for_each(|(word, kept)| *word &= kept);
        if TIGHT && line::is_empty(words) {
            self.words.remove(start..start + WORDS);
        }
    }
}

#[inline]
fn bit(member: usize) -> u64 {
    1 << (member % 64)
}
