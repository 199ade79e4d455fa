//! The two loops. Each is a function of its own, so that it gets all registers.
//!
//! Each is unsafe as [`Adder::new`] is. It moves the iterator out of `rest`, so that this too can be in
//! registers, and puts it back unless it has ended.

use core::mem::MaybeUninit;

use super::adder::Adder;
use super::pause::History;
use crate::tags::{Tags, Width};

/// Does what `entry` does, until that many `new_keys` have come, which must be one or more.
#[inline(never)]
#[track_caller]
pub(super) unsafe fn branching<G: Width, V: Copy, X>(
    table: &mut Tags<G>,
    cells: &mut [MaybeUninit<V>],
    rest: &mut Option<impl Iterator<Item = (usize, X)>>,
    start: &V,
    combine: &mut impl FnMut(&mut V, X),
    new_keys: usize,
) {
    let Some(mut pairs) = rest.take() else { return };
    // SAFETY: the caller meets the same contract.
    let mut adder = unsafe { Adder::new(table, cells) };
    let last_count = adder.count() + new_keys;
    for (key, item) in &mut pairs {
        let is_new = adder.add(key, start, |value| combine(value, item));
        if is_new && adder.count() == last_count {
            *rest = Some(pairs);
            break;
        }
    }
}

/// Makes the same stores for new and present keys, so that a mix mispredicts no branch. It takes at most
/// that many `most_pairs`, which must be one or more, and no more than there are free positions.
#[inline(never)]
#[track_caller]
pub(super) unsafe fn branchless<G: Width, V: Copy, X>(
    table: &mut Tags<G>,
    cells: &mut [MaybeUninit<V>],
    rest: &mut Option<impl Iterator<Item = (usize, X)>>,
    start: &V,
    combine: &mut impl FnMut(&mut V, X),
    most_pairs: usize,
) -> History {
    let Some(mut pairs) = rest.take() else { return History::default() };
    // SAFETY: the caller meets the same contract.
    let mut adder = unsafe { Adder::new(table, cells) };
    assert!(most_pairs > 0, "a batch has no pairs");
    adder.prepare(most_pairs, start);
    let mut new_keys = 0;
    let mut left = most_pairs;
    for (key, item) in &mut pairs {
        // SAFETY: the batch has no more pairs than cells were prepared.
        let (value, is_new) = unsafe { adder.value_without_branch(key) };
        combine(value, item);
        new_keys = new_keys << 1 | u64::from(is_new);
        left -= 1;
        if left == 0 {
            *rest = Some(pairs);
            break;
        }
    }
    History { new_keys, pairs: most_pairs - left }
}
