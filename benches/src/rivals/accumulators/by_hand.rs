//! The accumulators that people write by hand. Each holds its slices and its count in local variables
//! for a whole round, and cuts its tables to one length, so that a key is checked once.

use std::mem;

use lazyblocks::memory::prefetch;

use super::{Accumulator, Addends, Lists, Sorting, each};

/// An accumulator that notes its keys in a list.
pub(crate) trait Listing: 'static {
    fn new(universe: usize) -> Self;

    /// Adds up the `lists`, and returns the keys that it noted.
    fn add<'a>(&mut self, lists: impl Lists<'a>) -> &mut [u32];

    /// Gives the first `count` keys with their sums to `take`, and is ready for the next round.
    fn list(&mut self, count: usize, take: impl FnMut(usize, f64));
}

impl<L: Listing> Accumulator for L {
    fn new(universe: usize) -> Self {
        Listing::new(universe)
    }

    #[inline(always)]
    fn round<'a>(&mut self, lists: impl Lists<'a>, take: impl FnMut(usize, f64)) {
        let count = self.add(lists).len();
        self.list(count, take);
    }
}

impl<L: Listing> Sorting for L {
    #[inline(always)]
    fn sorted_round<'a>(&mut self, lists: impl Lists<'a>, take: impl FnMut(usize, f64)) {
        let keys = self.add(lists);
        keys.sort_unstable();
        let count = keys.len();
        self.list(count, take);
    }
}

/// The textbook's accumulator: a value and a stamp for each key, and a list of the keys in use.
pub(crate) struct StampsWithList {
    sums: Vec<f64>,
    stamps: Vec<u32>,
    keys: Vec<u32>,
    round: u32,
}

impl Listing for StampsWithList {
    fn new(universe: usize) -> Self {
        Self {
            sums: vec![0.0; universe],
            stamps: vec![0; universe],
            keys: vec![0; universe],
            round: 0,
        }
    }

    #[inline(always)]
    fn add<'a>(&mut self, lists: impl Lists<'a>) -> &mut [u32] {
        // No benchmark has so many rounds that this wraps.
        self.round += 1;
        let round = self.round;
        let stamps = &mut self.stamps[..];
        let sums = &mut self.sums[..stamps.len()];
        let keys = &mut self.keys[..stamps.len()];
        let mut count = 0;
        each(lists, |key, addend| {
            if stamps[key] == round {
                sums[key] += addend;
            } else {
                stamps[key] = round;
                sums[key] = addend;
                keys[count] = key as u32;
                count += 1;
            }
        });
        &mut keys[..count]
    }

    #[inline(always)]
    fn list(&mut self, count: usize, mut take: impl FnMut(usize, f64)) {
        let sums = &self.sums[..];
        for &key in &self.keys[..count] {
            take(key as usize, sums[key as usize]);
        }
    }
}

/// Plain values and flags, which are reset while the list of keys is read. Adding has no branch.
pub(crate) struct UndoList {
    sums: Vec<f64>,
    is_listed: Vec<bool>,
    keys: Vec<u32>,
}

impl UndoList {
    #[inline(always)]
    fn add_pairs(
        &mut self,
        lists: impl Iterator<Item: Iterator<Item = (usize, f64)>>,
    ) -> &mut [u32] {
        let sums = &mut self.sums[..];
        let is_listed = &mut self.is_listed[..sums.len()];
        let keys = &mut self.keys[..];
        let mut count = 0;
        for list in lists {
            for (key, addend) in list {
                sums[key] += addend;
                let was_listed = mem::replace(&mut is_listed[key], true);
                keys[count] = key as u32;
                count += usize::from(!was_listed);
            }
        }
        &mut keys[..count]
    }
}

impl Listing for UndoList {
    fn new(universe: usize) -> Self {
        Self {
            sums: vec![0.0; universe],
            is_listed: vec![false; universe],
            keys: vec![0; universe + 1],
        }
    }

    #[inline(always)]
    fn add<'a>(&mut self, lists: impl Lists<'a>) -> &mut [u32] {
        self.add_pairs(lists.map(Addends::pairs))
    }

    #[inline(always)]
    fn list(&mut self, count: usize, mut take: impl FnMut(usize, f64)) {
        let sums = &mut self.sums[..];
        let is_listed = &mut self.is_listed[..sums.len()];
        for key in self.keys[..count].iter().map(|&key| key as usize) {
            take(key, mem::take(&mut sums[key]));
            is_listed[key] = false;
        }
    }
}

/// An undo list that prefetches as far ahead as `accumulate_at` does.
pub(crate) struct Prefetching(UndoList);

impl Listing for Prefetching {
    fn new(universe: usize) -> Self {
        Self(Listing::new(universe))
    }

    #[inline(always)]
    fn add<'a>(&mut self, lists: impl Lists<'a>) -> &mut [u32] {
        const AHEAD: usize = 48;
        let (sums, is_listed) = (self.0.sums.as_ptr(), self.0.is_listed.as_ptr());
        self.0.add_pairs(lists.map(|list| {
            let mut later_keys = list.keys.get(AHEAD..).unwrap_or_default().iter();
            list.pairs().inspect(move |_| {
                if let Some(&later) = later_keys.next() {
                    prefetch(sums.wrapping_add(later as usize));
                    prefetch(is_listed.wrapping_add(later as usize));
                }
            })
        }))
    }

    #[inline(always)]
    fn list(&mut self, count: usize, take: impl FnMut(usize, f64)) {
        self.0.list(count, take);
    }
}

/// An undo list in which a sum of zero means that the key is absent. It is wrong for sums that cancel:
/// the next addition lists their key again, and that copy comes out with a sum of zero.
pub(crate) struct UndoListWithoutFlags {
    sums: Vec<f64>,
    keys: Vec<u32>,
}

impl Listing for UndoListWithoutFlags {
    fn new(universe: usize) -> Self {
        Self { sums: vec![0.0; universe], keys: vec![0; universe] }
    }

    #[inline(always)]
    fn add<'a>(&mut self, lists: impl Lists<'a>) -> &mut [u32] {
        let sums = &mut self.sums[..];
        let mut keys = &mut self.keys[..];
        let mut count = 0;
        for list in lists {
            // With repeats, the keys can outnumber the universe.
            if count + list.keys.len() > keys.len() {
                self.keys.resize(count + list.keys.len(), 0);
                keys = &mut self.keys[..];
            }
            for (key, addend) in list.pairs() {
                let old = sums[key];
                sums[key] = old + addend;
                keys[count] = key as u32;
                count += usize::from(old.to_bits() == 0);
            }
        }
        &mut self.keys[..count]
    }

    #[inline(always)]
    fn list(&mut self, count: usize, mut take: impl FnMut(usize, f64)) {
        let sums = &mut self.sums[..];
        for key in self.keys[..count].iter().map(|&key| key as usize) {
            take(key, mem::take(&mut sums[key]));
        }
    }
}

impl Accumulator for hashbrown::HashMap<u32, f64> {
    fn new(_: usize) -> Self {
        Self::new()
    }

    #[inline(always)]
    fn round<'a>(&mut self, lists: impl Lists<'a>, mut take: impl FnMut(usize, f64)) {
        each(lists, |key, addend| *self.entry(key as u32).or_insert(0.0) += addend);
        self.drain().for_each(|(key, sum)| take(key as usize, sum));
    }
}
