//! Numbers of two words: what a product needs, and a step of long division.

use core::array::from_fn;

use crate::LargeWord;

#[derive(Clone, Copy, Debug)]
pub struct Double<W> {
    pub(super) high: W,
    pub(super) low: W,
}

/// The operations that need the next wider type. It cannot be named outside, and so seals `Word`.
pub trait Widening: Sized {
    /// `left * right` plus both `addends`, which always fits.
    fn double_product(left: Self, right: Self, addends: [Self; 2]) -> Double<Self>;

    /// `dividend / divisor`, where the divisor is above the dividend's high word.
    fn double_quotient(dividend: Double<Self>, divisor: Self) -> Self;
}

macro_rules! widening {
    ($($word:ty => $wide:ty),*) => {$(
        impl Widening for $word {
            #[inline]
            fn double_product(left: Self, right: Self, addends: [Self; 2]) -> Double<Self> {
                let wide = <$wide>::from;
                let sum = wide(left) * wide(right) + wide(addends[0]) + wide(addends[1]);
                Double { high: (sum >> Self::BITS) as Self, low: sum as Self }
            }

            #[inline]
            fn double_quotient(Double { high, low }: Double<Self>, divisor: Self) -> Self {
                let wide = <$wide>::from;
                ((wide(high) << Self::BITS | wide(low)) / wide(divisor)) as Self
            }
        }
    )*};
}

widening!(u8 => u16, u16 => u32, u32 => u64, u64 => u128);

/// Rust has no wider type than `u128`, but this crate has.
type U256 = LargeWord<u64, 4>;

#[inline]
fn join(high: u128, low: u128) -> U256 {
    U256::from_words([low, low >> 64, high, high >> 64].map(|half| half as u64))
}

#[inline]
fn split(wide: U256) -> Double<u128> {
    let half = |index: usize| u128::from(wide.words()[index]);
    let [low, high] = from_fn(|word| half(2 * word + 1) << 64 | half(2 * word));
    Double { high, low }
}

impl Widening for u128 {
    #[inline]
    fn double_product(left: Self, right: Self, addends: [Self; 2]) -> Double<Self> {
        let wide = |word| join(0, word);
        split(wide(left) * wide(right) + wide(addends[0]) + wide(addends[1]))
    }

    #[inline]
    fn double_quotient(Double { high, low }: Double<Self>, divisor: Self) -> Self {
        split(join(high, low) / join(0, divisor)).low
    }
}
