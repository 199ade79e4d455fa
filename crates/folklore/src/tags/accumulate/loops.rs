//! The two loops. Each adds one batch, and is a function of its own so that it gets all registers.
//!
//! Each is unsafe as [`Adder::new`] is, and inserts at most `Tags::batch()` keys. It returns the number of
//! pairs that it added. It moves the iterator out of `rest`, so that this too can be in registers, and
//! puts it back unless it has ended.

use core::mem::MaybeUninit;

use super::adder::Adder;
use crate::tags::{Tags, Width};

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
