//! The slowest single operation, a wrap of the stamps included.

use std::hint::black_box;
use std::time::Duration;

use workloads::Reusable;

use super::Indices;
use crate::rivals::{EPOCH, SHORT_STAMPS, STAMPS, arrays, sets};
use crate::task::Task;
use race::{Contest, Effort, Outcome, Seed};

/// Each step counts at its fastest in this many replays, which drops interrupts.
const REPLAYS: usize = 3;
/// The writes after a clear: the first half anywhere, the rest close enough to make trees busy.
const WRITES: usize = 1 << 13;

/// The state in which each replay finds the memory.
#[derive(Clone, Copy)]
enum Start {
    /// As the last replay left it.
    Warm,
    /// Resident, but in no cache.
    Cold,
    /// Never touched, so a first write pays a page fault.
    FreshPages,
}

/// More than the caches hold.
const EVICTION_BYTES: usize = 64 << 20;

#[derive(Clone)]
struct Slowest<T> {
    len: usize,
    start: Start,
    value: T,
}

impl<T: Copy + Default + Into<u64> + 'static> Task<T> for Slowest<T> {
    fn len(&self) -> usize {
        self.len
    }

    fn fill(&self) -> T {
        T::default()
    }

    fn run<S: Reusable<T>>(&self, array: &mut S, seed: Seed) -> Outcome {
        let (mut fastest, mut answer) = (vec![Duration::MAX; WRITES + 2], 0);
        for _ in 0..REPLAYS {
            let mut indices = Indices::new(self.len, seed);
            match self.start {
                Start::Warm => {}
                Start::Cold => drop(black_box(vec![1_u8; EVICTION_BYTES])),
                Start::FreshPages => {
                    *array = S::new(1, T::default());
                    testkit::release_free_pages();
                    *array = S::new(self.len, T::default());
                }
            }
            array.age();
            for (step, fastest) in fastest.iter_mut().enumerate() {
                let index = indices.pair()[0] >> if step < WRITES / 2 { 0 } else { 7 };
                let outcome = Outcome::of(|| {
                    let array = black_box(&mut *array);
                    if step % (WRITES + 1) == 0 {
                        array.clear();
                        return 0;
                    }
                    array.replace(index, self.value).into()
                });
                answer += outcome.answer;
                *fastest = outcome.time.min(*fastest);
            }
        }
        Outcome { answer, time: fastest.into_iter().max().unwrap_or_default() }
    }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let len: usize = effort.pick(1 << 20, 1 << 24);
    let starts = [("warm", Start::Warm), ("cold", Start::Cold), ("fresh pages", Start::FreshPages)];
    let mut contests = Vec::new();
    for &(cell, start) in effort.pick(&starts[..1], &starts) {
        let contest = |workload, data_bytes, baseline, entrants| {
            let cell = format!("n=2^{} {cell}", len.ilog2());
            Contest { workload, cell, len, data_bytes, operations: 1, baseline, entrants }
        };
        let mut arrays = arrays(&Slowest { len, start, value: 1_u32 });
        // Its counter is private, so the wrap cannot be shown.
        arrays.retain(|entrant| entrant.name != EPOCH);
        contests.push(contest("slowest", 4 * len, STAMPS, arrays));
        let sets = sets(&Slowest { len, start, value: true });
        contests.push(contest("slowest-visited", len / 8, SHORT_STAMPS, sets));
    }
    contests.sort_by_key(|contest| contest.workload);
    contests
}
