//! Operations on a range or on all of a set, beside `fixedbitset`.

use std::hash::{BuildHasher, Hash, RandomState};

use choicedict::ChoiceDict;
use clearable::{BitSet, SparseBitSet};
use fixedbitset::FixedBitSet;
use race::{Contest, Effort, Entrant, Outcome, Seed};

use super::Indices;
use crate::rivals::{BIT_SET, CHOICE_DICT, FIXED_BIT_SET, SPARSE_SET};

trait WholeSet: Extend<usize> + Hash + Ord + 'static {
    fn empty(universe: usize) -> Self;
    fn remove_all(&mut self);
    /// Inserts the numbers below `end`, and returns the size.
    fn insert_below(&mut self, end: usize) -> usize;
    fn first_absent(&self) -> Option<usize>;
    /// Empties the set, and returns the sum of its members.
    fn drained(&mut self) -> usize;
}

macro_rules! ours {
    ($($set:ty),*) => {$(
        impl WholeSet for $set {
            fn empty(universe: usize) -> Self {
                Self::new(universe)
            }
            fn remove_all(&mut self) {
                self.clear();
            }
            fn insert_below(&mut self, end: usize) -> usize {
                self.insert_range(..end);
                self.len()
            }
            fn first_absent(&self) -> Option<usize> {
                self.absent(..).next()
            }
            fn drained(&mut self) -> usize {
                self.drain().sum()
            }
        }
    )*};
}

ours!(SparseBitSet, BitSet, ChoiceDict);

impl WholeSet for FixedBitSet {
    fn empty(universe: usize) -> Self {
        Self::with_capacity(universe)
    }
    fn remove_all(&mut self) {
        self.clear();
    }
    fn insert_below(&mut self, end: usize) -> usize {
        self.insert_range(..end);
        self.count_ones(..)
    }
    fn first_absent(&self) -> Option<usize> {
        self.zeroes().next()
    }
    fn drained(&mut self) -> usize {
        let sum = self.ones().sum();
        self.clear();
        sum
    }
}

#[derive(Clone, Copy)]
enum Job {
    InsertRange,
    FirstAbsent,
    Hash,
    Cmp,
    Drain,
}

impl Job {
    fn name(self) -> &'static str {
        match self {
            Self::InsertRange => "insert-range",
            Self::FirstAbsent => "first-absent",
            Self::Hash => "hash",
            Self::Cmp => "cmp",
            Self::Drain => "drain",
        }
    }

    fn entrant<S: WholeSet>(self, name: &str, universe: usize) -> Entrant {
        let build = move || {
            let mut sets = [S::empty(universe), S::empty(universe)];
            for (side, set) in sets.iter_mut().enumerate() {
                match self {
                    Self::FirstAbsent => {
                        set.insert_below(universe / 4 * 3 + 5);
                    }
                    // Random inserts leave a pool's lines in no order. The sets differ in their last member.
                    Self::Hash | Self::Cmp => {
                        let mut indices = Indices::new(universe, Seed(1));
                        set.extend((0..universe / 8).map(|_| indices.pair()[0].min(universe - 3)));
                        set.extend([universe - 1 - side]);
                    }
                    Self::InsertRange | Self::Drain => {}
                }
            }
            sets
        };
        let run = move |[set, other]: &mut [S; 2], seed| match self {
            Self::InsertRange => {
                set.remove_all();
                Outcome::of(|| set.insert_below(universe / 2 + 5) as u64)
            }
            Self::FirstAbsent => Outcome::of(|| set.first_absent().unwrap_or(0) as u64),
            // The hashes of different types need not agree.
            Self::Hash => Outcome { answer: 0, ..Outcome::of(|| RandomState::new().hash_one(set)) },
            Self::Cmp => Outcome::of(|| S::cmp(set, other).is_ne().into()),
            Self::Drain => {
                let mut indices = Indices::new(universe, seed);
                set.extend((0..1_000).map(|_| indices.pair()[0]));
                Outcome::of(|| set.drained() as u64)
            }
        };
        Entrant::new(name, build, run)
    }

    fn contest(self, log2: u32) -> Contest {
        let universe = 1 << log2;
        Contest {
            workload: self.name(),
            cell: format!("n=2^{log2}"),
            len: universe,
            data_bytes: universe / 8,
            operations: 1,
            baseline: FIXED_BIT_SET,
            entrants: vec![
                self.entrant::<SparseBitSet>(SPARSE_SET, universe),
                self.entrant::<BitSet>(BIT_SET, universe),
                self.entrant::<ChoiceDict>(CHOICE_DICT, universe),
                self.entrant::<FixedBitSet>(FIXED_BIT_SET, universe),
            ],
        }
    }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let sizes = effort.pick(&[20][..], &[16, 20, 24, 27]);
    let jobs = [Job::InsertRange, Job::FirstAbsent, Job::Hash, Job::Cmp].into_iter();
    let sized = jobs.flat_map(|job| sizes.iter().map(move |&log2| job.contest(log2)));
    sized.chain([Job::Drain.contest(27)]).collect()
}
