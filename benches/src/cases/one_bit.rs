//! Theorem 1 with one extra bit, against Katoh and Goto's method, which needs as little memory.

use std::path::Path;

use anyhow::Result;
use clearable::theorem;
use race::{Contest, Effort, Entrant, Outcome, Seed};
use workloads::Reusable;

use super::paths;
use crate::rivals::{Entry, FUNCTIONS, KATOH_GOTO, KatohGoto, ONE_BIT, Words};
use crate::task::Task;

/// The functions of `theorem` on a `Vec`. It holds each entry XOR the fill value.
struct Functions<W> {
    memory: Vec<W>,
    flag: bool,
    t: usize,
    fill: W,
}

impl<W: Entry> Reusable<W> for Functions<W> {
    fn new(len: usize, fill: W) -> Self {
        let t = theorem::least_t::<W>(len, 1).expect("the words can be numbered");
        let mut array = Self { memory: vec![W::ZERO; len], flag: false, t, fill };
        array.clear();
        array
    }

    #[inline(always)]
    fn get(&self, index: usize) -> W {
        theorem::read(&self.memory, self.flag, index) ^ self.fill
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: W) {
        theorem::write(&mut self.memory, &mut self.flag, index, value ^ self.fill);
    }

    #[inline]
    fn clear(&mut self) {
        let len = self.memory.len();
        self.flag = theorem::init(&mut self.memory, len, self.t).expect("it needs no extra word");
    }
}

/// Keeps `u32` entries in an array of `u64` words.
struct Widened<A>(A);

impl<A: Reusable<u64>> Reusable<u32> for Widened<A> {
    fn new(len: usize, fill: u32) -> Self {
        Self(A::new(len, fill.into()))
    }

    #[inline(always)]
    fn get(&self, index: usize) -> u32 {
        self.0.get(index) as u32
    }

    #[inline(always)]
    fn set(&mut self, index: usize, value: u32) {
        self.0.set(index, value.into());
    }

    #[inline]
    fn clear(&mut self) {
        self.0.clear();
    }
}

/// Rounds on a length that is no power of two. A round is a clear, and then `writes` times a random
/// write and a random read.
#[derive(Clone, Copy)]
struct Rounds {
    len: usize,
    writes: usize,
}

impl Rounds {
    fn per_run(self) -> usize {
        ((1 << 16) / self.writes).max(1)
    }
}

impl<W: Entry> Task<W> for Rounds {
    fn len(&self) -> usize {
        self.len
    }

    fn fill(&self) -> W {
        W::ZERO
    }

    #[inline(never)]
    fn run<S: Reusable<W>>(&self, array: &mut S, seed: Seed) -> Outcome {
        let mut rng = fastrand::Rng::with_seed(seed.0);
        let scaled = |half: u64| ((half * self.len as u64) >> 32) as usize;
        Outcome::of(|| {
            let mut sum = 0_u64;
            for _ in 0..self.per_run() {
                array.clear();
                for _ in 0..self.writes {
                    let bits = rng.u64(..);
                    let (written, read) = (scaled(bits % (1 << 32)), scaled(bits >> 32));
                    array.set(written, W::truncate(read as u64 + 1));
                    sum = sum.wrapping_add(array.get(read).low_u64());
                }
            }
            sum
        })
    }
}

fn rounds<W: Entry>(workload: &'static str, lens: &[usize]) -> Vec<Contest> {
    let contest = |len: usize, sparsity: usize| {
        let task = Rounds { len, writes: len / sparsity };
        Contest {
            workload,
            cell: format!("n={len} k=n/{sparsity}"),
            len,
            data_bytes: len * size_of::<W>(),
            operations: task.per_run() * task.writes,
            baseline: KATOH_GOTO,
            entrants: vec![
                Task::<W>::entrant::<Functions<W>>(&task, FUNCTIONS),
                Task::<W>::entrant::<Words<W, true>>(&task, ONE_BIT),
                Task::<W>::entrant::<KatohGoto<W>>(&task, KATOH_GOTO),
            ],
        }
    };
    lens.iter().flat_map(|&len| [4096, 128, 4].map(|sparsity| contest(len, sparsity))).collect()
}

fn on_wide_words(task: &paths::Paths) -> Vec<Entrant> {
    vec![
        task.entrant::<Widened<Functions<u64>>>(FUNCTIONS),
        task.entrant::<Widened<Words<u64, true>>>(ONE_BIT),
        task.entrant::<Widened<KatohGoto<u64>>>(KATOH_GOTO),
    ]
}

pub(super) fn contests(effort: Effort, maps: Option<&Path>) -> Result<Vec<Contest>> {
    // With `u64` words, one extra bit takes t = 1 at the first two lengths, and t = 2 at the third.
    // With `u32` words it takes t = 2 from the second on, so the slow third is left out.
    let lens = [70_000, 1_000_000, 16_000_000];
    let mut contests = rounds::<u64>("one-bit-rounds", &lens[..effort.pick(1, 3)]);
    contests.extend(rounds::<u32>("one-bit-rounds-u32", &lens[..effort.pick(1, 2)]));
    contests.extend(paths::contests_among(effort, maps, on_wide_words)?.into_iter().map(
        |contest| {
            let data_bytes = contest.len * size_of::<u64>();
            Contest { workload: "one-bit-paths", data_bytes, baseline: KATOH_GOTO, ..contest }
        },
    ));
    Ok(contests)
}
