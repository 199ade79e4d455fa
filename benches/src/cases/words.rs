//! `wordram` and `PackedArray` against ruint and sucds.

use std::array::from_fn;
use std::fmt::{Display, Write};
use std::hint::black_box;
use std::ops::{Add, Div, Mul, Rem, Shl, Shr, Sub};

use clearable::PackedArray;
use race::{Contest, Effort, Entrant, Outcome, Seed};
use ruint::Uint;
use sucds::int_vectors::CompactVector;
use wordram::{Field, LargeWord, Word};

use super::Indices;
use crate::rivals::{FIELD, LARGE_WORD, PACKED, RUINT, SUCDS};

/// More than a branch predictor can learn.
const PAIRS: usize = 1 << 13;
const FIELDS: usize = 1 << 16;

/// An integer of `C` words.
trait Integer<const C: usize>:
    Copy
    + Display
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
    + 'static
{
    fn of(words: [u64; C]) -> Self;
    fn parts(&self) -> &[u64; C];
}

impl<const C: usize> Integer<C> for LargeWord<u64, C> {
    fn of(words: [u64; C]) -> Self {
        Self::from_words(words)
    }

    fn parts(&self) -> &[u64; C] {
        self.words()
    }
}

impl<const BITS: usize, const C: usize> Integer<C> for Uint<BITS, C> {
    fn of(words: [u64; C]) -> Self {
        Self::from_limbs(words)
    }

    fn parts(&self) -> &[u64; C] {
        self.as_limbs()
    }
}

/// Two random integers, of which the second has from one word to all, and a distance to shift by.
#[derive(Clone, Copy)]
struct Operands<I> {
    left: I,
    right: I,
    bits: u32,
}

fn operands<I: Integer<C>, const C: usize>() -> Vec<Operands<I>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let random = |_| {
        let len = rng.usize(1..=C);
        Operands {
            left: I::of(from_fn(|_| rng.u64(..))),
            right: I::of(from_fn(|word| if word < len { rng.u64(1..) } else { 0 })),
            bits: rng.u32(..64 * C as u32),
        }
    };
    (0..PAIRS).map(random).collect()
}

fn calculating<I: Integer<C>, const C: usize>(
    name: &str,
    operation: impl Fn(Operands<I>) -> I + Copy + 'static,
) -> Entrant {
    Entrant::new(name, operands::<I, C>, move |operands, _| {
        let digest = |&operands| black_box(&operation(operands)).parts()[C / 2];
        Outcome::of(|| operands.iter().map(digest).fold(0, u64::wrapping_add))
    })
}

fn printing<I: Integer<C>, const C: usize>(name: &str) -> Entrant {
    Entrant::new(name, operands::<I, C>, |operands, _| {
        let mut text = String::with_capacity(20 * C);
        let digest = |operands: &Operands<I>| {
            text.clear();
            write!(text, "{}", operands.left).expect("a string takes any text");
            u64::from(text.as_bytes()[text.len() / 2])
        };
        Outcome::of(|| operands.iter().map(digest).sum())
    })
}

/// An entrant for each operation, in the order of their names in `large_words`.
fn operations<I: Integer<C>, const C: usize>(name: &str) -> [Entrant; 8] {
    [
        calculating::<I, C>(name, |it| it.left + it.right),
        calculating::<I, C>(name, |it| it.left - it.right),
        calculating::<I, C>(name, |it| it.left * it.right),
        calculating::<I, C>(name, |it| it.left / it.right),
        calculating::<I, C>(name, |it| it.left % it.right),
        calculating::<I, C>(name, |it| it.left << it.bits),
        calculating::<I, C>(name, |it| it.left >> it.bits),
        printing::<I, C>(name),
    ]
}

fn large_words<const BITS: usize, const C: usize>() -> impl Iterator<Item = Contest> {
    let names = ["add", "sub", "mul", "div", "rem", "shl", "shr", "print"];
    let ours = operations::<LargeWord<u64, C>, C>(LARGE_WORD);
    let pairs = ours.into_iter().zip(operations::<Uint<BITS, C>, C>(RUINT));
    names.into_iter().zip(pairs).map(|(name, (ours, theirs))| Contest {
        workload: "large-word",
        cell: format!("{name}/{C}"),
        len: PAIRS,
        data_bytes: PAIRS * 16 * C,
        operations: PAIRS,
        baseline: RUINT,
        entrants: vec![ours, theirs],
    })
}

/// Reads fields of that `width` at random. No entrant knows the width when it is compiled.
fn fields(width: u32) -> Contest {
    fn reading<S: 'static>(
        name: &str,
        build: impl Fn() -> S + 'static,
        read: impl Fn(&S, usize) -> u64 + Copy + 'static,
    ) -> Entrant {
        Entrant::new(name, build, move |fields, seed: Seed| {
            let mut indices = Indices::new(FIELDS, seed);
            Outcome::of(|| (0..FIELDS).map(|_| read(fields, indices.pair()[0])).sum())
        })
    }
    let value = move |index: usize| (index as u64).wrapping_mul(0x9E37_79B9) & u64::low_mask(width);
    let field = move |index: usize| Field::new(index as u64 * u64::from(width), width);
    let words = move || {
        let mut words = vec![0_u64; FIELDS * width as usize / 64];
        (0..FIELDS).for_each(|index| field(index).write(&mut words, value(index)));
        words
    };
    let packed = move || {
        let mut packed = PackedArray::new(FIELDS, width);
        (0..FIELDS).for_each(|index| packed.set(index, value(index)));
        packed
    };
    let compact = move || {
        let mut compact = CompactVector::new(width as usize).expect("the width is valid");
        compact.extend((0..FIELDS).map(value)).expect("the values fit");
        compact
    };
    Contest {
        workload: "fields",
        cell: format!("read/{width}"),
        len: FIELDS,
        data_bytes: FIELDS * width as usize / 8,
        operations: FIELDS,
        baseline: SUCDS,
        entrants: vec![
            reading(FIELD, words, move |words, index| field(index).read(words)),
            reading(PACKED, packed, |packed, index| packed.get(index).unwrap_or(0)),
            reading(SUCDS, compact, |compact, index| compact.get_int(index).unwrap_or(0)),
        ],
    }
}

pub(super) fn contests(_: Effort) -> Vec<Contest> {
    let large = large_words::<256, 4>().chain(large_words::<1408, 22>());
    large.chain([3, 21, 45].map(fields)).collect()
}
