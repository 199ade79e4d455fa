//! A fresh array for each call, as a function without a pool of buffers would make it.

use std::hint::black_box;

use race::{Contest, Effort, Outcome, Seed};
use workloads::{Scratch, UNREACHED};

use super::Indices;
use crate::rivals::{ARRAY, FILL, HASH, SLICE, SPARSE, STAMPS, arrays, only};
use crate::task::Task;

/// The writes in a call. Each is followed by a read.
const WRITES: usize = 256;

#[derive(Clone)]
struct Fresh {
    len: usize,
    calls: usize,
}

impl Task<u32> for Fresh {
    fn len(&self) -> usize {
        self.len
    }

    fn fill(&self) -> u32 {
        UNREACHED
    }

    /// The last call's array is kept, so that its memory can be measured.
    #[inline(never)]
    fn run<S: Scratch<u32>>(&self, kept: &mut S, seed: Seed) -> Outcome {
        let mut indices = Indices::new(self.len, seed);
        let call = |_| {
            *kept = S::new(1, UNREACHED);
            let (mut array, mut sum) = (S::new(black_box(self.len), UNREACHED), 0);
            for _ in 0..WRITES {
                let [written, read] = indices.pair();
                array.set(written, read as u32);
                sum += u64::from(array.get(read));
            }
            *kept = array;
            sum
        };
        Outcome::of(|| (0..self.calls).map(call).sum())
    }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let contest = |&log2: &u32| {
        let task = Fresh { len: 1 << log2, calls: (1 << 22 >> log2).clamp(2, 256) };
        Contest {
            workload: "fresh",
            cell: format!("n=2^{log2}"),
            len: task.len,
            data_bytes: 4 * task.len,
            operations: task.calls,
            baseline: FILL,
            entrants: only(&[SPARSE, ARRAY, SLICE, STAMPS, FILL, HASH], arrays(&task)),
        }
    };
    effort.pick(&[13, 20][..], &[13, 16, 20, 24]).iter().map(contest).collect()
}
