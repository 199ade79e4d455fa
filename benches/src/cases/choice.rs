//! Choice dictionaries: clear, k random inserts, then draining the set in its own fastest way.

use std::collections::BTreeSet;

use choicedict::ChoiceDict;
use fixedbitset::FixedBitSet;
use hibitset::{BitSetLike, DrainableBitSet};

use super::Indices;
use crate::rivals::{CHOICE_DICT, ChainDict, FIXED_BIT_SET};
use race::{Contest, Effort, Entrant, Outcome};

const HIBITSET: &str = "hibitset, drain";
/// The most that `hibitset` can hold.
const HIBITSET_UNIVERSE: usize = (usize::BITS as usize).pow(4);

/// Briggs and Torczon's set.
struct SparseSet {
    places: Vec<u32>,
    members: Vec<u32>,
}

impl SparseSet {
    #[inline]
    fn insert(&mut self, member: usize) {
        if self.members.get(self.places[member] as usize) != Some(&(member as u32)) {
            self.places[member] = self.members.len() as u32;
            self.members.push(member as u32);
        }
    }
}

#[derive(Clone, Copy)]
struct Choice {
    universe: usize,
    inserts: usize,
}

impl Choice {
    fn rounds(self) -> usize {
        ((1 << 16) / self.inserts).max(1)
    }

    /// `drain` returns the sum of the members and leaves the set clear for the next round.
    fn entrant<S: 'static>(
        self,
        name: &str,
        new: fn(usize) -> S,
        insert: impl Fn(&mut S, usize) + Copy + 'static,
        drain: fn(&mut S) -> u64,
    ) -> Entrant {
        let run = move |set: &mut S, seed| {
            let mut indices = Indices::new(self.universe, seed);
            let mut fill =
                |set: &mut S| (0..self.inserts).for_each(|_| insert(set, indices.pair()[0]));
            // Between runs the set is left full, which is when its memory is measured.
            drain(set);
            let round = |_| {
                fill(set);
                drain(set)
            };
            let outcome = Outcome::of(|| (0..self.rounds()).map(round).sum());
            fill(set);
            outcome
        };
        Entrant::new(name, move || new(self.universe), run)
    }

    fn entrants(self) -> Vec<Entrant> {
        let insert = |set: &mut ChoiceDict, member| {
            set.insert(member);
        };
        let sparse = |universe| SparseSet { places: vec![0; universe], members: Vec::new() };
        let mut entrants = vec![
            self.entrant(CHOICE_DICT, ChoiceDict::new, insert, |set| {
                let sum = set.iter().map(|member| member as u64).sum();
                set.clear();
                sum
            }),
            self.entrant("ChoiceDict, by pop", ChoiceDict::new, insert, |set| {
                std::iter::from_fn(|| set.pop()).map(|member| member as u64).sum()
            }),
            self.entrant(FIXED_BIT_SET, FixedBitSet::with_capacity, FixedBitSet::insert, |set| {
                // One pass that stores only to nonzero words beats `ones` followed by `clear`.
                let mut sum = 0;
                for (index, word) in set.as_mut_slice().iter_mut().enumerate() {
                    while *word != 0 {
                        sum += index as u64 * u64::from(usize::BITS)
                            + u64::from(word.trailing_zeros());
                        *word &= *word - 1;
                    }
                }
                sum
            }),
            self.entrant("Katoh and Goto's chains", ChainDict::new, ChainDict::insert, |set| {
                let mut sum = 0;
                set.drain(|member| sum += member as u64);
                sum
            }),
            self.entrant(
                "Katoh and Goto's chains, by pop",
                ChainDict::new,
                ChainDict::insert,
                |set| std::iter::from_fn(|| set.pop()).map(|member| member as u64).sum(),
            ),
            self.entrant("sparse set", sparse, SparseSet::insert, |set| {
                set.members.drain(..).map(u64::from).sum()
            }),
            self.entrant(
                "BTreeSet",
                |_| BTreeSet::new(),
                |set, member| {
                    set.insert(member as u32);
                },
                |set| std::mem::take(set).into_iter().map(u64::from).sum(),
            ),
        ];
        if self.universe <= HIBITSET_UNIVERSE {
            let new = |universe| hibitset::BitSet::with_capacity(universe as u32 - 1);
            let add = |set: &mut hibitset::BitSet, member| {
                set.add(member as u32);
            };
            entrants.extend([
                self.entrant(HIBITSET, new, add, |set| set.drain().map(u64::from).sum()),
                self.entrant("hibitset, iter and clear", new, add, |set| {
                    let sum = (&*set).iter().map(u64::from).sum();
                    set.clear();
                    sum
                }),
            ]);
        }
        entrants
    }

    fn contest(self, workload: &'static str, baseline: &'static str) -> Contest {
        Contest {
            workload,
            cell: format!("n=2^{} k=2^{}", self.universe.ilog2(), self.inserts.ilog2()),
            len: self.universe,
            data_bytes: self.universe / 8,
            operations: self.rounds() * self.inserts,
            baseline,
            entrants: self.entrants(),
        }
    }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let filled =
        |&log2: &u32| Choice { universe: 1 << 24, inserts: 1 << log2 }.contest("choice", HIBITSET);
    let large = Choice { universe: 1 << effort.pick(26, 28), inserts: 4096 };
    let sizes = effort.pick(&[8, 12, 16][..], &[8, 12, 16, 21]);
    sizes.iter().map(filled).chain([large.contest("choice-large", FIXED_BIT_SET)]).collect()
}
