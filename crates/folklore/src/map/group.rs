//! A first pass for sorting a large map in place.
//!
//! That sort follows chains of moves, and in a large map each move misses the cache. After this pass, each
//! pair lies near its final position, so each chain stays within a small part of the map.

use lazyblocks::memory::LINE;

use crate::key_table::KeyTable;

/// The pairs are grouped by the high bits of their keys, into at most this many groups.
const GROUPS: usize = 256;
/// Fewer pairs are likely to be in the cache.
const LEAST_PAIRS: u64 = 1 << 17;
/// The order of the keys is guessed from this many of them.
const SAMPLES: usize = 16;

/// Whether the pass is likely to gain. It does not if values are large, or if the keys are nearly in order.
pub(super) fn is_worth_it<T>(keys: &impl KeyTable) -> bool {
    let samples = || (0..SAMPLES).map(|sample| keys.key(keys.len() / SAMPLES * sample));
    let is_large = size_of::<T>() <= LINE && keys.len() as u64 >= LEAST_PAIRS;
    is_large && !samples().is_sorted() && !samples().rev().is_sorted()
}

/// Moves the pairs of each group together, with the groups in ascending order. O(len).
#[inline(never)]
pub(super) fn by_high_bits<T>(keys: &mut impl KeyTable, values: &mut [T], universe: usize) {
    let low_bits = universe.div_ceil(GROUPS).next_power_of_two().ilog2();
    let mut ends = [0; GROUPS];
    for position in 0..keys.len() {
        ends[keys.key(position) >> low_bits] += 1;
    }
    // The first position of each group that may still hold another group's pair.
    let mut unsettled = [0; GROUPS];
    let mut total = 0;
    for (start, end) in unsettled.iter_mut().zip(&mut ends) {
        *start = total;
        total += *end;
        *end = total;
    }
    // Each swap settles one pair. The pair that comes in exchange waits for the next sweep, so that no
    // swap has to wait for the one before.
    while unsettled != ends {
        for group in 0..GROUPS {
            for position in unsettled[group]..ends[group] {
                let home = &mut unsettled[keys.key(position) >> low_bits];
                keys.swap(position, *home);
                values.swap(position, *home);
                *home += 1;
            }
        }
    }
}
