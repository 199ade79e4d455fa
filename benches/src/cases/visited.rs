//! Clear, then 4,096 test-and-sets, half of them repeats.

use workloads::Reusable;

use super::Indices;
use crate::rivals::{SHORT_STAMPS, sets};
use crate::task::Task;
use race::{Contest, Effort, Outcome, Seed};

const VISITS: usize = 4096;
/// One wrap of the `u8` stamps falls in each run.
const ROUNDS: usize = 255;

#[derive(Clone)]
struct Visited {
    len: usize,
    /// Whether the caller branches on each answer, as a graph search does, or only counts them.
    branching: bool,
}

impl Visited {
    /// Each member twice, in random order.
    fn fill_visits(&self, visits: &mut [u32], indices: &mut Indices) {
        for pair in visits.chunks_mut(2) {
            pair.fill(indices.pair()[0] as u32);
        }
        indices.rng.shuffle(visits);
    }
}

impl Task<bool> for Visited {
    fn len(&self) -> usize {
        self.len
    }

    fn fill(&self) -> bool {
        false
    }

    #[inline(never)]
    fn run<S: Reusable<bool>>(&self, set: &mut S, seed: Seed) -> Outcome {
        let (mut indices, mut visits) = (Indices::new(self.len, seed), [0; VISITS]);
        let mut found = Vec::with_capacity(VISITS);
        let round = |_| {
            self.fill_visits(&mut visits, &mut indices);
            Outcome::of(|| {
                set.clear();
                if self.branching {
                    found.clear();
                    for &member in &visits {
                        if !set.replace(member as usize, true) {
                            found.push(member);
                        }
                    }
                    return found.len() as u64;
                }
                let mut new = 0;
                for &member in &visits {
                    new += u64::from(!set.replace(member as usize, true));
                }
                new
            })
        };
        let add =
            |a: Outcome, b: Outcome| Outcome { answer: a.answer + b.answer, time: a.time + b.time };
        (0..ROUNDS).map(round).reduce(add).expect("there are rounds")
    }
}

pub(super) fn contests(_: Effort) -> Vec<Contest> {
    let contest = |workload, task: Visited| Contest {
        workload,
        cell: format!("n=2^{}", task.len.ilog2()),
        len: task.len,
        data_bytes: task.len / 8,
        operations: ROUNDS * VISITS,
        baseline: SHORT_STAMPS,
        entrants: sets(&task),
    };
    [("visited", false), ("visited-branching", true)]
        .into_iter()
        .flat_map(|(workload, branching)| {
            [20, 24, 27].map(|log2| contest(workload, Visited { len: 1 << log2, branching }))
        })
        .collect()
}
