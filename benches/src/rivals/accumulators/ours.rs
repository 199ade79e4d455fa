//! Our types as accumulators.

use std::marker::PhantomData;

use clearable::{SparseArray, SparseMap, scratch};

use super::{Accumulator, Addends, Sorting, each};

/// A way to add one list to a map. Each addition changes the first of a value's fields.
pub(crate) trait Adding: 'static {
    fn add<const FIELDS: usize>(map: &mut SparseMap<[f64; FIELDS]>, list: impl Addends);
}

pub(crate) struct ByEntry;

impl Adding for ByEntry {
    #[inline(always)]
    fn add<const FIELDS: usize>(map: &mut SparseMap<[f64; FIELDS]>, list: impl Addends) {
        for (key, addend) in list {
            map.entry(key).or_insert([0.0; FIELDS])[0] += addend;
        }
    }
}

pub(crate) struct ByAccumulate;

impl Adding for ByAccumulate {
    #[inline(always)]
    fn add<const FIELDS: usize>(map: &mut SparseMap<[f64; FIELDS]>, list: impl Addends) {
        map.accumulate(list, [0.0; FIELDS], |value, addend| value[0] += addend);
    }
}

/// One map for all rounds.
pub(crate) struct KeptMap<A, const FIELDS: usize = 1> {
    map: SparseMap<[f64; FIELDS]>,
    adding: PhantomData<A>,
}

impl<A: Adding, const FIELDS: usize> KeptMap<A, FIELDS> {
    #[inline(always)]
    fn add(&mut self, lists: impl Iterator<Item: Addends>) {
        for list in lists {
            A::add(&mut self.map, list);
        }
    }
}

impl<A: Adding, const FIELDS: usize> Accumulator for KeptMap<A, FIELDS> {
    fn new(universe: usize) -> Self {
        Self { map: SparseMap::new(universe), adding: PhantomData }
    }

    #[inline(always)]
    fn round(&mut self, lists: impl Iterator<Item: Addends>, mut take: impl FnMut(usize, f64)) {
        self.add(lists);
        self.map.drain().for_each(|(key, value)| take(key, value[0]));
    }
}

impl<A: Adding> Sorting for KeptMap<A> {
    #[inline(always)]
    fn sorted_round(
        &mut self,
        lists: impl Iterator<Item: Addends>,
        mut take: impl FnMut(usize, f64),
    ) {
        self.add(lists);
        self.map.drain_sorted().for_each(|(key, [sum])| take(key, sum));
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
        each(lists, |key, addend| *map.entry(key).or_insert(0.0) += addend);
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
