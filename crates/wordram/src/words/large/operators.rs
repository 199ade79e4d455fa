//! The operators of an unsigned integer.

use core::array::from_fn;
use core::ops::{
    Add, AddAssign, BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Div, DivAssign,
    Mul, MulAssign, Not, Rem, RemAssign, Shl, ShlAssign, Shr, ShrAssign, Sub, SubAssign,
};

use super::LargeWord;
use crate::Word;

impl<W: Word, const C: usize> Add for LargeWord<W, C> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.overflowing_add(other).0
    }
}

impl<W: Word, const C: usize> Sub for LargeWord<W, C> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        // Inverting x gives MAX - x.
        !(!self).add(other)
    }
}

impl<W: Word, const C: usize> Mul for LargeWord<W, C> {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.overflowing_mul(other).0
    }
}

impl<W: Word, const C: usize> Div for LargeWord<W, C> {
    type Output = Self;

    #[track_caller]
    fn div(self, divisor: Self) -> Self {
        self.checked_div(divisor).expect("attempt to divide by zero")
    }
}

impl<W: Word, const C: usize> Rem for LargeWord<W, C> {
    type Output = Self;

    #[track_caller]
    fn rem(self, divisor: Self) -> Self {
        self - self / divisor * divisor
    }
}

impl<W: Word, const C: usize> Shl<u32> for LargeWord<W, C> {
    type Output = Self;

    fn shl(self, bits: u32) -> Self {
        let (words, bits) = ((bits / W::BITS) as usize, bits % W::BITS);
        Self(from_fn(|i| {
            self.word_or_zero(i.checked_sub(words)).shift_left(bits)
                | self.word_or_zero(i.checked_sub(words + 1)).shift_right(W::BITS - bits)
        }))
    }
}

impl<W: Word, const C: usize> Shr<u32> for LargeWord<W, C> {
    type Output = Self;

    fn shr(self, bits: u32) -> Self {
        let (words, bits) = ((bits / W::BITS) as usize, bits % W::BITS);
        Self(from_fn(|i| {
            self.word_or_zero(i.checked_add(words)).shift_right(bits)
                | self.word_or_zero(i.checked_add(words + 1)).shift_left(W::BITS - bits)
        }))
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
