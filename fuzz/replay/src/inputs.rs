//! Inputs narrow enough to collide and to land on boundaries.

use arbitrary::{Arbitrary, Result, Unstructured};

/// A structure's parameters, and then operations until the input ends.
#[derive(Debug)]
pub struct Script<S, O> {
    /// The parameters.
    pub setup: S,
    /// The operations.
    pub operations: Vec<O>,
}

/// A fuzzer prefers short inputs, whose time would all go to building and checking the structure.
/// So its input is read again, with other bytes each time, until it has given this many operations.
const LEAST: usize = 500;
const MOST: usize = if crate::THOROUGH { 200 } else { 1_000 };

impl<'a, S: Arbitrary<'a>, O: for<'b> Arbitrary<'b>> Arbitrary<'a> for Script<S, O> {
    fn arbitrary(input: &mut Unstructured<'a>) -> Result<Self> {
        let (setup, mut operations) = (input.arbitrary()?, Vec::new());
        let mut bytes = input.bytes(input.len())?.to_vec();
        loop {
            let mut reading = Unstructured::new(&bytes);
            while !reading.is_empty() && operations.len() < MOST {
                operations.push(reading.arbitrary()?);
            }
            if operations.is_empty() || !cfg!(fuzzing) || operations.len() >= LEAST {
                return Ok(Self { setup, operations });
            }
            bytes.iter_mut().for_each(|byte| *byte = byte.wrapping_mul(5).wrapping_add(37));
        }
    }
}

/// A position near a multiple of one of a structure's units, such as a leaf or a tree.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Key {
    choices: u8,
    multiple: u8,
}

impl Key {
    /// The position, below `bound`, which is not zero.
    pub fn below(self, bound: usize, units: &[usize]) -> usize {
        let unit = units[usize::from(self.choices >> 4) % units.len()];
        let multiple = if self.choices & 8 == 0 { self.multiple } else { self.multiple % 4 };
        let near = (unit as u128 * u128::from(multiple) + u128::from(self.choices & 7))
            + 3 * bound as u128
            - 3;
        (near % bound as u128) as usize
    }

    /// The range between two positions, within `0..=len`.
    pub fn range_to(self, other: Self, len: usize, units: &[usize]) -> std::ops::Range<usize> {
        let (first, second) = (self.below(len + 1, units), other.below(len + 1, units));
        first.min(second)..first.max(second)
    }
}

/// A word that often looks like an index, a code or a history.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Value(u8);

impl Value {
    /// The word.
    pub fn get(self) -> u64 {
        let small = u64::from(self.0 >> 2);
        match self.0 & 3 {
            0 => small % 4,
            1 => 1 << small,
            2 => u64::MAX >> small,
            _ => small.wrapping_mul(0x9E37_79B9_7F4A_7C15),
        }
    }
}

/// What memory holds before a structure takes it.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Garbage([Value; 3]);

impl Garbage {
    /// `len` words of it.
    pub fn words<W: Copy>(self, len: usize, word: impl Fn(u64) -> W) -> Vec<W> {
        let mut words = self.0.map(|value| word(value.get())).repeat(len.div_ceil(3));
        words.truncate(len);
        words
    }
}
