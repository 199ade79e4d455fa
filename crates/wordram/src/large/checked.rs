//! Arithmetic that reports an overflow.

use super::{LargeWord, rows};
use crate::Word;

impl<W: Word, const C: usize> LargeWord<W, C> {
    /// The sum modulo 2^(C·w), and whether it overflowed.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::MAX.overflowing_add(2.into()), (1.into(), true));
    /// ```
    #[inline]
    pub fn overflowing_add(mut self, other: Self) -> (Self, bool) {
        let overflowed = rows::add(&mut self.0, &other.0);
        (self, overflowed)
    }

    /// The difference modulo 2^(C·w), and whether `other` is the greater.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::ZERO.overflowing_sub(1.into()), (LargeWord::MAX, true));
    /// ```
    #[inline]
    pub fn overflowing_sub(mut self, other: Self) -> (Self, bool) {
        let overflowed = rows::subtract(&mut self.0, &other.0);
        (self, overflowed)
    }

    /// The product modulo 2^(C·w), and whether it overflowed.
    ///
    /// ```
    /// let large = wordram::LargeWord::from_words([1_u8, 1]);
    /// assert_eq!(large.overflowing_mul(large), (wordram::LargeWord::from_words([1, 2]), true));
    /// ```
    #[inline]
    pub fn overflowing_mul(self, other: Self) -> (Self, bool) {
        let (product, carried) = self.multiply(&other);
        let rows_were_cut = rows::in_use(&self.0).len() + rows::in_use(&other.0).len() > C + 1;
        (product, carried || rows_were_cut)
    }

    /// The sum; `None` if it overflows.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::MAX.checked_add(LargeWord::ONE), None);
    /// ```
    pub fn checked_add(self, other: Self) -> Option<Self> {
        unless_overflowed(self.overflowing_add(other))
    }

    /// The difference; `None` if `other` is the greater.
    ///
    /// ```
    /// # use wordram::LargeWord;
    /// assert_eq!(LargeWord::<u8, 2>::ZERO.checked_sub(LargeWord::ONE), None);
    /// ```
    pub fn checked_sub(self, other: Self) -> Option<Self> {
        unless_overflowed(self.overflowing_sub(other))
    }

    /// The product; `None` if it overflows.
    ///
    /// ```
    /// let large = wordram::LargeWord::from_words([0_u8, 1]);
    /// assert_eq!(large.checked_mul(large), None);
    /// ```
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        unless_overflowed(self.overflowing_mul(other))
    }

    /// `self` to the power of `exponent`; `None` if it overflows. It takes O(log exponent)
    /// multiplications. As for a `u128`, zero to the power of zero is one.
    ///
    /// ```
    /// let ten = wordram::LargeWord::<u8, 2>::from(10);
    /// assert_eq!(ten.checked_pow(4).and_then(|power| power.to_u128()), Some(10_000));
    /// assert_eq!(ten.checked_pow(5), None);
    /// ```
    pub fn checked_pow(self, exponent: u32) -> Option<Self> {
        // From the highest bit down, no step is greater than the result.
        let mut power = Self::ONE;
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = power.checked_mul(power)?;
            if exponent >> bit & 1 == 1 {
                power = power.checked_mul(self)?;
            }
        }
        Some(power)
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
    pub(super) fn multiply(&self, other: &Self) -> (Self, bool) {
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

#[inline]
fn unless_overflowed<T>((result, overflowed): (T, bool)) -> Option<T> {
    if overflowed { None } else { Some(result) }
}
