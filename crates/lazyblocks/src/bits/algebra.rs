//! Questions about two sets, and changing one by another. Their universes may differ.

use core::ops::ControlFlow::{Break, Continue};

use super::Subset;
use super::counting::{self, with_fast_counts};
use super::line::{self, WORDS};
use crate::blocks::{Block, BlockStore, overlay, warm_up};
use crate::plumbing::out_of_bounds;

/// With this many times more members than the other set, a set is too large to walk for it.
const LOPSIDED: usize = 1_024;

/// Whether `conflict` is zero for each present word of `walked` and the same word of `probed`.
fn never(
    walked: &impl BlockStore<u64>,
    probed: &impl BlockStore<u64>,
    conflict: impl Fn(u64, u64) -> u64,
) -> bool {
    let outcome = overlay(walked, probed, |words, other| {
        let found = match other {
            Some(other) => words.iter().zip(other).fold(0, |any, (&a, &b)| any | conflict(a, b)),
            None => words.iter().fold(0, |any, &word| any | conflict(word, 0)),
        };
        if found == 0 { Continue(()) } else { Break(()) }
    });
    outcome.is_continue()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn count_shared(walked: &impl BlockStore<u64>, probed: &impl BlockStore<u64>) -> usize {
    let mut shared = 0;
    _ = overlay(
        walked,
        probed,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |words, other| {
            if let Some(other) = other {
                shared += counting::count_shared(words, other);
            }
            Continue(())
        },
    );
    shared
}

/// The *smaller* set below is the one with fewer members. The counts of accesses leave out one for
/// each block that is prefetched; see [`BlockStore::upcoming`].
impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    /// Whether `other` has every member. One access for each present block of `self`.
    pub fn is_subset(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) -> bool {
        self.len <= other.len && never(&self.words, &other.words, |own, other| own & !other)
    }

    /// Whether the sets share no member. One access for each present block of the smaller.
    pub fn is_disjoint(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) -> bool {
        if self.len <= other.len {
            never(&self.words, &other.words, |a, b| a & b)
        } else {
            never(&other.words, &self.words, |a, b| a & b)
        }
    }

    /// How many members the sets share. One access for each present block of the smaller.
    pub fn intersection_len(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) -> usize {
        with_fast_counts(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                if self.len <= other.len {
                    count_shared(&self.words, &other.words)
                } else {
                    count_shared(&other.words, &self.words)
                }
            },
        )
    }

    /// Adds the members of `other`. At most three accesses for each of its present blocks.
    ///
    /// # Panics
    /// If one is outside the universe. Nothing changes then.
    #[track_caller]
    pub fn union_with<R: BlockStore<u64>>(&mut self, other: &Subset<R, TIGHT>) {
        if let Some(member) = self.first_outside(other) {
            out_of_bounds(member, self.universe)
        }
        self.len += with_fast_counts(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || {
                let (mut runs, mut new) = (other.words.runs(), 0);
                while let Some(run) = runs.next() {
                    warm_up(&self.words, R::upcoming(&runs), &0);
                    new += self.merge_words(run);
                }
                new
            },
        );
    }

    /// Adds as members the set bits of `words`, which start at word 0. At most three accesses for
    /// each line of them.
    ///
    /// # Panics
    /// If one is outside the universe. Nothing changes then.
    #[track_caller]
    pub fn insert_words(&mut self, words: &[u64]) {
        if let Some(member) = wordram::ones_from(words, self.universe).next() {
            out_of_bounds(member, self.universe)
        }
        self.merge(Block { start: 0, entries: words });
    }

    /// Adds the set bits of `run`, which starts on a line and has none outside the universe.
    pub(super) fn merge(&mut self, run: Block<'_, u64>) {
        self.len += with_fast_counts(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || self.merge_words(run),
        );
    }

    /// As `merge`, but returns the number of new members for the caller to add.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn merge_words(&mut self, Block { mut start, mut entries }: Block<'_, u64>) -> usize {
        let mut new = 0;
        while !entries.is_empty() && start < self.words.len() {
            let count = match self.words.stretch_mut(start) {
                Some(words) => {
                    let count = words.len().min(entries.len());
                    new += counting::merge_counting(&mut words[..count], &entries[..count]);
                    count
                }
                // An absent line stays absent unless it gains a member.
                None if line::nonzero(entries) == 0 => WORDS.min(entries.len()),
                None => {
                    self.words.open(start, &0, Self::REACH);
                    continue;
                }
            };
            start += count;
            entries = &entries[count..];
        }
        new
    }

    /// Removes the members that `other` lacks.
    ///
    /// A set that is not tight takes one access for each of its present blocks, unless it has over a
    /// thousand times more members. Otherwise the two sets are searched in turn, and what lies between
    /// the blocks of `other` goes at once: at most two searches and one removal of a range for each
    /// present block of the set that has fewer.
    pub fn intersect_with(&mut self, other: &Subset<impl BlockStore<u64>, TIGHT>) {
        if !TIGHT && !self.dwarfs(other) {
            return self.mask_in_place(other, |theirs| theirs);
        }
        let (shared, len) = (self.intersection_len(other), self.words.len());
        if shared == 0 {
            return self.clear();
        }
        let mut from = 0;
        while let Some(own) = self.next_start(from) {
            let Some(Block { start, entries }) = other.words.sorted(own..len).next() else {
                self.words.remove(own..len);
                break;
            };
            self.words.remove(own..start);
            self.keep_in_line(start, line::padded(entries));
            from = start + WORDS;
        }
        self.len = shared;
    }

    /// Removes the members of `other`. Two accesses for each present block of the smaller set, and
    /// in a tight set a search.
    pub fn difference_with(&mut self, other: &Subset<impl BlockStore<u64>, TIGHT>) {
        let flipped = |words: [u64; WORDS]| words.map(|word| !word);
        if other.len <= self.len {
            for (start, words) in other.lines() {
                self.len -= self.keep_in_line(start, flipped(words));
            }
        } else if !TIGHT {
            self.mask_in_place(other, |theirs| !theirs);
        } else {
            // A line that turns empty must go, which would upset a walk that is under way.
            let mut from = 0;
            while let Some(start) = self.next_start(from) {
                self.len -= self.keep_in_line(start, flipped(line::words_at(&other.words, start)));
                from = start + WORDS;
            }
        }
    }

    /// Keeps in each word the bits of `kept(word of other)`. Lines that turn empty stay present.
    fn mask_in_place(
        &mut self,
        other: &Subset<impl BlockStore<u64>, TIGHT>,
        kept: impl Fn(u64) -> u64,
    ) {
        let mut cleared = 0;
        self.words.update_runs(|start, run| {
            for (start, words) in (start..).step_by(WORDS).zip(run.chunks_mut(WORDS)) {
                cleared += line::keep(words, line::words_at(&other.words, start).map(&kept));
            }
        });
        self.len -= cleared;
    }

    /// The first word and the words of each present line, in any order.
    fn lines(&self) -> impl Iterator<Item = (usize, [u64; WORDS])> {
        self.words.runs().flat_map(|Block { start, entries }| {
            (start..).step_by(WORDS).zip(entries.chunks(WORDS).map(line::padded))
        })
    }

    /// The first word of the first present block from the word `from` on.
    fn next_start(&self, from: usize) -> Option<usize> {
        Some(self.words.sorted(from..self.words.len()).next()?.start)
    }
}

/// These serve the sets of `clearable` and `choicedict`. They may change in any release.
#[doc(hidden)]
impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    /// The least member of `other` that is outside this universe.
    pub fn first_outside(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) -> Option<usize> {
        other.range(self.universe..).next()
    }

    /// Whether this set has so many more members that it should not be walked for `other`.
    pub fn dwarfs(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) -> bool {
        other.len < self.len / LOPSIDED
    }

    /// Toggles the members of `other`. It panics as `union_with` does.
    #[track_caller]
    pub fn symmetric_difference_with(&mut self, other: &Subset<impl BlockStore<u64>, TIGHT>) {
        if let Some(member) = self.first_outside(other) {
            out_of_bounds(member, self.universe)
        }
        let shared = self.intersection_len(other);
        for (start, theirs) in other.lines().filter(|(_, words)| *words != [0; WORDS]) {
            self.words.open(start, &0, Self::REACH);
            let words = self.words.stretch_mut(start).expect("an opened line is present");
            words.iter_mut().zip(theirs).for_each(|(word, theirs)| *word ^= theirs);
            if TIGHT && line::nonzero(words) == 0 {
                self.words.remove(start..start + WORDS);
            }
        }
        self.len = (self.len - shared) + (other.len - shared);
    }
}
