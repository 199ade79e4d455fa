//! A word RAM with words of C·w bits, simulated on one with words of w bits.

mod format;
mod operators;

use core::array::from_fn;
use core::cmp::Ordering;

use crate::{Word, long};

/// An unsigned integer of `C` words, least significant first.
///
/// It has the operators of a `u128`, and prints as one does in decimal, binary and hex, with the same
/// flags. But `+`, `-`, `*` and `<<` always work modulo 2^(C·w), and a shift by the whole length or
/// more gives zero. The `checked_` methods report an overflow. `/` and `%` panic on a zero divisor.
///
/// No operation loops over bits or uses a wider type: `*` takes O(C²) word operations, `/` and `%`
/// take O(C³), and all others O(C). Printing takes O(C) for each digit, and 128·C bytes of stack.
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
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let (sum, overflowed) = self.overflowing_add(other);
        if overflowed { None } else { Some(sum) }
    }

    /// The difference; `None` if `other` is the greater.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::ZERO.checked_sub(LargeWord::ONE), None);
    /// ```
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        if self < other { None } else { Some(self - other) }
    }

    /// The product; `None` if it overflows.
    ///
    /// ```
    /// let large = wordram::LargeWord::from_words([0_u8, 1]);
    /// assert_eq!(large.checked_mul(large), None);
    /// ```
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let (product, overflowed) = self.overflowing_mul(other);
        if overflowed { None } else { Some(product) }
    }

    /// The quotient, rounded down; `None` if `divisor` is zero.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::MAX.checked_div(LargeWord::ZERO), None);
    /// ```
    pub fn checked_div(self, divisor: Self) -> Option<Self> {
        // Dividing the top word of the remainder by the top half word of the divisor, rounded up,
        // never overshoots and settles nearly half a word of the quotient in each round.
        let divisor_shift = (divisor.highest_bit()? + 1).saturating_sub(W::BITS / 2);
        let round_up = W::from(u8::from(divisor_shift > 0));
        let divisor_top = (divisor >> divisor_shift).0[0].wrapping_add(round_up);
        let (mut quotient, mut remainder) = (Self::ZERO, self);
        while remainder >= divisor {
            let shift = (remainder.highest_bit()? + 1).saturating_sub(W::BITS);
            let estimate = Self::from((remainder >> shift).0[0] / divisor_top);
            let step = match shift.checked_sub(divisor_shift) {
                Some(up) => estimate << up,
                None => (estimate >> (divisor_shift - shift)).max(Self::ONE),
            };
            quotient += step;
            remainder -= step * divisor;
        }
        Some(quotient)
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

    fn overflowing_add(mut self, other: Self) -> (Self, bool) {
        let mut carry = W::ZERO;
        for (sum, addend) in self.0.iter_mut().zip(other.0) {
            carry = add_to(sum, carry).wrapping_add(add_to(sum, addend));
        }
        (self, carry != W::ZERO)
    }

    /// Long multiplication: a row for each word of `self`.
    fn overflowing_mul(self, other: Self) -> (Self, bool) {
        let (mut product, mut overflowed) = (Self::ZERO, false);
        for (place, left) in self.0.into_iter().enumerate() {
            let (kept, dropped) = other.0.split_at(C - place);
            let mut carry = W::ZERO;
            for (sum, &right) in product.0[place..].iter_mut().zip(kept) {
                carry = add_to(sum, carry)
                    .wrapping_add(add_to(sum, left.wrapping_mul(right)))
                    .wrapping_add(high_product(left, right));
            }
            let drops_bits = left != W::ZERO && dropped.iter().any(|&right| right != W::ZERO);
            overflowed |= carry != W::ZERO || drops_bits;
        }
        (product, overflowed)
    }

    fn word_or_zero(&self, index: Option<usize>) -> W {
        index.and_then(|index| self.0.get(index)).copied().unwrap_or(W::ZERO)
    }
}

/// Adds `addend` to `sum` and returns the carry.
fn add_to<W: Word>(sum: &mut W, addend: W) -> W {
    *sum = sum.wrapping_add(addend);
    W::from(u8::from(*sum < addend))
}

/// The high word of a product, from the products of half words.
fn high_product<W: Word>(left: W, right: W) -> W {
    let low = |word: W| word & W::low_mask(W::BITS / 2);
    let high = |word: W| word.shift_right(W::BITS / 2);
    let bottom = low(left).wrapping_mul(low(right));
    let first = high(left).wrapping_mul(low(right)).wrapping_add(high(bottom));
    let second = low(left).wrapping_mul(high(right)).wrapping_add(low(first));
    high(left).wrapping_mul(high(right)).wrapping_add(high(first)).wrapping_add(high(second))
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
