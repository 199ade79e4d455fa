//! Combining many items into the values of their keys.
//!
//! A branch on whether a key is new is fastest if the processor can predict it, and slow otherwise. So
//! batches of a branchless loop alternate with pauses, in which a loop with that branch runs.

mod adder;
mod loops;
mod pause;

use core::mem::{ManuallyDrop, MaybeUninit};
use core::ptr;

pub(super) use self::pause::Pause;
use super::{Tags, Width};
use crate::key_table::number;

/// A batch has at most this many pairs.
const MOST_PAIRS: usize = 256;
/// A shorter batch does not repay its setup, and is too short to show a pattern.
const LEAST_PAIRS: usize = 32;
/// Up to this many keys, the tags are likely to be in the cache, and prefetching only costs time.
const MOST_CACHED_KEYS: u64 = 1 << 19;

/// One run of one of the two loops.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Branching { new_keys: usize },
    Branchless { pairs: usize },
}

/// Whether the branchless loop can gain on values `V`. It writes one for each pair, so they must be small.
pub(crate) const fn suits_batches<V>() -> bool {
    size_of::<V>() <= 16
}

/// The loops work on a copy of the table's fields, which a drop brings up to date. If a function were
/// given the map's address, the caller's own loops could no longer keep those fields in registers.
struct StandIn<'a, G> {
    table: &'a mut Tags<G>,
    copy: &'a mut Tags<G>,
}

impl<G> Drop for StandIn<'_, G> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        // All fields go back, so that the caller keeps none across the call. It would spill those, and its
        // loop for short calls would load them from the stack.
        // SAFETY: the two are distinct and own the same buffers, and the copy is never dropped.
        unsafe { ptr::copy_nonoverlapping(self.copy, self.table, 1) };
    }
}

impl<G: Width> Tags<G> {
    /// Whether the tags of that `universe` are unlikely to be in the cache. Narrow tags scale the size down,
    /// so that tests reach it with small maps.
    #[inline]
    pub(crate) fn is_large(&self, universe: usize) -> bool {
        universe as u64 > MOST_CACHED_KEYS.min(Self::most_keys() as u64 / 2)
    }

    /// The time by which pauses are measured.
    #[inline]
    fn clock(&self) -> u16 {
        number(self.tag_for(self.count)) as u16
    }

    /// As `Map::accumulate`, for a map that has a cell for each key of its universe.
    ///
    /// # Safety
    /// The table has a tag for each of the `cells`, and no greater key is present. The cells at the
    /// positions in use are initialized.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub(crate) unsafe fn accumulate<V: Copy, X>(
        &mut self,
        cells: &mut [MaybeUninit<V>],
        pairs: impl Iterator<Item = (usize, X)>,
        start: V,
        combine: impl FnMut(&mut V, X),
    ) {
        // SAFETY: the copy is never dropped, and it alone uses the buffers while it lives.
        let mut copy = ManuallyDrop::new(unsafe { ptr::read(self) });
        let stand_in = StandIn { table: self, copy: &mut copy };
        // SAFETY: the caller meets the same contract.
        unsafe { stand_in.copy.add_in_batches(cells, &mut Some(pairs), &start, combine) }
    }

    /// # Safety
    /// As for `accumulate`.
    #[inline(never)]
    #[track_caller]
    unsafe fn add_in_batches<V: Copy, X>(
        &mut self,
        cells: &mut [MaybeUninit<V>],
        rest: &mut Option<impl Iterator<Item = (usize, X)>>,
        start: &V,
        mut combine: impl FnMut(&mut V, X),
    ) {
        while let Some(pairs) = rest {
            // With room for one pair more than there are, a loop sees the end of the iterator.
            let (_, most_pairs) = pairs.size_hint();
            let wanted = most_pairs.unwrap_or(usize::MAX).min(MOST_PAIRS - 1) + 1;
            self.renew_for(self.count..self.count + wanted);
            match self.next_step::<V>(wanted, cells.len()) {
                // SAFETY: the caller meets the same contract, and the resets for this step are done.
                Step::Branching { new_keys } => unsafe {
                    loops::branching(self, cells, rest, start, &mut combine, new_keys);
                },
                Step::Branchless { pairs } => {
                    // SAFETY: as for the other loop.
                    let history =
                        unsafe { loops::branchless(self, cells, rest, start, &mut combine, pairs) };
                    self.pause = self.pause.after(history, self.clock());
                }
            }
        }
    }

    /// The step that takes up to that many `wanted` pairs or new keys.
    #[inline]
    pub(crate) fn next_step<V>(&self, wanted: usize, universe: usize) -> Step {
        let pairs = wanted.min(universe - self.count);
        if pairs < LEAST_PAIRS || !suits_batches::<V>() {
            return Step::Branching { new_keys: wanted };
        }
        match self.pause.rest(self.clock()) {
            0 => Step::Branchless { pairs },
            rest => Step::Branching { new_keys: rest.min(wanted) },
        }
    }
}
