//! `union_with`, and counting an intersection.

use choicedict::ChoiceDict;
use clearable::{BitSet, SparseBitSet};
use fixedbitset::FixedBitSet;
use race::{Contest, Effort, Entrant, Outcome, Seed, timed};

use super::Indices;
use crate::rivals::{BIT_SET, CHOICE_DICT, FIXED_BIT_SET, SPARSE_SET};

/// Two sets in one universe, after that many random inserts each.
#[derive(Clone, Copy)]
struct Pair {
    universe: usize,
    inserts: [usize; 2],
}

impl Pair {
    fn build<S: Extend<usize>>(self, new: fn(usize) -> S) -> [S; 2] {
        [0, 1].map(|side| {
            let (mut set, mut indices) =
                (new(self.universe), Indices::new(self.universe, Seed(side)));
            set.extend((0..self.inserts[side as usize]).map(|_| indices.pair()[0]));
            set
        })
    }

    fn union<S: Clone + Extend<usize> + 'static>(
        self,
        name: &str,
        new: fn(usize) -> S,
        union_with: fn(&mut S, &S),
        len: fn(&S) -> usize,
    ) -> Entrant {
        let run = move |([left, right], target): &mut ([S; 2], S), _| {
            target.clone_from(left);
            let ((), time) = timed(|| union_with(target, right));
            Outcome { answer: len(target) as u64, time }
        };
        Entrant::new(name, move || (self.build(new), new(self.universe)), run)
    }

    fn count<S: Extend<usize> + 'static>(
        self,
        name: &str,
        new: fn(usize) -> S,
        count: fn(&S, &S) -> usize,
    ) -> Entrant {
        let run = move |[left, right]: &mut [S; 2], _| Outcome::of(|| count(left, right) as u64);
        Entrant::new(name, move || self.build(new), run)
    }

    fn contests(self, [union, count]: [&'static str; 2]) -> [Contest; 2] {
        let unions = vec![
            self.union(SPARSE_SET, SparseBitSet::new, |a, b| a.union_with(b), SparseBitSet::len),
            self.union(BIT_SET, BitSet::new, |a, b| a.union_with(b), BitSet::len),
            self.union(CHOICE_DICT, ChoiceDict::new, |a, b| a.union_with(b), ChoiceDict::len),
            self.union(FIXED_BIT_SET, FixedBitSet::with_capacity, FixedBitSet::union_with, |set| {
                set.count_ones(..)
            }),
        ];
        let counts = vec![
            self.count(SPARSE_SET, SparseBitSet::new, |a, b| a.intersection(b).count()),
            self.count(BIT_SET, BitSet::new, |a, b| a.intersection(b).count()),
            self.count(CHOICE_DICT, ChoiceDict::new, |a, b| a.intersection(b).count()),
            self.count(FIXED_BIT_SET, FixedBitSet::with_capacity, FixedBitSet::intersection_count),
        ];
        [(union, unions, 3), (count, counts, 2)].map(|(workload, entrants, sets)| Contest {
            workload,
            cell: format!("n=2^{}", self.universe.ilog2()),
            len: self.universe,
            data_bytes: sets * self.universe / 8,
            operations: 1,
            baseline: FIXED_BIT_SET,
            entrants,
        })
    }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let dense = |&log2: &u32| Pair { universe: 1 << log2, inserts: [1 << (log2 - 2); 2] };
    let dense = effort.pick(&[20][..], &[20, 24, 27]).iter().map(dense);
    let mut contests =
        Vec::from_iter(dense.flat_map(|pair| pair.contests(["union", "intersection"])));
    contests.sort_by_key(|contest| contest.workload);
    let lopsided = Pair { universe: 1 << 24, inserts: [effort.pick(100_000, 10_000_000), 3] };
    contests.extend(lopsided.contests(["union-with-3", "intersection-with-3"]));
    contests
}
