//! Writing every entry in order.

use std::hint::black_box;
use std::ops::IndexMut;

use clearable::{ClearableArray, SparseArray};
use race::{Contest, Effort, Entrant, Outcome};

type Array = ClearableArray<u32>;

const VEC: &str = "Vec";
const PER_RUN: usize = 1 << 24;

#[inline(never)]
fn number(entries: &mut [u32]) -> u32 {
    entries.iter_mut().zip(0..).for_each(|(entry, index)| *entry = index);
    entries[entries.len() / 3]
}

#[inline(never)]
fn number_by_index(array: &mut impl IndexMut<usize, Output = u32>, len: usize) -> u32 {
    for index in 0..len {
        array[index] = index as u32;
    }
    array[len / 3]
}

/// An entrant whose array starts with every entry written.
fn entrant<A: FromIterator<u32> + 'static>(
    name: &str,
    len: usize,
    pass: fn(&mut A) -> u32,
) -> Entrant {
    let build = move || (0..len as u32).collect();
    let run = move |array: &mut A, _| {
        Outcome::of(|| (0..PER_RUN / len).map(|_| u64::from(pass(black_box(array)))).sum())
    };
    Entrant::new(name, build, run)
}

fn writers(len: usize) -> Vec<Entrant> {
    vec![
        entrant::<Array>("ClearableArray, make_contiguous", len, |array| {
            number(array.make_contiguous())
        }),
        entrant::<Array>("ClearableArray, clear, then make_contiguous", len, |array| {
            array.clear();
            number(array.make_contiguous())
        }),
        entrant::<Array>("ClearableArray, clear, then indexing", len, |array| {
            array.clear();
            number_by_index(array, array.len())
        }),
        entrant::<SparseArray<u32>>("SparseArray, clear, then make_contiguous", len, |array| {
            array.clear();
            number(array.make_contiguous())
        }),
        entrant::<SparseArray<u32>>("SparseArray, clear, then indexing", len, |array| {
            array.clear();
            number_by_index(array, array.len())
        }),
        entrant::<Vec<u32>>(VEC, len, |array| number(array)),
    ]
}

pub(super) fn contests(effort: Effort) -> Vec<Contest> {
    let contest = |&len: &usize| Contest {
        workload: "sequential-write",
        cell: format!("n=2^{}", len.ilog2()),
        len,
        data_bytes: 4 * len,
        operations: PER_RUN,
        baseline: VEC,
        entrants: writers(len),
    };
    let lens = effort.pick(&[1 << 16, 1 << 20][..], &[1 << 16, 1 << 20, 1 << 24]);
    lens.iter().map(contest).collect()
}
