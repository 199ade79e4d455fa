//! A word RAM with words of C·w bits, simulated on one with words of w bits.

mod bytes;
mod checked;
mod divide;
mod operators;
mod rows;
mod text;

use core::array::from_fn;
use core::cmp::Ordering;

use crate::{Word, long};

/// An unsigned integer of `C` words, least significant first.
///
/// It has `+ - * / % & | ^` between two values, `<<` and `>>` by a `u32`, the assigning form of each,
/// `!` and the comparisons. None takes a reference or another type. `+`, `-`, `*` and `<<` work modulo
/// 2^(C·w), and a shift by the whole length or more gives zero. The `checked_` and `overflowing_`
/// methods report an overflow. `/` and `%` panic on a zero divisor. It parses as a `u128` does, and prints as one in
/// decimal, binary and hex, with the same flags. `Debug` prints the number too.
///
/// No operation loops over bits: `*`, `/` and `%` take O(C²) word operations, and all others O(C).
/// Printing takes O(C²) in decimal and O(1) for each binary or hex digit, and 128·C bytes of stack.
///
/// ```
/// use wordram::LargeWord;
///
/// let square = LargeWord::<u8, 2>::from(255) * LargeWord::from(255);
/// assert_eq!(square.words(), &[0x01, 0xFE]);
/// assert_eq!(format!("{square} is {square:#06x}"), "65025 is 0xfe01");
/// assert_eq!(square - square - LargeWord::ONE, LargeWord::MAX);
/// ```
///
/// `C` must be at least 1, or the program does not compile:
///
/// ```compile_fail
/// println!("{}", wordram::LargeWord::<u8, 0>::ZERO);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct LargeWord<W, const C: usize>([W; C]);

impl<W: Word, const C: usize> LargeWord<W, C> {
    /// The length in bits, C·w.
    pub const BITS: u32 = W::BITS * C as u32;
    /// No bit set.
    pub const ZERO: Self = Self::from_words([W::ZERO; C]);
    /// Only bit 0 set.
    pub const ONE: Self = Self::from_low(W::ONE);
    /// Every bit set.
    pub const MAX: Self = Self::from_words([W::MAX; C]);

    const fn from_low(word: W) -> Self {
        let mut words = [W::ZERO; C];
        words[0] = word;
        Self::from_words(words)
    }

    /// The large word made of `words`, least significant first.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::from_words([0_u8, 1]), LargeWord::ONE << 8);
    /// ```
    pub const fn from_words(words: [W; C]) -> Self {
        const { assert!(C > 0, "a LargeWord needs at least one word") };
        Self(words)
    }

    /// The words, least significant first.
    pub const fn words(&self) -> &[W; C] {
        &self.0
    }

    /// The words, least significant first, for editing.
    pub const fn words_mut(&mut self) -> &mut [W; C] {
        &mut self.0
    }

    /// The same number in `D` words. As `as` does between integers, it drops what does not fit.
    ///
    /// ```
    /// let large = wordram::LargeWord::<u8, 2>::MAX;
    /// let full_product = large.resize::<4>() * large.resize();
    /// assert_eq!(full_product.words(), &[0x01, 0x00, 0xFE, 0xFF]);
    /// assert_eq!(full_product.resize(), large * large);
    /// ```
    pub fn resize<const D: usize>(self) -> LargeWord<W, D> {
        LargeWord::from_words(from_fn(|i| self.0.get(i).copied().unwrap_or(W::ZERO)))
    }

    /// The large word whose lowest `bits` bits are set.
    ///
    /// ```
    /// assert_eq!(wordram::LargeWord::<u8, 2>::low_mask(10).words(), &[0xFF, 0x03]);
    /// ```
    pub fn low_mask(bits: u32) -> Self {
        Self::from_words(from_fn(|i| long::mask(&(0..bits as usize), i)))
    }

    /// The position of the highest set bit; `None` for zero.
    ///
    /// ```
    /// assert_eq!(wordram::LargeWord::from_words([1_u8, 2]).highest_bit(), Some(9));
    /// ```
    pub fn highest_bit(&self) -> Option<u32> {
        long::highest_bit(0..C, |i| self.0[i]).map(|bit| bit as u32)
    }

    /// The position of the lowest set bit; `None` for zero.
    ///
    /// ```
    /// assert_eq!(wordram::LargeWord::from_words([0_u8, 6]).lowest_bit(), Some(9));
    /// ```
    pub fn lowest_bit(&self) -> Option<u32> {
        long::lowest_bit(0..C, |i| self.0[i]).map(|bit| bit as u32)
    }

    /// The number of set bits.
    ///
    /// ```
    /// assert_eq!(wordram::LargeWord::from_words([3_u8, 1]).count_ones(), 3);
    /// ```
    pub fn count_ones(self) -> u32 {
        self.0.into_iter().map(W::count_ones).sum()
    }
}

impl<W: Word, const C: usize> From<W> for LargeWord<W, C> {
    fn from(word: W) -> Self {
        Self::from_low(word)
    }
}

impl<W: Word, const C: usize> Default for LargeWord<W, C> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<W: Word, const C: usize> Ord for LargeWord<W, C> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.iter().rev().cmp(other.0.iter().rev())
    }
}

impl<W: Word, const C: usize> PartialOrd for LargeWord<W, C> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
