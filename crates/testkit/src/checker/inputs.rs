//! Inputs narrow enough to collide and to land on boundaries.

use std::ops::Range;

use arbitrary::{Arbitrary, Result, Unstructured};
use serde::{Deserialize, Serialize};

use crate::checker::trace::{self, Event};

/// A position in a structure whose size is known only when the operation runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Key {
    /// Near a multiple of one of its units, such as a leaf or a tree. The fuzzer draws these.
    Near(u16),
    /// This very position, or its remainder if it is past the end. A finding has these.
    At(usize),
}

impl Arbitrary<'_> for Key {
    fn arbitrary(input: &mut Unstructured<'_>) -> Result<Self> {
        input.arbitrary().map(Self::Near)
    }
}

impl Key {
    /// The position, below `bound`, which is not zero.
    pub fn below(self, bound: usize, units: &[usize]) -> usize {
        self.stands_for(self.position(bound, units))
    }

    /// The range between two positions, within `0..=len`.
    pub fn range_to(self, other: Self, len: usize, units: &[usize]) -> Range<usize> {
        let first = self.position(len + 1, units);
        let second = other.position(len + 1, units);
        self.stands_for(first.min(second))..other.stands_for(first.max(second))
    }

    fn position(self, bound: usize, units: &[usize]) -> usize {
        let [choices, multiple] = match self {
            Self::At(position) => return position % bound,
            Self::Near(bits) => bits.to_le_bytes(),
        };
        let unit = units[usize::from(choices >> 4) % units.len()];
        let multiple = if choices & 8 == 0 { multiple } else { multiple % 4 };
        let near = unit as u128 * u128::from(multiple) + u128::from(choices & 7);
        ((near + 3 * bound as u128 - 3) % bound as u128) as usize
    }

    fn stands_for(self, position: usize) -> usize {
        trace::emit(|| Event::Key(serde_json::to_value(self).expect("a key is JSON"), position));
        position
    }
}

/// A word that often looks like an index, a code or a history.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Value(u64);

impl Arbitrary<'_> for Value {
    fn arbitrary(input: &mut Unstructured<'_>) -> Result<Self> {
        let byte: u8 = input.arbitrary()?;
        let small = u64::from(byte >> 2);
        Ok(Self(match byte & 3 {
            0 => small % 4,
            1 => 1 << small,
            2 => u64::MAX >> small,
            _ => small.wrapping_mul(0x9E37_79B9_7F4A_7C15),
        }))
    }
}

impl Value {
    /// The word.
    pub fn get(self) -> u64 {
        self.0
    }
}

/// What memory holds before a structure takes it: three words, again and again.
#[derive(Arbitrary, Clone, Copy, Serialize, Deserialize)]
pub struct Garbage([Value; 3]);

impl Garbage {
    /// `len` words of it.
    pub fn words<W: Copy>(self, len: usize, word: impl Fn(u64) -> W) -> Vec<W> {
        let mut words = self.0.map(|value| word(value.get())).repeat(len.div_ceil(3));
        words.truncate(len);
        words
    }
}

impl std::fmt::Debug for Garbage {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?} repeated", self.0.map(Value::get))
    }
}
