//! What changes as the array grows from 2^10 to 2^30 entries.

use std::hint::black_box;
use std::ops::IndexMut;

use clearable::{ClearableArray, SparseArray};
use workloads::{Reusable, UNREACHED};

use crate::rivals::{ARRAY, FILL, FOLKLORE, KATOH_GOTO, SLICE, SPARSE, STAMPS, arrays, only};
use crate::task::Task;
use race::{Contest, Effort, Entrant, Outcome, Seed};

/// One write and a clear. The write keeps the clear from being trivial.
#[derive(Clone)]
struct Clear {
    len: usize,
}

/// From nothing to the first write, and the drop.
#[derive(Clone)]
struct FirstWrite {
    len: usize,
}

/// Repeats `step`, which returns a constant, for a millisecond or more, and gives the time of 1,000.
/// The methods differ too much for one fixed count.
fn per_thousand(mut step: impl FnMut() -> u32) -> Outcome {
    let mut count = 1;
    loop {
        let Outcome { answer, time } = Outcome::of(|| (0..count).map(|_| u64::from(step())).sum());
        if time.as_millis() >= 1 {
            return Outcome { answer: answer / u64::from(count), time: time * 1_000 / count };
        }
        count *= 4;
    }
}

impl Task<u32> for Clear {
    fn len(&self) -> usize {
        self.len
    }

    fn fill(&self) -> u32 {
        UNREACHED
    }

    fn run<S: Reusable<u32>>(&self, array: &mut S, _: Seed) -> Outcome {
        per_thousand(|| {
            array.set(self.len / 3, 1);
            black_box(&mut *array).clear();
            black_box(&*array).get(self.len / 3)
        })
    }
}

impl Task<u32> for FirstWrite {
    fn len(&self) -> usize {
        1
    }

    fn fill(&self) -> u32 {
        UNREACHED
    }

    fn run<S: Reusable<u32>>(&self, _: &mut S, _: Seed) -> Outcome {
        per_thousand(|| {
            let mut array = S::new(black_box(self.len), UNREACHED);
            array.set(self.len / 3, 1);
            black_box(&array).get(self.len / 3)
        })
    }
}

/// Doubles an array up to `len` entries, with a write at each size.
fn doubling<A: IndexMut<usize, Output = u32> + Default + 'static>(
    name: &str,
    len: usize,
    resize: fn(&mut A, usize),
) -> Entrant {
    let sizes = move || (10..=len.ilog2()).map(|log2| 1_usize << log2);
    let run = move |(): &mut (), _| {
        let mut array = A::default();
        Outcome::of(|| {
            for size in sizes() {
                resize(&mut array, size);
                array[size - 1] = size.ilog2();
            }
            sizes().map(|size| u64::from(array[size - 1] + array[size - 2])).sum()
        })
    };
    Entrant::new(name, || (), run)
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let contest = |workload, len: usize, operations, entrants| {
        let cell = format!("n=2^{}", len.ilog2());
        let baseline = if workload == "resize" { ARRAY } else { STAMPS };
        Contest { workload, cell, len, data_bytes: 4 * len, operations, baseline, entrants }
    };
    let shown = |len, entrants| {
        let mut names = vec![SPARSE, ARRAY, SLICE, STAMPS];
        // At 2^30 entries the rest would need more memory than many machines have.
        if len < 1 << 30 {
            names.extend([FOLKLORE, KATOH_GOTO]);
        }
        if len <= effort.pick(1 << 24, 1 << 28) {
            names.push(FILL);
        }
        only(&names, entrants)
    };
    let mut contests = Vec::new();
    for len in (10..=30).step_by(2).map(|log2| 1 << log2) {
        contests.push(contest("clear", len, 1_000, shown(len, arrays(&Clear { len }))));
    }
    for len in [1 << 10, 1 << 16, 1 << 22, 1 << 26, 1 << 30] {
        contests.push(contest("first-write", len, 1_000, shown(len, arrays(&FirstWrite { len }))));
    }
    let len = effort.pick(1 << 24, 1 << 30);
    let growers = vec![
        doubling(SPARSE, len, SparseArray::resize),
        doubling(ARRAY, len, ClearableArray::resize),
        doubling("Vec::resize", len, |array: &mut Vec<u32>, len| array.resize(len, 0)),
    ];
    contests.push(contest("resize", len, 1, growers));
    contests
}
