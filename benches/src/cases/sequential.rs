//! Writing and reading every entry in order.

use std::hint::black_box;
use std::ops::IndexMut;

use clearable::parts::{BlockPool, Blocks, Buffer, OwnedStore, RootTable};
use clearable::{ClearableArray, SparseArray};
use race::{Contest, Effort, Entrant, Outcome};

use crate::rivals::{ARRAY, Entry, SPARSE};

type Array = ClearableArray<u32>;

const VEC: &str = "Vec";
const PER_RUN: usize = 1 << 24;

#[inline(never)]
fn sum<'a>(entries: impl Iterator<Item = &'a u32>) -> u32 {
    entries.fold(0, |sum, &entry| sum.wrapping_add(entry))
}

#[inline(never)]
fn sum_in_a_loop<'a>(entries: impl Iterator<Item = &'a u32>) -> u32 {
    let mut sum = 0_u32;
    for &entry in entries {
        sum = sum.wrapping_add(entry);
    }
    sum
}

#[inline(never)]
fn greatest_in_a_loop<'a, T: Entry>(entries: impl Iterator<Item = &'a T>) -> u32 {
    let mut greatest = T::ZERO;
    for &entry in entries {
        // With an `if` in place of `max`, the compiler does not vectorize the `Vec`'s loop.
        greatest = greatest.max(entry);
    }
    greatest.low_u64() as u32
}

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
    built_by(name, len, move || (0..len as u32).collect(), pass)
}

fn built_by<A: 'static>(
    name: &str,
    len: usize,
    build: impl Fn() -> A + 'static,
    pass: fn(&mut A) -> u32,
) -> Entrant {
    let run = move |array: &mut A, _| {
        Outcome::of(|| (0..PER_RUN / len).map(|_| u64::from(pass(black_box(array)))).sum())
    };
    Entrant::new(name, build, run)
}

fn readers(len: usize) -> Vec<Entrant> {
    vec![
        entrant::<Array>("ClearableArray, iter", len, |array| sum(array.iter())),
        entrant::<Array>("ClearableArray, make_contiguous", len, |array| {
            sum(array.make_contiguous().iter())
        }),
        entrant::<Array>("ClearableArray, iter in a for loop", len, |array| {
            sum_in_a_loop(array.iter())
        }),
        entrant::<SparseArray<u32>>("SparseArray, iter", len, |array| sum(array.iter())),
        entrant::<Vec<u32>>(VEC, len, |array| sum(array.iter())),
    ]
}

/// These arrays are written by indexing, so that a `SparseArray` is not contiguous.
fn loopers<T: Entry>(len: usize) -> Vec<Entrant> {
    fn written<T: Entry, S: OwnedStore<Entry = T> + 'static>(name: &str, len: usize) -> Entrant {
        let build = move || {
            let mut array = clearable::Array::<T, S>::new(len, T::ZERO);
            (0..len).for_each(|index| array[index] = T::truncate(index as u64));
            array
        };
        built_by(name, len, build, |array| greatest_in_a_loop(array.iter()))
    }
    let plain = move || Vec::from_iter((0..len as u64).map(T::truncate));
    vec![
        written::<T, BlockPool<T>>(SPARSE, len),
        written::<T, Blocks<T, Buffer<T>, RootTable>>(ARRAY, len),
        built_by(VEC, len, plain, |array| greatest_in_a_loop(array.iter())),
    ]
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
    let contest = |workload, len: usize, entrants| Contest {
        workload,
        cell: format!("n=2^{}", len.ilog2()),
        len,
        data_bytes: 4 * len,
        operations: PER_RUN,
        baseline: VEC,
        entrants,
    };
    let lens = effort.pick(&[1 << 16, 1 << 20][..], &[1 << 16, 1 << 20, 1 << 24]);
    let reads = lens.iter().map(|&len| contest("sequential-read", len, readers(len)));
    let narrow = lens.iter().map(|&len| contest("sequential-for-u32", len, loopers::<u32>(len)));
    let wide = |&len: &usize| Contest {
        data_bytes: 8 * len,
        ..contest("sequential-for-u64", len, loopers::<u64>(len))
    };
    let loops = narrow.chain(lens.iter().map(wide));
    reads
        .chain(loops)
        .chain(lens.iter().map(|&len| contest("sequential-write", len, writers(len))))
        .collect()
}
