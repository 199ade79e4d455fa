//! A word RAM with words of C·w bits, simulated on one with words of w bits.

mod bytes;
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
/// 2^(C·w), and a shift by the whole length or more gives zero. The `checked_` methods report an
/// overflow. `/` and `%` panic on a zero divisor. It parses as a `u128` does, and prints as one in
/// decimal, binary and hex, with the same flags. `Debug` shows the words.
///
/// No operation loops over bits: `*`, `/` and `%` take O(C²) word operations, and all others O(C).
/// Printing takes O(C²) in decimal and O(1) for each binary or hex digit, and 128·C bytes of stack.
/// `C` must be at least 1.
///
/// ```
/// use wordram::LargeWord;
///
/// let square = LargeWord::<u8, 2>::from(255) * LargeWord::from(255);
/// assert_eq!(square.words(), &[0x01, 0xFE]);
/// assert_eq!(format!("{square} is {square:#06x}"), "65025 is 0xfe01");
/// assert_eq!(square - square - LargeWord::ONE, LargeWord::MAX);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LargeWord<W, const C: usize>([W; C]);

impl<W: Word, const C: usize> LargeWord<W, C> {
    /// The length in bits, C·w.
    pub const BITS: u32 = W::BITS * C as u32;
    /// No bit set.
    pub const ZERO: Self = Self([W::ZERO; C]);
    /// Only bit 0 set.
    pub const ONE: Self = Self::from_low(W::ONE);
    /// Every bit set.
    pub const MAX: Self = Self([W::MAX; C]);

    const fn from_low(word: W) -> Self {
        let mut words = [W::ZERO; C];
        words[0] = word;
        Self(words)
    }

    /// The large word made of `words`, least significant first.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::from_words([0_u8, 1]), LargeWord::ONE << 8);
    /// ```
    pub const fn from_words(words: [W; C]) -> Self {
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
        LargeWord(from_fn(|i| self.0.get(i).copied().unwrap_or(W::ZERO)))
    }

    /// The large word whose lowest `bits` bits are set.
    ///
    /// ```
    /// assert_eq!(wordram::LargeWord::<u8, 2>::low_mask(10).words(), &[0xFF, 0x03]);
    /// ```
    pub fn low_mask(bits: u32) -> Self {
        Self(from_fn(|i| long::mask(&(0..bits as usize), i)))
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

    /// The sum; `None` if it overflows.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::MAX.checked_add(LargeWord::ONE), None);
    /// ```
    pub fn checked_add(mut self, other: Self) -> Option<Self> {
        let overflowed = rows::add(&mut self.0, &other.0);
        if overflowed { None } else { Some(self) }
    }

    /// The difference; `None` if `other` is the greater.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::ZERO.checked_sub(LargeWord::ONE), None);
    /// ```
    pub fn checked_sub(mut self, other: Self) -> Option<Self> {
        let overflowed = rows::subtract(&mut self.0, &other.0);
        if overflowed { None } else { Some(self) }
    }

    /// The product; `None` if it overflows.
    ///
    /// ```
    /// let large = wordram::LargeWord::from_words([0_u8, 1]);
    /// assert_eq!(large.checked_mul(large), None);
    /// ```
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        if rows::in_use(&self.0).len() + rows::in_use(&other.0).len() > C + 1 {
            return None;
        }
        let (product, carried) = self.multiply(&other);
        if carried { None } else { Some(product) }
    }

    /// The quotient, rounded down; `None` if `divisor` is zero.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::MAX.checked_div(LargeWord::ZERO), None);
    /// ```
    pub fn checked_div(self, divisor: Self) -> Option<Self> {
        Some(self.checked_div_rem(&divisor)?.0)
    }

    /// The remainder; `None` if `divisor` is zero.
    ///
    /// ```
    /// let large = wordram::LargeWord::from_words([0_u8, 1]);
    /// assert_eq!([10, 0].map(|by| large.checked_rem(by.into())), [Some(6.into()), None]);
    /// ```
    pub fn checked_rem(self, divisor: Self) -> Option<Self> {
        Some(self.checked_div_rem(&divisor)?.1)
    }

    /// The quotient and the remainder, for the cost of one.
    ///
    /// # Panics
    /// If `divisor` is zero.
    ///
    /// ```
    /// let large = wordram::LargeWord::from_words([0_u8, 1]);
    /// assert_eq!(large.div_rem(10.into()), (25.into(), 6.into()));
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn div_rem(self, divisor: Self) -> (Self, Self) {
        let Some(both) = self.checked_div_rem(&divisor) else {
            panic!("attempt to divide by zero")
        };
        both
    }

    /// `self << bits`; `None` if `bits` is [`BITS`](Self::BITS) or more. As for a `u128`, bits that
    /// are shifted out are no overflow.
    ///
    /// ```
    /// let large = wordram::LargeWord::from_words([1_u8, 1]);
    /// assert_eq!([8, 16].map(|bits| large.checked_shl(bits)), [Some(large << 8), None]);
    /// ```
    pub fn checked_shl(self, bits: u32) -> Option<Self> {
        (bits < Self::BITS).then(|| self << bits)
    }

    /// `self >> bits`; `None` if `bits` is [`BITS`](Self::BITS) or more.
    ///
    /// ```
    /// let large = wordram::LargeWord::from_words([0_u8, 1]);
    /// assert_eq!([8, 16].map(|bits| large.checked_shr(bits)), [Some(1.into()), None]);
    /// ```
    pub fn checked_shr(self, bits: u32) -> Option<Self> {
        (bits < Self::BITS).then(|| self >> bits)
    }

    /// Long multiplication, with a row for each word of `other`, and each row cut off at `C` words.
    /// Also says whether a row carried past that.
    #[inline]
    fn multiply(&self, other: &Self) -> (Self, bool) {
        /// In shorter words a row costs less than a branch that may go either way.
        const SKIPS_ZEROS_FROM: usize = 5;
        let (mut product, mut carried) = (Self::ZERO, false);
        for (place, &factor) in other.0.iter().enumerate() {
            if C < SKIPS_ZEROS_FROM || factor != W::ZERO {
                carried |= rows::add_multiple(&mut product.0[place..], &self.0, factor) != W::ZERO;
            }
        }
        (product, carried)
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
