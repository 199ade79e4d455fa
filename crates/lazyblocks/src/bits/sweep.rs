//! Walks that borrow nothing, so that the set can be changed or moved on the way.

use core::ops::Range;

use super::Subset;
use super::line::{self, Line, WORDS};
use crate::blocks::{Block, BlockStore, End};

/// A walk over the members of a set, from either end. It borrows nothing, so members that it has
/// listed may be removed. It takes at most one access and one search for each present block.
#[derive(Clone, Debug)]
pub struct Sweep {
    /// What is left of the line at each end.
    front: Line,
    back: Line,
    /// The words between those two lines.
    unread: Range<usize>,
}

impl Default for Sweep {
    fn default() -> Self {
        Self { front: Line::default(), back: Line::default(), unread: 0..usize::MAX }
    }
}

impl Sweep {
    /// The least member of `set` that is not listed yet.
    #[inline]
    pub fn next<const TIGHT: bool>(
        &mut self,
        set: &Subset<impl BlockStore<u64>, TIGHT>,
    ) -> Option<usize> {
        self.advance(set, End::Front)
    }

    /// As [`next`](Self::next), from that `end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance<const TIGHT: bool>(
        &mut self,
        set: &Subset<impl BlockStore<u64>, TIGHT>,
        end: End,
    ) -> Option<usize> {
        self.take(end, |unread, line| {
            let run = next_run(set, unread, end)?;
            line.load(run.start, run.entries);
            Some(())
        })
    }

    /// As [`advance`](Self::advance), but when the walk reaches a line, it removes all the members
    /// there from `set`. That takes one more access for each line, or in a tight set a removal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn drain<const TIGHT: bool>(
        &mut self,
        set: &mut Subset<impl BlockStore<u64>, TIGHT>,
        end: End,
    ) -> Option<usize> {
        self.take(end, |unread, line| {
            let Block { start, entries } = next_run(set, unread, end)?;
            line.load(start, entries);
            set.len -= line.len();
            if TIGHT {
                set.words.remove(start..start + WORDS);
            } else if let Some(words) = set.words.stretch_mut(start) {
                // A removal would disturb the order that the store has made for the searches.
                words.iter_mut().take(WORDS).for_each(|word| *word = 0);
            }
            Some(())
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(
        &mut self,
        end: End,
        mut load: impl FnMut(&mut Range<usize>, &mut Line) -> Option<()>,
    ) -> Option<usize> {
        let (near, far) = line::near_and_far(&mut self.front, &mut self.back, end);
        near.take(end, |near| load(&mut self.unread, near).or_else(|| far.hand_over(near)))
    }
}

/// Takes the present line nearest to that `end` out of `unread`. It is the first line of the result.
#[inline]
fn next_run<'a, const TIGHT: bool>(
    set: &'a Subset<impl BlockStore<u64>, TIGHT>,
    unread: &mut Range<usize>,
    end: End,
) -> Option<Block<'a, u64>> {
    let Some(run) = set.present(unread.clone(), end) else {
        *unread = 0..0;
        return None;
    };
    match end {
        End::Front => unread.start = run.start + WORDS,
        End::Back => unread.end = run.start,
    }
    Some(run)
}

impl<S: BlockStore<u64>, const TIGHT: bool> Subset<S, TIGHT> {
    /// A walk over all members. Unless they outnumber the lines of the universe, it first calls
    /// [`BlockStore::prepare_searches`].
    pub fn sweep(&mut self) -> Sweep {
        if !self.is_crowded() {
            self.words.prepare_searches();
        }
        Sweep::default()
    }

    /// Keeps only the members that `keep` accepts, asking in ascending order. It costs a [`Sweep`], one
    /// more access for each present block, and in a tight set a removal for each block that turns empty.
    pub fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        let mut unread = self.sweep().unread;
        while let Some(Block { start, .. }) = next_run(self, &mut unread, End::Front) {
            let words = self.words.stretch_mut(start).expect("a listed line is present");
            let mut waiting = line::nonzero(words);
            while waiting != 0 {
                let index = line::take_bit(&mut waiting, End::Front);
                let word = &mut words[index];
                let mut left = *word;
                while left != 0 {
                    let bit = line::take_bit(&mut left, End::Front);
                    // Each refusal is stored at once, since the next call may panic.
                    let is_refused = !keep(64 * (start + index) + bit);
                    *word ^= u64::from(is_refused) << bit;
                    self.len -= usize::from(is_refused);
                }
            }
            if TIGHT && line::is_empty(words) {
                self.words.remove(start..start + WORDS);
            }
        }
    }
}
