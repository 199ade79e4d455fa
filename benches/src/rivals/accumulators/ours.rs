//! Our types as accumulators.

use std::marker::PhantomData;

use clearable::{SparseArray, SparseMap, scratch};

use super::{Accumulator, Addends, Lists, Sorting, each};

/// A way to add one list to a map. Each addition changes the first of a value's fields.
pub(crate) trait Adding: 'static {
    fn add<const FIELDS: usize>(map: &mut SparseMap<[f64; FIELDS]>, list: Addends);
}

pub(crate) struct ByEntry;

impl Adding for ByEntry {
    #[inline(always)]
    fn add<const FIELDS: usize>(map: &mut SparseMap<[f64; FIELDS]>, list: Addends) {
        for (key, addend) in list.pairs() {
            map.entry(key).or_insert([0.0; FIELDS])[0] += addend;
        }
    }
}

pub(crate) struct ByAccumulate;

impl Adding for ByAccumulate {
    #[inline(always)]
    fn add<const FIELDS: usize>(map: &mut SparseMap<[f64; FIELDS]>, list: Addends) {
        map.accumulate(list.pairs(), [0.0; FIELDS], |value, addend| value[0] += addend);
    }
}

/// `accumulate`, with an iterator that does not tell its length, as one from `flatten` does not.
pub(crate) struct WithoutHint;

impl Adding for WithoutHint {
    #[inline(always)]
    fn add<const FIELDS: usize>(map: &mut SparseMap<[f64; FIELDS]>, list: Addends) {
        let mut pairs = list.pairs();
        let pairs = std::iter::from_fn(move || pairs.next());
        map.accumulate(pairs, [0.0; FIELDS], |value, addend| value[0] += addend);
    }
}

pub(crate) struct ByAccumulateAt;

impl Adding for ByAccumulateAt {
    #[inline(always)]
    fn add<const FIELDS: usize>(map: &mut SparseMap<[f64; FIELDS]>, list: Addends) {
        let Addends { keys, values, scale } = list;
        map.accumulate_at(keys, [0.0; FIELDS], move |value, row| value[0] += scale * values[row]);
    }
}

/// One map for all rounds.
pub(crate) struct KeptMap<A, const FIELDS: usize = 1> {
    map: SparseMap<[f64; FIELDS]>,
    adding: PhantomData<A>,
}

impl<A: Adding, const FIELDS: usize> KeptMap<A, FIELDS> {
    #[inline(always)]
    fn add<'a>(&mut self, lists: impl Lists<'a>) {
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
    fn round<'a>(&mut self, lists: impl Lists<'a>, mut take: impl FnMut(usize, f64)) {
        self.add(lists);
        self.map.drain().for_each(|(key, value)| take(key, value[0]));
    }
}

impl<A: Adding> Sorting for KeptMap<A> {
    #[inline(always)]
    fn sorted_round<'a>(&mut self, lists: impl Lists<'a>, mut take: impl FnMut(usize, f64)) {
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
    fn round<'a>(&mut self, lists: impl Lists<'a>, mut take: impl FnMut(usize, f64)) {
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
    fn round<'a>(&mut self, lists: impl Lists<'a>, mut take: impl FnMut(usize, f64)) {
        each(lists, |key, addend| self[key] += addend);
        for (key, &sum) in self.changed() {
            take(key, sum);
        }
        self.clear();
    }
}
