//! `SparseMap` against cranelift-entity's: clear, insert k keys, read k keys, and sum the values.

use cranelift_entity::{SparseMapValue, entity_impl};
use race::{Contest, Effort, Entrant, Outcome, Seed};

use super::Indices;
use crate::rivals::{CRANELIFT, SPARSE_MAP};

trait Map: 'static {
    fn new(universe: usize) -> Self;
    fn clear(&mut self);
    fn insert(&mut self, key: usize, value: u32);
    fn get(&self, key: usize) -> Option<u32>;
    fn sum(&self) -> u64;
}

impl Map for folklore::SparseMap<u32> {
    fn new(universe: usize) -> Self {
        Self::new(universe)
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.clear();
    }

    #[inline(always)]
    fn insert(&mut self, key: usize, value: u32) {
        self.insert(key, value);
    }

    #[inline(always)]
    fn get(&self, key: usize) -> Option<u32> {
        self.get(key).copied()
    }

    #[inline(always)]
    fn sum(&self) -> u64 {
        self.values().map(|&value| u64::from(value)).sum()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Key(u32);
entity_impl!(Key);

/// That map's values hold their own keys.
struct Pair(Key, u32);

impl SparseMapValue<Key> for Pair {
    #[inline(always)]
    fn key(&self) -> Key {
        self.0
    }
}

impl Map for cranelift_entity::SparseMap<Key, Pair> {
    /// It is grown to its full size at once, as ours is.
    fn new(universe: usize) -> Self {
        let mut map = Self::new();
        map.insert(Pair(Key(universe as u32 - 1), 0));
        map
    }

    #[inline(always)]
    fn clear(&mut self) {
        self.clear();
    }

    #[inline(always)]
    fn insert(&mut self, key: usize, value: u32) {
        self.insert(Pair(Key(key as u32), value));
    }

    #[inline(always)]
    fn get(&self, key: usize) -> Option<u32> {
        self.get(Key(key as u32)).map(|pair| pair.1)
    }

    #[inline(always)]
    fn sum(&self) -> u64 {
        self.values().map(|pair| u64::from(pair.1)).sum()
    }
}

#[derive(Clone, Copy)]
struct Rounds {
    universe: usize,
    keys: usize,
}

impl Rounds {
    fn per_run(self) -> usize {
        ((1 << 16) / self.keys).max(1)
    }

    #[inline(never)]
    fn play(self, map: &mut impl Map, seed: Seed) -> u64 {
        let (mut indices, mut sum) = (Indices::new(self.universe, seed), 0);
        for _ in 0..self.per_run() {
            map.clear();
            for _ in 0..self.keys {
                let [key, value] = indices.pair();
                map.insert(key, value as u32);
            }
            for _ in 0..self.keys {
                sum += map.get(indices.pair()[0]).map_or(0, u64::from);
            }
            sum += map.sum();
        }
        sum
    }

    fn entrant<M: Map>(self, name: &str) -> Entrant {
        let run = move |map: &mut M, seed| Outcome::of(|| self.play(map, seed));
        Entrant::new(name, move || M::new(self.universe), run)
    }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let contest = |log2: u32, sparsity: usize| {
        let rounds = Rounds { universe: 1 << log2, keys: (1 << log2) / sparsity };
        Contest {
            workload: "map",
            cell: format!("n=2^{log2} k=n/{sparsity}"),
            len: rounds.universe,
            data_bytes: rounds.universe * size_of::<u32>(),
            operations: rounds.per_run() * rounds.keys,
            baseline: CRANELIFT,
            entrants: vec![
                rounds.entrant::<folklore::SparseMap<u32>>(SPARSE_MAP),
                rounds.entrant::<cranelift_entity::SparseMap<Key, Pair>>(CRANELIFT),
            ],
        }
    };
    let sizes = effort.pick(&[12, 18][..], &[12, 18, 24]);
    sizes.iter().flat_map(|&log2| [256, 8].map(|sparsity| contest(log2, sparsity))).collect()
}
