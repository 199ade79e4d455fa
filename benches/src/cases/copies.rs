//! Rounds of copies into a large memory and out again, as an emulator makes them.

use std::hint::black_box;

use clearable::parts::BlockStore;
use clearable::{Array, ClearableArray, SparseArray};
use race::{Contest, Effort, Entrant, Outcome, Seed};

use crate::rivals::{ARRAY, SPARSE};

const VEC: &str = "Vec, never cleared";
const LEN: usize = 16 << 20;
const COPIES: usize = 200;

trait Memory: 'static {
    fn begin_round(&mut self);
    fn copy_in(&mut self, start: usize, bytes: &[u8]);
    fn copy_out(&self, start: usize, bytes: &mut [u8]);
}

impl Memory for Vec<u8> {
    fn begin_round(&mut self) {}
    #[inline]
    fn copy_in(&mut self, start: usize, bytes: &[u8]) {
        self[start..start + bytes.len()].copy_from_slice(bytes);
    }
    #[inline]
    fn copy_out(&self, start: usize, bytes: &mut [u8]) {
        bytes.copy_from_slice(&self[start..start + bytes.len()]);
    }
}

impl<S: BlockStore<u8> + 'static> Memory for Array<u8, S> {
    fn begin_round(&mut self) {
        self.clear();
    }
    #[inline]
    fn copy_in(&mut self, start: usize, bytes: &[u8]) {
        self.copy_from_slice(start, bytes);
    }
    #[inline]
    fn copy_out(&self, start: usize, bytes: &mut [u8]) {
        self.copy_to_slice(start, bytes);
    }
}

fn rounds(bytes: usize) -> usize {
    ((1 << 23) / (COPIES * bytes)).max(2)
}

fn entrant<M: Memory>(name: &str, bytes: usize, new: fn() -> M) -> Entrant {
    let run = move |memory: &mut M, Seed(seed)| {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut source, mut target) = (vec![0; bytes], vec![0; bytes]);
        rng.fill(&mut source);
        Outcome::of(|| {
            let mut sum = 0;
            for _ in 0..rounds(bytes) {
                memory.begin_round();
                for _ in 0..COPIES {
                    let start = rng.usize(..LEN - bytes);
                    memory.copy_in(start, black_box(&source));
                    memory.copy_out(start, black_box(&mut target));
                    sum += u64::from(target[start % 256]);
                }
            }
            sum
        })
    };
    Entrant::new(name, new, run)
}

pub(super) fn contests(_: Effort) -> Vec<Contest> {
    let contest = |bytes: usize| Contest {
        workload: "copies",
        cell: format!("{bytes} bytes"),
        len: LEN,
        data_bytes: LEN,
        operations: rounds(bytes) * COPIES,
        baseline: VEC,
        entrants: vec![
            entrant(SPARSE, bytes, || SparseArray::new(LEN, 0)),
            entrant(ARRAY, bytes, || ClearableArray::new(LEN, 0)),
            entrant(VEC, bytes, || vec![1; LEN]),
        ],
    };
    [256, 4_096, 32_768].map(contest).into()
}
