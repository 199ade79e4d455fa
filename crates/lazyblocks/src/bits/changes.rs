//! Changing one set by another, a stretch of lines at a time. Their universes may differ.
//!
//! Each pass counts the members that the two sets shared, from which the new size follows.

use super::Subset;
use super::counting::{self, WordRule, with_fast_counts, with_fast_counts_on};
use super::line::{self, WORDS};
use super::stretches::{has_empty_line, remove_empty_lines, write_lines};
use crate::blocks::{Block, BlockStore, End, Stretch, warm_up};
use crate::plumbing::out_of_bounds;

/// With this many times more members than the other set, a set is too large to walk for it.
const LOPSIDED: usize = 1_024;

/// A tight set also takes a removal for each block that turns empty.
impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    /// Adds the members of `other`. O(1) accesses for each of its present blocks.
    ///
    /// # Panics
    /// If one is outside the universe. Nothing changes then.
    #[track_caller]
    pub fn union_with<R: BlockStore<u64>>(&mut self, other: &Subset<R, TIGHT>) {
        self.assert_room_for(other);
        let shared = self.walk_other(&other.words, |ours, theirs| ours | theirs);
        self.len += other.len - shared;
    }

    /// Toggles the members of `other`. O(1) accesses for each of its present blocks.
    ///
    /// # Panics
    /// If one is outside the universe. Nothing changes then.
    #[track_caller]
    pub fn symmetric_difference_with(&mut self, other: &Subset<impl BlockStore<u64>, TIGHT>) {
        self.assert_room_for(other);
        let shared = self.walk_other(&other.words, |ours, theirs| ours ^ theirs);
        self.len = (self.len - shared) + (other.len - shared);
    }

    /// Removes the members of `other`. O(1) accesses for each present block of the set with fewer
    /// members, and in a tight set a search.
    pub fn difference_with(&mut self, other: &Subset<impl BlockStore<u64>, TIGHT>) {
        let rule = |ours: u64, theirs: u64| ours & !theirs;
        self.len -= if other.len <= self.len {
            self.walk_other(&other.words, rule)
        } else {
            self.walk_own(&other.words, rule)
        };
    }

    /// Removes the members that `other` lacks.
    ///
    /// A set that is not tight takes O(1) accesses for each of its present blocks, unless it has over a
    /// thousand times more members. Otherwise the two sets are searched in turn, and what lies between
    /// the blocks of `other` goes at once: O(1) searches, accesses and removals of a range
    /// for each present block of the set that has fewer.
    pub fn intersect_with(&mut self, other: &Subset<impl BlockStore<u64>, TIGHT>) {
        let rule = |ours: u64, theirs: u64| ours & theirs;
        if !TIGHT && other.len >= self.len / LOPSIDED {
            self.len = self.walk_own(&other.words, rule);
            return;
        }
        // Scattered lines would go one by one, which a clear saves.
        if !(self.is_crowded() && other.is_crowded()) && self.is_disjoint(other) {
            return self.clear();
        }
        let (mut from, mut shared, len) = (0, 0, self.words.len());
        while let Some(Block { start: own, .. }) = self.present(from..len, End::Front) {
            let Some(theirs) = other.present(own..len, End::Front) else {
                self.words.remove(own..len);
                break;
            };
            if own < theirs.start {
                self.words.remove(own..theirs.start);
            }
            let (reached, counted) = self.mask_stretch(theirs.start, &other.words, rule);
            shared += counted;
            from = reached;
        }
        self.len = shared;
    }

    /// Adds as members the set bits of `words`, which start at word 0. O(1) accesses for each line of
    /// them.
    ///
    /// # Panics
    /// If one is outside the universe. Nothing changes then.
    #[track_caller]
    pub fn insert_words(&mut self, words: &[u64]) {
        if let Some(member) = wordram::ones_from(words, self.universe).next() {
            out_of_bounds(member, self.universe)
        }
        let shared =
            self.change_run(Block { start: 0, entries: words }, |ours, theirs| ours | theirs);
        let given = with_fast_counts(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || counting::count_shared(words, words),
        );
        self.len += given - shared;
    }

    /// Adds the set bits of the line `words` at `start`, none of which is outside the universe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn insert_line(&mut self, start: usize, words: [u64; WORDS]) {
        let shared = self.change_line(start, &words, |ours, theirs| ours | theirs);
        self.len += counting::count(words) - shared;
    }

    #[inline]
    #[track_caller]
    fn assert_room_for(&self, other: &Subset<impl BlockStore<u64>, TIGHT>) {
        if let Some(member) = self.first_outside(other) {
            out_of_bounds(member, self.universe)
        }
    }

    /// Applies `rule` wherever `other` is present. The rule must keep our word where theirs is zero.
    fn walk_other<R: BlockStore<u64>>(&mut self, other: &R, rule: impl WordRule) -> usize {
        with_fast_counts_on(
            (self, other),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |(set, other)| {
                let (mut runs, mut shared) = (other.runs(), 0);
                while let Some(run) = runs.next() {
                    warm_up(&set.words, R::upcoming(&runs), &0);
                    shared += match run.entries.try_into() {
                        Ok(line) => set.change_line(run.start, line, rule),
                        Err(_) => set.change_run(run, rule),
                    };
                }
                shared
            },
        )
    }

    /// Applies `rule` to the line at `start` and to `theirs`. Scattered lines come singly, and need no loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn change_line(&mut self, start: usize, theirs: &[u64; WORDS], rule: impl WordRule) -> usize {
        let words = loop {
            match self.words.stretch_mut(start) {
                Some(words) => break words,
                // An absent line stays absent unless it gains a member.
                None if !adds(rule) || line::is_empty(theirs) => return 0,
                None => self.words.open(start, &0, Self::REACH).expect("a new member is in bounds"),
            };
        };
        let Some(ours) = words.first_chunk_mut() else {
            return self.change_run(Block { start, entries: theirs }, rule);
        };
        let shared = counting::combine_line(ours, theirs, rule);
        if TIGHT && removes(rule) && line::is_empty(ours) {
            self.words.remove(start..start + WORDS);
        }
        shared
    }

    /// Applies `rule` to the words at the place of `run`, which starts on a line.
    #[inline(never)]
    fn change_run(&mut self, run: Block<'_, u64>, rule: impl WordRule) -> usize {
        let (Block { mut start, mut entries }, mut shared) = (run, 0);
        while !entries.is_empty() && start < self.words.len() {
            let count = if let Some(words) = self.words.stretch_mut(start) {
                let count = words.len().min(entries.len());
                let (counted, has_emptied) = with_fast_counts_on(
                    (&mut words[..count], &entries[..count]),
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |(ours, theirs)| {
                        let shared = counting::combine(ours, theirs, rule);
                        (shared, TIGHT && removes(rule) && has_empty_line(ours))
                    },
                );
                if has_emptied {
                    remove_empty_lines(&mut self.words, start..start + count);
                }
                shared += counted;
                count
            } else {
                self.change_absent(Block { start, entries }, rule)
            };
            start += count;
            entries = &entries[count..];
        }
        shared
    }

    /// Passes the absent lines at the start of `run`, and returns the number of their words. If the
    /// `rule` adds members, the lines become copies of those of `run`.
    fn change_absent(&mut self, run: Block<'_, u64>, rule: impl WordRule) -> usize {
        let Block { start, entries } = run;
        let Stretch::Absent(absent) = self.words.long_stretch(start..start + entries.len()) else {
            unreachable!("the line is absent")
        };
        let entries = &entries[..absent.min(entries.len())];
        if adds(rule) {
            write_lines(&mut self.words, Block { start, entries });
        }
        entries.len()
    }

    /// Applies `rule`, which adds no member, wherever this set is present.
    fn walk_own(&mut self, other: &impl BlockStore<u64>, rule: impl WordRule) -> usize {
        if TIGHT {
            // A line that turns empty must go, which would upset a walk that is under way.
            let (mut unread, mut shared) = (0..self.words.len(), 0);
            while let Some(own) = self.present(unread.clone(), End::Front) {
                let (reached, counted) = self.mask_stretch(own.start, other, rule);
                shared += counted;
                unread.start = reached;
            }
            return shared;
        }
        with_fast_counts_on(
            (&mut self.words, other),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |(store, other)| {
                let mut shared = 0;
                store.update_runs(
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |start, words| shared += mask(start, words, other, rule),
                );
                shared
            },
        )
    }

    /// Applies `rule`, which adds no member, to the line at `start` and to the lines after it that are
    /// in the same stretch of both sets. Returns where the next line starts, and the shared members' number.
    fn mask_stretch(
        &mut self,
        start: usize,
        other: &impl BlockStore<u64>,
        rule: impl WordRule,
    ) -> (usize, usize) {
        let Some(words) = self.words.stretch_mut(start) else { return (start + WORDS, 0) };
        let mut count = words.len();
        if count > WORDS && start < other.len() {
            let theirs = match other.stretch(start) {
                Stretch::Present(words) => words.len(),
                Stretch::Absent(count) => count,
            };
            count = count.min(theirs.next_multiple_of(WORDS));
        }
        let words = &mut words[..count];
        let (shared, has_emptied) = with_fast_counts(
            #[cfg_attr(not(debug_assertions), inline(always))]
            || (mask(start, words, other, rule), TIGHT && has_empty_line(words)),
        );
        let masked = start..start + count.next_multiple_of(WORDS);
        if has_emptied && count <= WORDS {
            self.words.remove(masked.clone());
        } else if has_emptied {
            remove_empty_lines(&mut self.words, masked.clone());
        }
        (masked.end, shared)
    }
}

/// Whether `rule` can add a member.
#[inline]
fn adds(rule: impl WordRule) -> bool {
    rule(0, 1) == 1
}

/// Whether `rule` removes the members that both sets have.
#[inline]
fn removes(rule: impl WordRule) -> bool {
    rule(1, 1) == 0
}

/// Applies `rule`, which adds no member, to the `words` from `start` on and the same words of `other`.
/// Returns the number of shared members.
#[cfg_attr(not(debug_assertions), inline(always))]
fn mask(
    mut start: usize,
    mut words: &mut [u64],
    other: &impl BlockStore<u64>,
    rule: impl WordRule,
) -> usize {
    let mut shared = 0;
    while !words.is_empty() {
        let beneath =
            if start < other.len() { other.stretch(start) } else { Stretch::Absent(words.len()) };
        let count = match beneath {
            Stretch::Present(theirs) => {
                if let (Ok(ours), Some(theirs)) = (words.try_into(), theirs.first_chunk()) {
                    return shared + counting::combine_line(ours, theirs, rule);
                }
                let count = theirs.len().min(words.len());
                shared += counting::combine(&mut words[..count], &theirs[..count], rule);
                count
            }
            Stretch::Absent(count) => {
                let count = count.min(words.len());
                if rule(1, 0) == 0 {
                    words[..count].fill(0);
                }
                count
            }
        };
        start += count;
        words = &mut words[count..];
    }
    shared
}
