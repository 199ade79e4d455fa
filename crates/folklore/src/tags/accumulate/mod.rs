//! Combining many items into the values of their keys.
//!
//! No one loop is fastest for all inputs. So the pairs are taken in batches, and each batch gets the
//! [`Loop`] that suits the size of the table and the share of new keys among the recent pairs.

mod adder;
mod loops;

use core::mem::{ManuallyDrop, MaybeUninit};
use core::ptr;

use lazyblocks::plumbing::rarely;

use super::{Tags, Width};
use crate::key_table::number;

/// Fewer pairs do not repay the cost of choosing a loop.
const LEAST_PAIRS: usize = 16;
/// A batch has at most this many new keys.
const BATCH: usize = 512;
/// The branchless loop writes a value for each pair, so it is only for values up to this size.
const MOST_VALUE_BYTES: usize = 16;
/// A branch is predicted well if it goes the other way less than once in this many times.
const PREDICTABLE: u32 = 12;

/// A way to add one batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loop {
    /// It does what `entry` does, and is best if nearly all keys are new or nearly all are present.
    Branching,
    /// It does the same stores for new and present keys, so that a mix mispredicts no branch.
    Branchless,
}

/// The share of new keys among the last batch or so of pairs. It carries over from one call to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NewShare(u32);

impl NewShare {
    const ALL: u32 = 1 << 16;

    /// The `pairs` take the place of as many older ones in a `window`.
    #[inline]
    fn note(&mut self, pairs: usize, new_keys: usize, window: usize) {
        let newer = new_keys as u64 * u64::from(Self::ALL);
        let share = match window.checked_sub(pairs) {
            Some(older) => (older as u64 * u64::from(self.0) + newer) / window as u64,
            None => newer / pairs as u64,
        };
        self.0 = share as u32;
    }

    #[inline]
    fn is_mixed(self) -> bool {
        let rare = Self::ALL / PREDICTABLE;
        (rare..Self::ALL - rare).contains(&self.0)
    }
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
        self.table.count = self.copy.count;
        self.table.new_share = self.copy.new_share;
    }
}

impl<G: Width> Tags<G> {
    /// Narrow tags scale the sizes down, so that tests reach each loop with small maps.
    #[inline]
    fn batch() -> usize {
        BATCH.min(Self::most_keys() / 8)
    }

    /// Whether a call with up to `most_pairs` can gain over the plain loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn suits_batches<V>(&self, most_pairs: Option<usize>) -> bool {
        most_pairs.is_none_or(|most| most >= LEAST_PAIRS) && size_of::<V>() <= MOST_VALUE_BYTES
    }

    /// The loop for the next batch.
    #[inline]
    pub(crate) fn next_loop(&self, universe: usize) -> Loop {
        // A branchless batch has no more pairs than there are free positions, and must not be too short.
        let has_room = universe - self.count >= Self::batch() / 8;
        if self.new_share.is_mixed() && has_room { Loop::Branchless } else { Loop::Branching }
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
        while rest.is_some() {
            self.renew_ahead(Self::batch());
            let old_count = self.count;
            let combine = &mut combine;
            // SAFETY: the caller meets the same contract, and the resets for a batch are done.
            let taken = unsafe {
                match self.next_loop(cells.len()) {
                    Loop::Branching => loops::branching(self, cells, rest, start, combine),
                    Loop::Branchless => loops::branchless(self, cells, rest, start, combine),
                }
            };
            self.new_share.note(taken, self.count - old_count, Self::batch());
        }
    }

    /// Does the resets of the next `pushes` now, which is harmless if fewer follow. Most turns in the
    /// rotation belong to tags that the table does not have, and one test skips those.
    #[inline]
    fn renew_ahead(&mut self, pushes: usize) {
        let due_afterwards = number(self.tag_for(self.count + pushes)) % Self::most_keys();
        if due_afterwards < self.capacity() + pushes {
            rarely();
            self.renew_for(self.count..self.count + pushes);
        }
    }
}
