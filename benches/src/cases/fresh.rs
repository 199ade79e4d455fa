//! A new array or set for each call, as a function that keeps nothing between calls makes it.

use std::hint::black_box;

use clearable::{BitSet, ClearableArray, SparseArray, SparseBitSet, scratch};
use race::{Contest, Effort, Entrant, Outcome, Seed};
use workloads::{Fill, Reusable, UNREACHED};

use super::Indices;
use crate::rivals::{
    ARRAY, BIT_SET, Bits, FIXED_BIT_SET, HASH, Hashed, HashedSet, NEW_VEC, Ours, SCRATCH,
    SCRATCH_SET, SPARSE, SPARSE_SET,
};

/// What a call does.
#[derive(Clone, Copy)]
struct Call {
    len: usize,
    writes: usize,
    /// So many neighbours are written in a row.
    run: usize,
    /// Whether it is the first call of a thread, with no memory kept by anyone.
    is_cold: bool,
}

/// What a call stores.
trait Mark: Copy + Into<u64> + 'static {
    const BITS: usize;
    const BLANK: Self;
    fn of(index: usize) -> Self;
}

impl Mark for u32 {
    const BITS: usize = 32;
    const BLANK: Self = UNREACHED;
    fn of(index: usize) -> Self {
        index as u32
    }
}

impl Mark for bool {
    const BITS: usize = 1;
    const BLANK: Self = false;
    fn of(_: usize) -> Self {
        true
    }
}

impl Call {
    /// Enough to time, and few enough that `vec!` finishes soon.
    fn per_run<T: Mark>(self) -> usize {
        let most = ((1 << 28) / (self.len * T::BITS)).min((1 << 15) / self.writes);
        if self.is_cold { 1 } else { most.max(2) }
    }

    /// Each write comes with four reads, as in a search: of its own entry, of the next, of one that
    /// was just written, and of any.
    #[inline(never)]
    fn make<T: Mark, S: Reusable<T>>(self, indices: &mut Indices) -> u64 {
        let mut array = S::new(black_box(self.len), T::BLANK);
        let (mut sum, mut index, mut previous) = (0, 0, 0);
        for write in 0..self.writes {
            let [start, any] = indices.pair();
            index = if write & (self.run - 1) == 0 { start } else { (index + 1) & indices.mask };
            for read in [index, (index + 1) & indices.mask, previous, any] {
                sum += array.get(read).into();
            }
            array.replace(index, T::of(any));
            previous = index;
        }
        sum
    }

    fn entrant<T: Mark, S: Reusable<T>>(self, name: &str) -> Entrant {
        let run = move |(): &mut (), seed: Seed| {
            if self.is_cold {
                scratch::release();
                race::release_free_pages();
            }
            let mut indices = Indices::new(self.len, seed);
            Outcome::of(|| (0..self.per_run::<T>()).map(|_| self.make::<T, S>(&mut indices)).sum())
        };
        Entrant::new(name, || (), run).after(scratch::release)
    }

    fn contest<T: Mark>(
        self,
        workload: &'static str,
        baseline: &'static str,
        entrants: Vec<Entrant>,
    ) -> Contest {
        let order = if self.run == 1 { "scattered" } else { "in runs" };
        Contest {
            workload,
            cell: format!("n=2^{} {order} k={}", self.len.ilog2(), self.writes),
            len: self.len,
            data_bytes: self.len * T::BITS / 8,
            operations: self.per_run::<T>(),
            baseline,
            entrants,
        }
    }

    /// The rivals come first, and scratch last, so that no other's setup releases its memory.
    fn arrays(self, workload: &'static str) -> Contest {
        let mut entrants = vec![
            self.entrant::<u32, Fill<u32>>(NEW_VEC),
            self.entrant::<u32, Hashed<u32>>(HASH).challenging_as(HASH),
        ];
        if workload == "fresh" {
            entrants.push(self.entrant::<u32, Ours<ClearableArray<u32>>>(ARRAY));
            entrants.push(self.entrant::<u32, Ours<SparseArray<u32>>>(SPARSE));
        }
        entrants.push(self.entrant::<u32, Ours<scratch::Array<u32>>>(SCRATCH));
        self.contest::<u32>(workload, NEW_VEC, entrants)
    }

    fn sets(self) -> Contest {
        let entrants = vec![
            self.entrant::<bool, Bits>(FIXED_BIT_SET),
            self.entrant::<bool, HashedSet>(HASH).challenging_as(HASH),
            self.entrant::<bool, Ours<BitSet>>(BIT_SET),
            self.entrant::<bool, Ours<SparseBitSet>>(SPARSE_SET),
            self.entrant::<bool, Ours<scratch::Set>>(SCRATCH_SET),
        ];
        self.contest::<bool>("fresh-sets", FIXED_BIT_SET, entrants)
    }
}

fn grid(len_logs: &[u32], runs: &[usize], writes: &[usize]) -> Vec<Call> {
    let mut calls = Vec::new();
    for len in len_logs.iter().map(|log2| 1 << log2) {
        for &run in runs {
            calls.extend(writes.iter().map(|&writes| Call { len, writes, run, is_cold: false }));
        }
    }
    calls
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let (runs, writes) = (effort.pick(&[1][..], &[1, 16]), [32, 1_024, 16_384]);
    let arrays = grid(effort.pick(&[14, 22], &[14, 18, 22, 25]), runs, &writes);
    let sets = grid(effort.pick(&[16, 24], &[16, 20, 24, 28]), runs, &writes);
    let cold = grid(effort.pick(&[22], &[14, 25]), &[1], &writes);
    let plotted = grid(
        &[22],
        &[1],
        &Vec::from_iter((2..=20).step_by(effort.pick(6, 3)).map(|log2| 1 << log2)),
    );

    let mut contests = Vec::from_iter(arrays.into_iter().map(|call| call.arrays("fresh")));
    contests.extend(sets.into_iter().map(Call::sets));
    contests
        .extend(cold.into_iter().map(|call| Call { is_cold: true, ..call }.arrays("fresh-cold")));
    contests.extend(plotted.into_iter().map(|call| call.arrays("fresh-by-writes")));
    contests
}
