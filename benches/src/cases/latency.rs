//! The slowest single operation, a wrap of the stamps included.

use std::hint::black_box;
use std::time::Duration;

use workloads::Scratch;

use super::{Effort, Indices};
use crate::contest::{Contest, Outcome, Seed, Task};
use crate::rivals::{EPOCH, SHORT_STAMPS, STAMPS, arrays, sets};

/// Each step counts at its fastest in this many replays, which drops interrupts and page faults.
const REPLAYS: usize = 3;
/// The writes after a clear: the first half anywhere, the rest close enough to make trees busy.
const WRITES: usize = 1 << 13;

#[derive(Clone)]
struct Slowest<T> {
    len: usize,
    value: T,
}

impl<T: Copy + Default + Into<u64> + 'static> Task<T> for Slowest<T> {
    fn build<S: Scratch<T>>(&self) -> S {
        S::new(self.len, T::default())
    }

    fn run<S: Scratch<T>>(&self, array: &mut S, seed: Seed) -> Outcome {
        let (mut fastest, mut answer) = (vec![Duration::MAX; WRITES + 2], 0);
        for _ in 0..REPLAYS {
            let mut indices = Indices::new(self.len, seed);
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
    let contest = |workload, data_bytes, baseline, entrants| {
        let cell = format!("n=2^{}", len.ilog2());
        Contest { workload, cell, len, data_bytes, operations: 1, baseline, entrants }
    };
    let mut arrays = arrays(&Slowest { len, value: 1_u32 });
    // Its counter is private, so the wrap cannot be shown.
    arrays.retain(|entrant| entrant.name != EPOCH);
    vec![
        contest("slowest", 4 * len, STAMPS, arrays),
        contest("slowest-visited", len / 8, SHORT_STAMPS, sets(&Slowest { len, value: true })),
    ]
}
