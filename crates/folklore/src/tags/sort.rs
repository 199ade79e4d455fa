//! Sorting the list of present keys, without allocating.
//!
//! Keys are small distinct numbers, and the list has room for all keys. So a long list can be sorted
//! faster than by comparisons.

use lazyblocks::plumbing::assume_init_mut;

use super::{Tags, Width, distance};
use crate::key_table::{Order, number, word};

/// The tags are scanned if at least one key in this many is present.
const SCAN_FROM_ONE_IN: usize = 4;
/// A radix sort pays if there are this many keys for each byte of a key.
const RADIX_FROM_PER_BYTE: usize = 64;

impl<G: Width> Tags<G> {
    #[inline]
    pub(super) fn sort_owners(&mut self) -> Order {
        // SAFETY: the first `count` owners are initialized.
        let keys = unsafe { assume_init_mut(&mut self.owners[..self.count]) };
        let order = Order::straighten(keys);
        match order {
            Order::Ascending | Order::Descending => {}
            Order::Mixed if keys.len() < RADIX_FROM_PER_BYTE => keys.sort_unstable(),
            Order::Mixed => self.sort_many(),
        }
        order
    }

    fn sort_many(&mut self) {
        if self.count >= self.capacity() / SCAN_FROM_ONE_IN {
            return self.list_by_scanning();
        }
        let bytes = (self.capacity() - 1).ilog2() as usize / 8 + 1;
        let (keys, spare) = self.owners.split_at_mut(self.count);
        // SAFETY: the first `count` owners are initialized.
        let keys = unsafe { assume_init_mut(keys) };
        if keys.len() < RADIX_FROM_PER_BYTE * bytes {
            return keys.sort_unstable();
        }
        let spare = lazyblocks::memory::fill(&mut spare[..keys.len()], &G::ZERO);
        radix_sort(keys, spare, bytes);
    }

    /// Writes each key to the next position in the list, and moves on from there if the key is present.
    fn list_by_scanning(&mut self) {
        // SAFETY: all tags are initialized.
        let tags = unsafe { lazyblocks::plumbing::assume_init(&self.tags) };
        let (list, mut listed) = (&mut self.owners[..self.count], 0);
        for (key, &tag) in tags.iter().enumerate() {
            let Some(owner) = list.get_mut(listed) else { break };
            owner.write(word(key));
            listed += usize::from(distance(self.base, tag) < self.count);
        }
    }
}

/// Sorts `keys`, which have that many `bytes`, from the lowest byte up. `spare` is as long as `keys`.
fn radix_sort<G: Width>(keys: &mut [G], spare: &mut [G], bytes: usize) {
    let (mut from, mut to) = (keys, spare);
    for shift in (0..bytes).map(|byte| 8 * byte) {
        let digit = |key: G| number(key) >> shift & 0xFF;
        let mut starts = [0_u32; 256];
        from.iter().for_each(|&key| starts[digit(key)] += 1);
        let mut total = 0;
        for start in &mut starts {
            let count = *start;
            *start = total;
            total += count;
        }
        for &key in from.iter() {
            to[starts[digit(key)] as usize] = key;
            starts[digit(key)] += 1;
        }
        core::mem::swap(&mut from, &mut to);
    }
    if bytes % 2 == 1 {
        to.copy_from_slice(from);
    }
}
