//! The calls of the arrays, on `u32` entries that were written in random order.

use std::fmt::{self, Debug, Write};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::hint::black_box;
use std::ops::IndexMut;

use clearable::parts::{BlockStore, Buffer, OwnedStore};
use clearable::{Array, Clearable, ClearableArray, SparseArray, scratch};
use lightpath::Color;

use super::{Contents, Family, Rows};
use crate::rivals::{ARRAY, SCRATCH, SLICE, SPARSE};

const VEC: &str = "Vec";
const FILL: u32 = u32::MAX;

/// Two equal arrays that were written in different orders, and the means to make more.
struct State<A> {
    array: A,
    twin: A,
    /// The same entries.
    plain: Vec<u32>,
    indices: Vec<usize>,
    new: fn(usize) -> A,
}

impl<A: IndexMut<usize, Output = u32>> State<A> {
    fn builder(new: fn(usize) -> A) -> impl Fn(Contents) -> Self {
        move |contents| {
            let indices = contents.indices(1, 1);
            let mut other_order = indices.clone();
            fastrand::Rng::with_seed(2).shuffle(&mut other_order);
            Self {
                array: written(new(contents.len), &indices),
                twin: written(new(contents.len), &other_order),
                plain: written(vec![FILL; contents.len], &indices),
                indices,
                new,
            }
        }
    }

    /// One more equal array, for a call that changes it for good.
    fn another(&self) -> A {
        written((self.new)(self.plain.len()), &self.indices)
    }
}

fn written<A: IndexMut<usize, Output = u32>>(mut array: A, indices: &[usize]) -> A {
    indices.iter().for_each(|&index| array[index] = index as u32);
    array
}

/// An answer that needs the whole `array` to exist, and takes no time.
fn probe(array: &impl IndexMut<usize, Output = u32>) -> u64 {
    black_box(array)[1_000].into()
}

fn sum(entries: impl Iterator<Item = u32>) -> u64 {
    entries.fold(0, u32::wrapping_add).into()
}

/// The compiler vectorizes this loop over a slice.
fn sum_in_a_loop(entries: impl Iterator<Item = u32>) -> u64 {
    let mut sum = 0_u32;
    for entry in entries {
        sum = sum.wrapping_add(entry);
    }
    sum.into()
}

/// Each step of this loop needs the last, so the compiler cannot vectorize it.
fn digest_in_a_loop(entries: impl Iterator<Item = u32>) -> u64 {
    let mut digest = 0_u64;
    for entry in entries {
        digest = digest.rotate_left(5) ^ u64::from(entry);
    }
    digest
}

/// A digest of the pairs that do not hold the fill value, in any order.
fn pairs<'a>(pairs: impl Iterator<Item = (usize, &'a u32)>) -> u64 {
    sum(pairs.map(|(index, &entry)| if entry == FILL { 0 } else { entry + index as u32 }))
}

fn differs(&(_, &entry): &(usize, &u32)) -> bool {
    entry != FILL
}

fn hash(array: &impl Hash) -> u64 {
    // An array and a `Vec` need not hash alike.
    black_box(BuildHasherDefault::<DefaultHasher>::new().hash_one(array));
    0
}

fn printed_len(array: &impl Debug) -> u64 {
    struct Counter(u64);

    impl Write for Counter {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0 += text.len() as u64;
            Ok(())
        }
    }

    let mut counter = Counter(0);
    write!(counter, "{array:?}").expect("counting cannot fail");
    counter.0
}

/// The calls that read the same on a `Vec` and on every array.
macro_rules! common_rows {
    ($rows:ident) => {
        $rows.time("iter().fold", |s| sum(s.array.iter().copied()));
        $rows.time("iter().rev().fold", |s| sum(s.array.iter().rev().copied()));
        $rows.time("iter().position", |s| {
            s.array.iter().position(|&it| it == FILL - 1).is_some().into()
        });
        $rows.time("iter().collect", |s| probe(&Vec::from_iter(s.array.iter().copied())));
        $rows.time("for in iter, vectorized", |s| sum_in_a_loop(s.array.iter().copied()));
        $rows.time("for in iter", |s| digest_in_a_loop(s.array.iter().copied()));
        $rows.time("for in iter().rev()", |s| digest_in_a_loop(s.array.iter().rev().copied()));
        $rows.time("to_vec", |s| probe(&s.array.to_vec()));
        $rows.time("==", |s| (s.array == s.twin).into());
        $rows.time("hash", |s| hash(&s.array));
        $rows.time("Debug", |s| printed_len(&s.array));
        $rows.time_on(
            "into_iter().fold",
            |s| Some(s.another()),
            |it, _| sum(it.take().unwrap().into_iter()),
        );
        $rows.time_on(
            "for in into_iter",
            |s| Some(s.another()),
            |it, _| digest_in_a_loop(it.take().unwrap().into_iter()),
        );
        $rows.time_on("iter_mut", State::another, |it, _| {
            it.iter_mut().for_each(|entry| *entry ^= 1);
            probe(it)
        });
        $rows.time_on("copy_within", State::another, |it, _| {
            it.copy_within(3.., 0);
            probe(it)
        });
    };
}

/// The calls that read the same on a `Vec` and on the arrays that own their memory.
macro_rules! common_owned_rows {
    ($rows:ident, $array:ty) => {
        $rows.time("clone", |s| probe(&s.array.clone()));
        $rows.time("clone_from", |s| {
            s.twin.clone_from(&s.array);
            probe(&s.twin)
        });
        $rows.time("from a slice", |s| probe(&<$array>::from(&s.plain[..])));
        $rows.time("from_iter", |s| probe(&<$array>::from_iter(s.plain.iter().map(|it| it ^ 1))));
    };
}

#[rustfmt::skip]
fn plain_rows(mut rows: Rows<'_, State<Vec<u32>>>) {
    common_rows!(rows);
    common_owned_rows!(rows, Vec<u32>);
    rows.time("touched", |s| pairs(s.array.iter().enumerate()));
    rows.time("changed", |s| pairs(s.array.iter().enumerate().filter(differs)));
    rows.time("changed_sorted", |s| digest_in_a_loop(s.array.iter().enumerate().filter(differs).map(|it| it.0 as u32)));
    rows.time("update_touched", |s| { s.array.iter_mut().for_each(|it| *it |= 1); probe(&s.array) });
    rows.time("copy_to_slice", |s| { s.plain[3..].copy_from_slice(&s.array[3..]); probe(&s.plain) });
    rows.time_on("copy_from_slice", State::another, |it, s| { it[3..].copy_from_slice(&s.plain[3..]); probe(it) });
    rows.time_on("fill_range", State::another, |it, _| { it[3..].fill(7); probe(it) });
    rows.time_on("reset", State::another, |it, s| { it[3..s.plain.len() / 2].fill(FILL); probe(it) });
    rows.time_on("resize, longer", State::another, |it, _| { it.resize(2 * it.len(), FILL); probe(it) });
    rows.time_on("resize, shorter", State::another, |it, _| { it.truncate(it.len() / 2); it.shrink_to_fit(); probe(it) });
    // To give up pages that it has used, a `Vec` too must move.
    rows.time_on("shrink_to_fit", State::another, |it, _| { *it = it.clone(); probe(it) });
}

#[rustfmt::skip]
fn array_rows<S: BlockStore<u32> + 'static>(rows: &mut Rows<'_, State<Array<u32, S>>>) {
    common_rows!(rows);
    rows.time("touched", |s| pairs(s.array.touched()));
    rows.time("changed", |s| pairs(s.array.changed()));
    rows.time("changed_sorted", |s| digest_in_a_loop(s.array.changed_sorted().map(|it| it.0 as u32)));
    rows.time("update_touched", |s| { s.array.update_touched(|_, it| *it |= 1); probe(&s.array) });
    rows.time("copy_to_slice", |s| { s.array.copy_to_slice(3, &mut s.plain[3..]); probe(&s.plain) });
    rows.time_on("copy_from_slice", State::another, |it, s| { it.copy_from_slice(3, &s.plain[3..]); probe(it) });
    rows.time_on("fill_range", State::another, |it, _| { it.fill_range(3.., 7); probe(it) });
    rows.time_on("reset", State::another, |it, _| { it.reset(3..it.len() / 2); probe(it) });
}

#[rustfmt::skip]
fn owned_rows<S: OwnedStore<Entry = u32> + 'static>(mut rows: Rows<'_, State<Array<u32, S>>>) {
    array_rows(&mut rows);
    common_owned_rows!(rows, Array<u32, S>);
    rows.time_on("resize, longer", State::another, |it, _| { it.resize(2 * it.len()); probe(it) });
    rows.time_on("resize, shorter", State::another, |it, _| { it.resize(it.len() / 2); probe(it) });
    rows.time_on("shrink_to_fit", State::another, |it, _| { it.shrink_to_fit(); probe(it) });
}

/// The one tall tree of a `ClearableSlice`. It owns its memory here, so that none has to be leaked.
fn tall_tree(len: usize) -> Clearable<u32, Buffer<u32>, Color> {
    Clearable::from_parts(Buffer::try_new(len).expect("the array is small"), Color::White, FILL)
}

/// The spare capacity keeps two of these from lying almost a multiple of 4 KiB apart. On some
/// processors a `memcpy` between such buffers takes twenty times as long.
fn plain(len: usize) -> Vec<u32> {
    let mut entries = Vec::with_capacity(len + 256);
    entries.resize(len, FILL);
    entries
}

pub(super) fn families(contents: Contents) -> Vec<Family> {
    let mut family = Family::new("arrays", VEC, contents);
    owned_rows(family.rows(ARRAY, State::builder(|len| ClearableArray::new(len, FILL))));
    owned_rows(family.rows(SPARSE, State::builder(|len| SparseArray::new(len, FILL))));
    owned_rows(family.rows(SCRATCH, State::builder(|len| scratch::Array::new(len, FILL))));
    array_rows(&mut family.rows(SLICE, State::builder(tall_tree)));
    plain_rows(family.rows(VEC, State::builder(plain)));
    vec![family]
}
