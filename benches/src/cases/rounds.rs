//! Clear, then k times write one random entry and read another.

use clearable::{ClearableArray, WordArray, theorem};
use workloads::Reusable;

use super::Indices;
use crate::rivals::{self, ARRAY, Entry, Ours, STAMPS, arrays, only};
use crate::task::Task;
use race::{Contest, Effort, Entrant, Outcome, Seed};

#[derive(Clone, Copy)]
struct Rounds {
    len: usize,
    writes: usize,
}

impl Rounds {
    fn new(len_log2: u32, sparsity: usize) -> Self {
        Self { len: 1 << len_log2, writes: (1 << len_log2) / sparsity }
    }

    /// Enough to time, and few enough that the methods that sweep finish soon.
    fn per_run(self) -> usize {
        ((1 << 16) / self.writes).min((1 << 27) / self.len).max(1)
    }

    #[inline(always)]
    fn play<A>(
        self,
        array: &mut A,
        seed: Seed,
        clear: impl Fn(&mut A),
        step: impl Fn(&mut A, [usize; 2]) -> u64,
    ) -> Outcome {
        Outcome::of(|| {
            let (mut indices, mut sum) = (Indices::new(self.len, seed), 0_u64);
            for _ in 0..self.per_run() {
                clear(array);
                for _ in 0..self.writes {
                    sum = sum.wrapping_add(step(array, indices.pair()));
                }
            }
            sum
        })
    }

    fn contest<T: Entry>(self, workload: &'static str, entrants: Vec<Entrant>) -> Contest {
        let (len_log2, sparsity) = (self.len.ilog2(), self.len / self.writes);
        Contest {
            workload,
            cell: format!("{} n=2^{len_log2} k=n/{sparsity}", std::any::type_name::<T>()),
            len: self.len,
            data_bytes: self.len * size_of::<T>(),
            operations: self.per_run() * self.writes,
            baseline: STAMPS,
            entrants,
        }
    }
}

impl<T: Entry> Task<T> for Rounds {
    fn len(&self) -> usize {
        self.len
    }

    fn fill(&self) -> T {
        T::default()
    }

    #[inline(never)]
    fn run<S: Reusable<T>>(&self, array: &mut S, seed: Seed) -> Outcome {
        self.play(
            array,
            seed,
            S::clear,
            #[inline(always)]
            |array, [written, read]| {
                array.set(written, T::truncate(read as u64 + 1));
                array.get(read).low_u64()
            },
        )
    }
}

fn grid<T: Entry>(effort: Effort) -> impl Iterator<Item = Contest> {
    let cells =
        [16, 20, 24].into_iter().flat_map(|log2| [4096, 128, 4].map(|k| Rounds::new(log2, k)));
    cells
        .filter(move |task| effort == Effort::Full || task.len < 1 << 24)
        .map(|task| task.contest::<T>("rounds", arrays::<T>(&task)))
}

fn densities(effort: Effort) -> impl Iterator<Item = Contest> {
    use rivals::{FILL, KATOH_GOTO, SLICE, SPARSE, UNDO_LIST};
    (0..=16).rev().step_by(effort.pick(4, 2)).map(|sparsity_log2| {
        let task = Rounds::new(20, 1 << sparsity_log2);
        let shown = [SPARSE, ARRAY, SLICE, STAMPS, FILL, UNDO_LIST, KATOH_GOTO];
        task.contest::<u32>("density", only(&shown, arrays::<u32>(&task)))
    })
}

/// `WordArray` as t goes from 1 to log n.
fn trade_off(effort: Effort) -> Contest {
    let task = Rounds::new(effort.pick(20, 24), 512);
    let word_array = |t| {
        let step = |array: &mut WordArray<u32>, [written, read]: [usize; 2]| {
            array.set(written, read as u32 + 1);
            array.get(read).map_or(u64::MAX, u64::from)
        };
        let bits = theorem::redundancy_bits::<u32>(task.len, t).expect("n is below 2^32");
        Entrant::new(
            format!("WordArray, t = {t}, extra bits: {bits}"),
            move || WordArray::new(task.len, t),
            move |array, seed| task.play(array, seed, WordArray::clear, step),
        )
    };
    let mut entrants = vec![Task::<u32>::entrant::<Ours<ClearableArray<u32>>>(&task, ARRAY)];
    entrants.extend((1..4).chain((4..=task.len.ilog2() as usize).step_by(4)).map(word_array));
    Contest { baseline: ARRAY, ..task.contest::<u32>("trade-off", entrants) }
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let grids = grid::<u32>(effort).chain(grid::<u64>(effort));
    grids.chain(densities(effort)).chain([trade_off(effort)]).collect()
}
