//! The machine word, at every width that Rust has.

use core::fmt::{Binary, Debug, Display};
use core::hash::Hash;
use core::ops::{BitAnd, BitOr, BitXor, Div, Not};

use crate::double::Widening;
use crate::select::select;

/// An unsigned word: `u8`, `u16`, `u32`, `u64` or `u128`. Every method takes constant time. This
/// trait is sealed.
///
/// ```
/// use wordram::Word;
///
/// fn top_half<W: Word>(word: W) -> W {
///     word & !W::low_mask(W::BITS / 2)
/// }
/// assert_eq!(top_half(0xABCD_u16), 0xAB00);
/// ```
pub trait Word:
    Widening
    + Copy
    + Default
    + Ord
    + Hash
    + Debug
    + Display
    + Binary
    + Send
    + Sync
    + 'static
    + From<u8>
    + Into<u128>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Div<Output = Self>
{
    /// The word length, w.
    const BITS: u32;
    /// No bit set.
    const ZERO: Self;
    /// Only bit 0 set.
    const ONE: Self;
    /// Every bit set.
    const MAX: Self;

    /// The sum modulo 2^w.
    fn wrapping_add(self, other: Self) -> Self;

    /// The difference modulo 2^w.
    fn wrapping_sub(self, other: Self) -> Self;

    /// The product modulo 2^w.
    fn wrapping_mul(self, other: Self) -> Self;

    /// Shifts left. Unlike `<<`, a shift by w or more is allowed and gives zero.
    ///
    /// ```
    /// # use wordram::Word;
    /// assert_eq!((3_u8.shift_left(7), 3_u8.shift_left(8)), (128, 0));
    /// ```
    fn shift_left(self, bits: u32) -> Self;

    /// Shifts right. Unlike `>>`, a shift by w or more is allowed and gives zero.
    ///
    /// ```
    /// # use wordram::Word;
    /// assert_eq!((128_u8.shift_right(7), 128_u8.shift_right(8)), (1, 0));
    /// ```
    fn shift_right(self, bits: u32) -> Self;

    /// The low w bits of `value`.
    ///
    /// ```
    /// # use wordram::Word;
    /// assert_eq!(u8::truncate(0x1234), 0x34);
    /// ```
    fn truncate(value: u64) -> Self;

    /// The low 64 bits of the word.
    ///
    /// ```
    /// # use wordram::Word;
    /// assert_eq!(u128::MAX.low_u64(), u64::MAX);
    /// ```
    fn low_u64(self) -> u64;

    /// The position of the highest set bit, by the processor's instruction; `None` for zero.
    ///
    /// ```
    /// # use wordram::Word;
    /// assert_eq!(0b0110_u8.highest_bit(), Some(2));
    /// ```
    fn highest_bit(self) -> Option<u32>;

    /// The position of the lowest set bit, by the processor's instruction; `None` for zero.
    ///
    /// ```
    /// # use wordram::Word;
    /// assert_eq!(0b0110_u8.lowest_bit(), Some(1));
    /// ```
    fn lowest_bit(self) -> Option<u32>;

    /// The number of set bits.
    ///
    /// ```
    /// fn weight<W: wordram::Word>(word: W) -> u32 {
    ///     word.count_ones()
    /// }
    /// assert_eq!(weight(0b0110_u8), 2);
    /// ```
    fn count_ones(self) -> u32;

    /// The position of the set bit that has `rank` set bits below it; `None` if there are too few.
    ///
    /// ```
    /// # use wordram::Word;
    /// assert_eq!([0, 2, 3].map(|rank| 0b1010_0100_u8.select(rank)), [Some(2), Some(7), None]);
    /// ```
    #[inline]
    fn select(self, rank: u32) -> Option<u32> {
        match select(self.low_u64(), rank) {
            Ok(position) => Some(position),
            Err(_) if Self::BITS <= u64::BITS => None,
            Err(in_low_half) => {
                let high_half = self.shift_right(u64::BITS).low_u64();
                Some(u64::BITS + select(high_half, rank - in_low_half).ok()?)
            }
        }
    }

    /// The word whose lowest `bits` bits are set; all of them if `bits` is w or more.
    ///
    /// ```
    /// # use wordram::Word;
    /// assert_eq!((u8::low_mask(3), u8::low_mask(8)), (0b111, 0xFF));
    /// ```
    #[inline]
    fn low_mask(bits: u32) -> Self {
        !Self::MAX.shift_left(bits)
    }

    /// `count` copies of `field`, one every `width` bits from bit 0. They may fill the word.
    ///
    /// # Panics
    /// If `width` is zero, `field` is wider than `width`, or the copies exceed the word.
    ///
    /// ```
    /// # use wordram::Word;
    /// assert_eq!(u16::repeat(0xA, 4, 3), 0x0AAA);
    /// ```
    #[inline]
    #[track_caller]
    fn repeat(field: Self, width: u32, count: u32) -> Self {
        let total = width.saturating_mul(count);
        assert!(
            width > 0 && field <= Self::low_mask(width) && total <= Self::BITS,
            "{count} fields of {width} bits that hold {field} do not fit in {} bits",
            Self::BITS
        );
        // The quotient has a one at the bottom of every field, as 999 / 9 is 111.
        field.wrapping_mul(Self::low_mask(total) / Self::low_mask(width))
    }
}

macro_rules! words {
    ($($word:ty),*) => {$(
        impl Word for $word {
            const BITS: u32 = <$word>::BITS;
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MAX: Self = <$word>::MAX;

            #[inline]
            fn wrapping_add(self, other: Self) -> Self {
                <$word>::wrapping_add(self, other)
            }
            #[inline]
            fn wrapping_sub(self, other: Self) -> Self {
                <$word>::wrapping_sub(self, other)
            }
            #[inline]
            fn wrapping_mul(self, other: Self) -> Self {
                <$word>::wrapping_mul(self, other)
            }
            #[inline]
            fn shift_left(self, bits: u32) -> Self {
                self.unbounded_shl(bits)
            }
            #[inline]
            fn shift_right(self, bits: u32) -> Self {
                self.unbounded_shr(bits)
            }
            #[inline]
            fn truncate(value: u64) -> Self {
                value as $word
            }
            #[inline]
            fn low_u64(self) -> u64 {
                self as u64
            }
            #[inline]
            fn highest_bit(self) -> Option<u32> {
                self.checked_ilog2()
            }
            #[inline]
            fn lowest_bit(self) -> Option<u32> {
                if self == 0 { None } else { Some(self.trailing_zeros()) }
            }
            #[inline]
            fn count_ones(self) -> u32 {
                <$word>::count_ones(self)
            }
        }
    )*};
}

words!(u8, u16, u32, u64, u128);
