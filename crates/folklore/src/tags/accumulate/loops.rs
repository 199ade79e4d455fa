//! The three loops. Each adds one batch, and is a function of its own so that it gets all registers.
//!
//! Each is unsafe as [`Adder::new`] is, and inserts at most `Tags::batch()` keys. It returns the number of
//! pairs that it added. It moves the iterator out of `rest`, so that this too can be in registers, and
//! puts it back unless it has ended.

use core::mem::{self, MaybeUninit};

use lazyblocks::memory::prefetch;
use lazyblocks::plumbing::assume_init;

use super::adder::Adder;
use crate::tags::{Tags, Width};

/// The prefetching loop takes this many pairs early. A batch is a multiple of that, or else shorter.
const AHEAD: usize = 64;

#[inline(never)]
#[track_caller]
pub(super) unsafe fn branching<G: Width, V: Copy, X>(
    table: &mut Tags<G>,
    cells: &mut [MaybeUninit<V>],
    rest: &mut Option<impl Iterator<Item = (usize, X)>>,
    start: &V,
    combine: &mut impl FnMut(&mut V, X),
) -> usize {
    let Some(mut pairs) = rest.take() else { return 0 };
    // SAFETY: the caller meets the same contract.
    let mut adder = unsafe { Adder::new(table, cells) };
    let last_count = adder.count() + Tags::<G>::batch();
    let mut taken = 0_usize;
    for (key, item) in &mut pairs {
        let is_new = adder.add(key, start, |value| combine(value, item));
        taken = taken.wrapping_add(1);
        if is_new && adder.count() == last_count {
            *rest = Some(pairs);
            break;
        }
    }
    taken
}

#[inline(never)]
#[track_caller]
pub(super) unsafe fn branchless<G: Width, V: Copy, X>(
    table: &mut Tags<G>,
    cells: &mut [MaybeUninit<V>],
    rest: &mut Option<impl Iterator<Item = (usize, X)>>,
    start: &V,
    combine: &mut impl FnMut(&mut V, X),
) -> usize {
    let Some(mut pairs) = rest.take() else { return 0 };
    // SAFETY: the caller meets the same contract.
    let mut adder = unsafe { Adder::new(table, cells) };
    // With room for one pair more than there are, the loop sees the end of the iterator.
    let (_, most_pairs) = pairs.size_hint();
    let wanted = most_pairs.unwrap_or(usize::MAX).min(Tags::<G>::batch() - 1) + 1;
    let most = adder.prepare(wanted, start);
    assert!(most > 0, "no position is free");
    let mut left = most;
    for (key, item) in &mut pairs {
        // SAFETY: the batch has no more pairs than cells were prepared.
        combine(unsafe { adder.value_without_branch(key) }, item);
        left -= 1;
        if left == 0 {
            *rest = Some(pairs);
            break;
        }
    }
    most - left
}

#[inline(never)]
#[track_caller]
pub(super) unsafe fn prefetching<G: Width, V: Copy, X: Copy>(
    table: &mut Tags<G>,
    cells: &mut [MaybeUninit<V>],
    rest: &mut Option<impl Iterator<Item = (usize, X)>>,
    start: &V,
    combine: &mut impl FnMut(&mut V, X),
) -> usize {
    let Some(mut pairs) = rest.take() else { return 0 };
    // SAFETY: the caller meets the same contract.
    let adder = unsafe { Adder::new(table, cells) };
    let mut buffer = [MaybeUninit::uninit(); AHEAD];
    let buffer = &mut buffer[..AHEAD.min(Tags::<G>::batch())];
    let mut early = Early { adder, start, combine, buffer, len: 0 };
    let mut taken = 0;
    while taken < Tags::<G>::batch() {
        early.take_from(&mut pairs);
        let has_ended = early.len < early.buffer.len();
        taken += early.len;
        early.add_all();
        if has_ended {
            return taken;
        }
    }
    *rest = Some(pairs);
    taken
}

/// Pairs that were taken early. If the iterator panics, the drop adds them, as the plain loop would have.
struct Early<'a, G: Width, V: Copy, X: Copy, F: FnMut(&mut V, X)> {
    adder: Adder<'a, G, V>,
    start: &'a V,
    combine: &'a mut F,
    /// Its first `len` pairs are initialized.
    buffer: &'a mut [MaybeUninit<(usize, X)>],
    len: usize,
}

impl<G: Width, V: Copy, X: Copy, F: FnMut(&mut V, X)> Early<'_, G, V, X, F> {
    /// Fills the empty buffer. It stops after a bad key, as the plain loop does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_from(&mut self, pairs: &mut impl Iterator<Item = (usize, X)>) {
        for spare in self.buffer.iter_mut() {
            let Some((key, item)) = pairs.next() else { return };
            spare.write((key, item));
            self.len += 1;
            let Some(tag) = self.adder.tags.get(key) else { return };
            prefetch(tag);
        }
    }

    /// Empties the buffer, even if this panics.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn add_all(&mut self) {
        let len = mem::take(&mut self.len);
        // SAFETY: the first `len` pairs are initialized.
        for &(key, item) in unsafe { assume_init(&self.buffer[..len]) } {
            self.adder.add(key, self.start, |value| (self.combine)(value, item));
        }
    }
}

impl<G: Width, V: Copy, X: Copy, F: FnMut(&mut V, X)> Drop for Early<'_, G, V, X, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        // A second panic would abort the process if it left this function.
        #[cfg(feature = "std")]
        let _ = std::panic::catch_unwind(core::panic::AssertUnwindSafe(|| self.add_all()));
        #[cfg(not(feature = "std"))]
        self.add_all();
    }
}
