//! The operators of an unsigned integer.

use core::array::from_fn;
use core::ops::{
    Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Div, DivAssign,
    Mul, MulAssign, Not, Rem, RemAssign, Shl, ShlAssign, Shr, ShrAssign, Sub, SubAssign,
};

use super::{LargeWord, rows};
use crate::Word;

impl<W: Word, const C: usize> Add for LargeWord<W, C> {
    type Output = Self;

    #[inline]
    fn add(mut self, other: Self) -> Self {
        rows::add(&mut self.0, &other.0);
        self
    }
}

impl<W: Word, const C: usize> Sub for LargeWord<W, C> {
    type Output = Self;

    #[inline]
    fn sub(mut self, other: Self) -> Self {
        rows::subtract(&mut self.0, &other.0);
        self
    }
}

impl<W: Word, const C: usize> Mul for LargeWord<W, C> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.multiply(&other).0
    }
}

impl<W: Word, const C: usize> Div for LargeWord<W, C> {
    type Output = Self;

    #[track_caller]
    fn div(self, divisor: Self) -> Self {
        self.div_rem(divisor).0
    }
}

impl<W: Word, const C: usize> Rem for LargeWord<W, C> {
    type Output = Self;

    #[track_caller]
    fn rem(self, divisor: Self) -> Self {
        self.div_rem(divisor).1
    }
}

// A shift moves the bits within words first, and then takes its `C` words from beside `C` zeros. So
// no loop's length depends on the distance.
impl<W: Word, const C: usize> LargeWord<W, C> {
    #[inline]
    fn whole_words(bits: u32) -> usize {
        C.min((bits / W::BITS) as usize)
    }

    #[inline]
    fn further_bits(bits: u32) -> u32 {
        bits % W::BITS
    }

    #[inline]
    fn window(padded: &[[W; C]; 2], start: usize) -> Self {
        let words = &padded.as_flattened()[start..][..C];
        Self(from_fn(|i| words[i]))
    }
}

impl<W: Word, const C: usize> Shl<u32> for LargeWord<W, C> {
    type Output = Self;

    #[inline]
    #[allow(clippy::suspicious_arithmetic_impl, reason = "the difference is an index")]
    fn shl(self, bits: u32) -> Self {
        let mut padded = [[W::ZERO; C]; 2];
        rows::shift_left(&mut padded[1], &self.0, Self::further_bits(bits));
        Self::window(&padded, C - Self::whole_words(bits))
    }
}

impl<W: Word, const C: usize> Shr<u32> for LargeWord<W, C> {
    type Output = Self;

    #[inline]
    fn shr(self, bits: u32) -> Self {
        let mut padded = [[W::ZERO; C]; 2];
        rows::shift_right(&mut padded[0], &self.0, Self::further_bits(bits));
        Self::window(&padded, Self::whole_words(bits))
    }
}

impl<W: Word, const C: usize> Not for LargeWord<W, C> {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(W::not))
    }
}

macro_rules! wordwise {
    ($($operator:ident :: $method:ident),*) => {$(
        impl<W: Word, const C: usize> $operator for LargeWord<W, C> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(from_fn(|i| self.0[i].$method(other.0[i])))
            }
        }
    )*};
}

wordwise!(BitAnd::bitand, BitOr::bitor, BitXor::bitxor);

macro_rules! assigning {
    ($($operator:ident :: $method:ident by $plain:ident with $operand:ty;)*) => {$(
        impl<W: Word, const C: usize> $operator<$operand> for LargeWord<W, C> {
            #[track_caller]
            fn $method(&mut self, operand: $operand) {
                *self = self.$plain(operand);
            }
        }
    )*};
}

assigning! {
    AddAssign::add_assign by add with Self;
    SubAssign::sub_assign by sub with Self;
    MulAssign::mul_assign by mul with Self;
    DivAssign::div_assign by div with Self;
    RemAssign::rem_assign by rem with Self;
    BitAndAssign::bitand_assign by bitand with Self;
    BitOrAssign::bitor_assign by bitor with Self;
    BitXorAssign::bitxor_assign by bitxor with Self;
    ShlAssign::shl_assign by shl with u32;
    ShrAssign::shr_assign by shr with u32;
}
