//! The calls of `PackedArray`, `WordArray` and `FnArray`, on entries that were written in random order.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::hint::black_box;

use clearable::{Backing, FnArray, PackedArray, WordArray};

use super::{Contents, Family};
use crate::rivals::PACKED;

const PLAIN: &str = "plain words";

/// Entries that are packed in a `Vec`, with one more word so that a read needs no branch.
#[derive(PartialEq, Hash)]
struct PlainPacked {
    words: Vec<u64>,
    len: usize,
    width: u32,
}

impl PlainPacked {
    fn new(len: usize, width: u32) -> Self {
        Self { words: vec![0; (len * width as usize).div_ceil(64) + 1], len, width }
    }

    #[inline]
    fn get(&self, index: usize) -> u64 {
        let bit = index * self.width as usize;
        let pair = u128::from(self.words[bit / 64 + 1]) << 64 | u128::from(self.words[bit / 64]);
        (pair >> (bit % 64)) as u64 & u64::MAX >> (64 - self.width)
    }

    /// The entry must be zero.
    fn set(&mut self, index: usize, value: u64) {
        let bit = index * self.width as usize;
        let pair = u128::from(value) << (bit % 64);
        self.words[bit / 64] |= pair as u64;
        self.words[bit / 64 + 1] |= (pair >> 64) as u64;
    }

    fn iter(&self) -> impl DoubleEndedIterator<Item = u64> {
        (0..self.len).map(|index| self.get(index))
    }

    fn changed(&self) -> impl Iterator<Item = (usize, u64)> {
        self.iter().enumerate().filter(|&(_, entry)| entry != 0)
    }

    fn resize(&mut self, len: usize) {
        self.words.resize((len * self.width as usize).div_ceil(64) + 1, 0);
        self.len = len;
    }
}

impl Clone for PlainPacked {
    fn clone(&self) -> Self {
        Self { words: self.words.clone(), ..*self }
    }

    fn clone_from(&mut self, source: &Self) {
        self.words.clone_from(&source.words);
        (self.len, self.width) = (source.len, source.width);
    }
}

/// Two equal arrays that were written in different orders, and a third to copy into.
struct State<A> {
    array: A,
    twin: A,
    target: A,
    len: usize,
}

/// Builds a state with random entries of `width` bits.
fn state<A>(
    width: u32,
    new: impl Fn(usize) -> A,
    set: fn(&mut A, usize, u64),
) -> impl Fn(Contents) -> State<A> {
    move |contents| {
        let mut indices = contents.indices(1, 1);
        let [array, twin, target] = [1, 2, 3].map(|seed| {
            let mut array = new(contents.len);
            fastrand::Rng::with_seed(seed).shuffle(&mut indices);
            for &index in &indices {
                let value = fastrand::Rng::with_seed(index as u64).u64(..) >> (64 - width);
                set(&mut array, index, value);
            }
            array
        });
        State { array, twin, target, len: contents.len }
    }
}

/// The answer of a call that has none, but whose `result` must exist.
fn used<T>(result: T) -> u64 {
    black_box(result);
    0
}

fn sum(entries: impl Iterator<Item = u64>) -> u64 {
    entries.fold(0, u64::wrapping_add)
}

/// Each step of this loop needs the last, so the compiler cannot vectorize it.
fn digest_in_a_loop(entries: impl Iterator<Item = u64>) -> u64 {
    let mut digest = 0_u64;
    for entry in entries {
        digest = digest.rotate_left(5) ^ entry;
    }
    digest
}

/// A digest of pairs that come in any order.
fn pairs(pairs: impl Iterator<Item = (usize, u64)>) -> u64 {
    sum(pairs.map(|(index, entry)| entry ^ index as u64))
}

/// `written` also lists the neighbours of a written entry, so the answers cannot be compared.
fn positions(indices: impl Iterator<Item = usize>) -> u64 {
    used(digest_in_a_loop(indices.map(|index| index as u64)))
}

fn hash(array: &impl Hash) -> u64 {
    used(BuildHasherDefault::<DefaultHasher>::new().hash_one(array))
}

/// The calls that all these types have, each with a `$suffix` to its name.
macro_rules! common_rows {
    ($rows:ident, $suffix:expr, |$s:ident| $entries:expr, $changed:expr) => {
        let name = |call: &str| format!("{call}, {}", $suffix);
        $rows.time(&name("iter().fold"), |$s| sum($entries));
        $rows.time(&name("iter().rev().fold"), |$s| sum($entries.rev()));
        $rows.time(&name("for in iter"), |$s| digest_in_a_loop($entries));
        $rows.time(&name("for in iter().rev()"), |$s| digest_in_a_loop($entries.rev()));
        $rows.time(&name("iter().collect"), |$s| used(Vec::from_iter($entries)));
        $rows.time(&name("changed"), |$s| pairs($changed));
        $rows.time(&name("hash"), |$s| hash(&$s.array));
        $rows.time(&name("clone"), |$s| used($s.array.clone()));
        $rows.time(&name("=="), |s| (s.array == s.twin).into());
        $rows.time(&name("clone_from"), |s| {
            s.target.clone_from(&s.array);
            used(&s.target)
        });
    };
}

/// The calls that only a `PackedArray` on an array has.
macro_rules! sizing_rows {
    ($rows:ident, $suffix:expr) => {
        let name = format!("resize, {}", $suffix);
        $rows.time_on(&name, |s| s.array.clone(), |array, s| used(array.resize(2 * s.len)));
    };
}

fn packed(contents: Contents) -> Family {
    let mut family = Family::new("packed arrays", PLAIN, contents);
    for width in [3, 21] {
        let suffix = format!("{width} bits");
        let new = move |len| PlainPacked::new(len, width);
        let mut rows = family.rows(PLAIN, state(width, new, PlainPacked::set));
        common_rows!(rows, suffix, |s| s.array.iter(), s.array.changed());
        sizing_rows!(rows, suffix);

        let new = move |len| PackedArray::new(len, width);
        let mut rows = family.rows(PACKED, state(width, new, PackedArray::set));
        common_rows!(rows, suffix, |s| s.array.iter(), s.array.changed());
        sizing_rows!(rows, suffix);

        let new =
            move |len| PackedArray::<WordArray<u64>>::try_with_t(len, width, 2).expect("it fits");
        let mut rows =
            family.rows("PackedArray on a WordArray", state(width, new, PackedArray::set));
        common_rows!(rows, suffix, |s| s.array.iter(), s.array.changed());
    }
    family
}

/// The entries of a `Vec` that are not `initial`.
fn differing(words: &[u64], initial: fn(usize) -> u64) -> impl Iterator<Item = (usize, u64)> {
    words.iter().copied().enumerate().filter(move |&(index, word)| word != initial(index))
}

fn words(contents: Contents) -> Family {
    let mut family = Family::new("packed arrays", PLAIN, contents);
    let store = |words: &mut Vec<u64>, index, value| words[index] = value;
    let mut rows = family.rows(PLAIN, state(64, |len| vec![0; len], store));
    common_rows!(rows, "words", |s| s.array.iter().copied(), differing(&s.array, |_| 0));
    rows.time("written, words", |s| positions(differing(&s.array, |_| 0).map(|(index, _)| index)));

    let mut rows =
        family.rows("WordArray", state(64, |len| WordArray::new(len, 2), WordArray::set));
    common_rows!(rows, "words", |s| s.array.iter(), s.array.nonzero_words());
    rows.time("written, words", |s| positions(s.array.written()));

    let identity = |index| index as u64;
    let mut rows =
        family.rows(PLAIN, state(64, move |len| (0..len).map(identity).collect(), store));
    common_rows!(
        rows,
        "a function",
        |s| s.array.iter().copied(),
        differing(&s.array, |it| it as u64)
    );
    let mut rows =
        family.rows("FnArray", state(64, move |len| FnArray::new(len, identity), FnArray::set));
    common_rows!(rows, "a function", |s| s.array.iter(), s.array.changed());
    family
}

pub(super) fn families(contents: Contents) -> Vec<Family> {
    vec![packed(contents), words(contents)]
}
