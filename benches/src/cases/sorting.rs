//! Reading a map in the order of its keys, against sorting the same pairs in a `Vec`.

use std::cmp::Reverse;
use std::time::Duration;

use clearable::SparseMap;
use fastrand::Rng;
use fixedbitset::FixedBitSet;
use race::{Contest, Effort, Entrant, Outcome, Seed};

use crate::rivals::{BY_DRAIN_SORTED, BY_SORT_KEYS};

const SORTED_VEC: &str = "Vec, sort_unstable";

/// The order in which the keys are inserted.
#[derive(Clone, Copy)]
enum Order {
    Random,
    Ascending,
    Descending,
}

#[derive(Clone, Copy)]
struct Sort {
    universe: usize,
    keys: usize,
    order: Order,
}

/// It depends on the order of the pairs.
#[inline(always)]
fn digest(pairs: impl Iterator<Item = (usize, u64)>) -> u64 {
    pairs
        .fold(0, |digest: u64, (key, value)| digest.rotate_left(1).wrapping_add(key as u64 ^ value))
}

impl Sort {
    fn per_run(self) -> usize {
        ((1 << 16) / self.keys).max(1)
    }

    /// Pairs with distinct keys.
    fn pairs(self, rng: &mut Rng) -> Vec<(usize, u64)> {
        let mut taken = FixedBitSet::with_capacity(self.universe);
        let mut pairs = Vec::with_capacity(self.keys);
        while pairs.len() < self.keys {
            let key = rng.usize(..self.universe);
            if !taken.put(key) {
                pairs.push((key, rng.u64(..)));
            }
        }
        match self.order {
            Order::Random => {}
            Order::Ascending => pairs.sort_unstable_by_key(|&(key, _)| key),
            Order::Descending => pairs.sort_unstable_by_key(|&(key, _)| Reverse(key)),
        }
        pairs
    }

    /// Only `read_sorted` is timed. It leaves the container empty.
    fn entrant<C: Extend<(usize, u64)> + 'static>(
        self,
        name: &str,
        new: fn(usize) -> C,
        read_sorted: fn(&mut C) -> u64,
    ) -> Entrant {
        let run = move |container: &mut C, Seed(seed)| {
            let mut rng = Rng::with_seed(seed);
            let mut total = Outcome { answer: 0, time: Duration::ZERO };
            for _ in 0..self.per_run() {
                container.extend(self.pairs(&mut rng));
                let outcome = Outcome::of(|| read_sorted(container));
                total.answer ^= outcome.answer;
                total.time += outcome.time;
            }
            total
        };
        Entrant::new(name, move || new(self.universe), run)
    }

    fn contest(self) -> Contest {
        let order = match self.order {
            Order::Random => "random",
            Order::Ascending => "ascending",
            Order::Descending => "descending",
        };
        let entrants = vec![
            self.entrant(BY_SORT_KEYS, SparseMap::<u64>::new, |map| {
                map.sort_keys();
                digest(map.drain())
            }),
            self.entrant(BY_DRAIN_SORTED, SparseMap::<u64>::new, |map| digest(map.drain_sorted())),
            self.entrant(
                SORTED_VEC,
                |_| Vec::<(usize, u64)>::new(),
                |pairs| {
                    pairs.sort_unstable_by_key(|&(key, _)| key);
                    digest(pairs.drain(..))
                },
            ),
        ];
        Contest {
            workload: "sort",
            cell: format!("2^{} {order} in 2^{}", self.keys.ilog2(), self.universe.ilog2()),
            len: self.universe,
            data_bytes: self.universe * size_of::<u64>(),
            operations: self.per_run() * self.keys,
            baseline: SORTED_VEC,
            entrants,
        }
    }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let mut sorts = vec![
        Sort { universe: 1 << 16, keys: 1 << 7, order: Order::Random },
        Sort { universe: 1 << 24, keys: 1 << 18, order: Order::Ascending },
        Sort { universe: 1 << 24, keys: 1 << 18, order: Order::Descending },
    ];
    if effort == Effort::Full {
        sorts.push(Sort { universe: 1 << 24, keys: 1 << 20, order: Order::Random });
        // A map that is over half full sorts its values in place.
        sorts.push(Sort { universe: 1 << 20, keys: 1 << 20, order: Order::Random });
    }
    sorts.into_iter().map(Sort::contest).collect()
}
