//! Ways to add numbers at scattered keys, and then list those keys.

use clearable::{Map, SparseArray, SparseMap, scratch};
use folklore::Memory;

/// The keys of one list, and the number to add at each.
pub(crate) trait Addends: Iterator<Item = (usize, f64)> {}

impl<I: Iterator<Item = (usize, f64)>> Addends for I {}

pub(crate) trait Accumulator: 'static {
    fn new(universe: usize) -> Self;

    /// Adds up the `lists`, gives each key with its sum to `take`, and is ready for the next round. It
    /// may leave out sums of zero.
    fn round(&mut self, lists: impl Iterator<Item: Addends>, take: impl FnMut(usize, f64));
}

/// An accumulator that can also list every key that it has met, ascending.
pub(crate) trait Sorting: Accumulator {
    fn sorted_round(&mut self, lists: impl Iterator<Item: Addends>, take: impl FnMut(usize, f64));
}

/// Runs `add` on each pair, in the two plain loops that a program would have.
#[inline(always)]
fn each(lists: impl Iterator<Item: Addends>, mut add: impl FnMut(usize, f64)) {
    for list in lists {
        for (key, addend) in list {
            add(key, addend);
        }
    }
}

#[inline(always)]
fn add_to_map<S>(map: &mut Map<f64, impl Memory<f64>, S>, lists: impl Iterator<Item: Addends>) {
    each(lists, |key, addend| *map.entry(key).or_insert(0.0) += addend);
}

impl Accumulator for SparseMap<f64> {
    fn new(universe: usize) -> Self {
        Self::new(universe)
    }

    #[inline(always)]
    fn round(&mut self, lists: impl Iterator<Item: Addends>, mut take: impl FnMut(usize, f64)) {
        add_to_map(self, lists);
        self.drain().for_each(|(key, sum)| take(key, sum));
    }
}

impl Sorting for SparseMap<f64> {
    #[inline(always)]
    fn sorted_round(
        &mut self,
        lists: impl Iterator<Item: Addends>,
        mut take: impl FnMut(usize, f64),
    ) {
        add_to_map(self, lists);
        self.drain_sorted().for_each(|(key, sum)| take(key, sum));
    }
}

/// A new scratch map for each round.
pub(crate) struct NewScratchMaps {
    universe: usize,
}

impl Accumulator for NewScratchMaps {
    fn new(universe: usize) -> Self {
        Self { universe }
    }

    #[inline(always)]
    fn round(&mut self, lists: impl Iterator<Item: Addends>, mut take: impl FnMut(usize, f64)) {
        let mut map = scratch::Map::new(self.universe);
        add_to_map(&mut map, lists);
        map.drain().for_each(|(key, sum)| take(key, sum));
    }
}

impl Accumulator for SparseArray<f64> {
    fn new(universe: usize) -> Self {
        Self::new(universe, 0.0)
    }

    #[inline(always)]
    fn round(&mut self, lists: impl Iterator<Item: Addends>, mut take: impl FnMut(usize, f64)) {
        each(lists, |key, addend| self[key] += addend);
        for (key, &sum) in self.changed() {
            take(key, sum);
        }
        self.clear();
    }
}

/// The textbook's accumulator: a value and a stamp for each key, and a list of the keys in use.
pub(crate) struct StampsWithList {
    sums: Vec<f64>,
    stamps: Vec<u32>,
    keys: Vec<u32>,
    round: u32,
}

impl StampsWithList {
    #[inline(always)]
    fn add(&mut self, lists: impl Iterator<Item: Addends>) {
        // No benchmark has so many rounds that this wraps.
        self.round += 1;
        let (round, stamps) = (self.round, &mut self.stamps[..]);
        let sums = &mut self.sums[..stamps.len()];
        each(lists, |key, addend| {
            if stamps[key] == round {
                sums[key] += addend;
            } else {
                (stamps[key], sums[key]) = (round, 0.0 + addend);
                self.keys.push(key as u32);
            }
        });
    }

    #[inline(always)]
    fn list(&mut self, mut take: impl FnMut(usize, f64)) {
        self.keys.drain(..).for_each(|key| take(key as usize, self.sums[key as usize]));
    }
}

impl Accumulator for StampsWithList {
    fn new(universe: usize) -> Self {
        Self { sums: vec![0.0; universe], stamps: vec![0; universe], keys: Vec::new(), round: 0 }
    }

    #[inline(always)]
    fn round(&mut self, lists: impl Iterator<Item: Addends>, take: impl FnMut(usize, f64)) {
        self.add(lists);
        self.list(take);
    }
}

impl Sorting for StampsWithList {
    #[inline(always)]
    fn sorted_round(&mut self, lists: impl Iterator<Item: Addends>, take: impl FnMut(usize, f64)) {
        self.add(lists);
        self.keys.sort_unstable();
        self.list(take);
    }
}

/// Plain values and flags, which are reset while the list of keys is read. Adding has no branch.
pub(crate) struct UndoList {
    sums: Vec<f64>,
    is_listed: Vec<bool>,
    keys: Vec<u32>,
}

impl Accumulator for UndoList {
    fn new(universe: usize) -> Self {
        Self {
            sums: vec![0.0; universe],
            is_listed: vec![false; universe],
            keys: vec![0; universe + 1],
        }
    }

    #[inline(always)]
    fn round(&mut self, lists: impl Iterator<Item: Addends>, mut take: impl FnMut(usize, f64)) {
        let (sums, keys, mut count) = (&mut self.sums[..], &mut self.keys[..], 0);
        let is_listed = &mut self.is_listed[..sums.len()];
        each(lists, |key, addend| {
            sums[key] += addend;
            keys[count] = key as u32;
            count += usize::from(!std::mem::replace(&mut is_listed[key], true));
        });
        for key in keys[..count].iter().map(|&key| key as usize) {
            take(key, std::mem::take(&mut sums[key]));
            is_listed[key] = false;
        }
    }
}

impl Accumulator for hashbrown::HashMap<u32, f64> {
    fn new(_: usize) -> Self {
        Self::new()
    }

    #[inline(always)]
    fn round(&mut self, lists: impl Iterator<Item: Addends>, mut take: impl FnMut(usize, f64)) {
        each(lists, |key, addend| *self.entry(key as u32).or_insert(0.0) += addend);
        self.drain().for_each(|(key, sum)| take(key as usize, sum));
    }
}
