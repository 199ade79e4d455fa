//! Printing a large word as an unsigned integer is printed, with no allocator.

use core::{fmt, str};

use super::LargeWord;
use crate::Word;

const LOWER_DIGITS: &[u8; 16] = b"0123456789abcdef";
const UPPER_DIGITS: &[u8; 16] = b"0123456789ABCDEF";
/// The most digits that one word adds: those of a `u128` in binary.
const DIGITS_PER_WORD: usize = 128;

impl<W: Word, const C: usize> LargeWord<W, C> {
    /// Divides by `radix`, which is at most 16, and returns the remainder.
    fn take_digit(&mut self, radix: u8) -> usize {
        let (radix, half_bits) = (W::from(radix), W::BITS / 2);
        // A remainder fits in half a word, even of a `u8`, so each step divides just one word.
        let mut remainder = W::ZERO;
        let mut divide = |half: W| {
            let dividend = remainder.shift_left(half_bits) | half;
            let quotient = dividend / radix;
            remainder = dividend.wrapping_sub(quotient.wrapping_mul(radix));
            quotient
        };
        for word in self.0.iter_mut().rev() {
            let high = divide(word.shift_right(half_bits));
            let low = divide(*word & W::low_mask(half_bits));
            *word = high.shift_left(half_bits) | low;
        }
        remainder.low_u64() as usize
    }

    /// Prints in the radix that has those `digits`.
    fn print(mut self, f: &mut fmt::Formatter<'_>, prefix: &str, digits: &[u8]) -> fmt::Result {
        let mut room = [[0; DIGITS_PER_WORD]; C];
        let text = room.as_flattened_mut();
        let mut start = text.len();
        // Digits come from the right, and zero has one too.
        loop {
            start -= 1;
            text[start] = digits[self.take_digit(digits.len() as u8)];
            if self == Self::ZERO {
                break;
            }
        }
        f.pad_integral(true, prefix, str::from_utf8(&text[start..]).expect("digits are ASCII"))
    }
}

impl<W: Word, const C: usize> fmt::Display for LargeWord<W, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(f, "", &LOWER_DIGITS[..10])
    }
}

impl<W: Word, const C: usize> fmt::Binary for LargeWord<W, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(f, "0b", &LOWER_DIGITS[..2])
    }
}

impl<W: Word, const C: usize> fmt::LowerHex for LargeWord<W, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(f, "0x", LOWER_DIGITS)
    }
}

impl<W: Word, const C: usize> fmt::UpperHex for LargeWord<W, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print(f, "0x", UPPER_DIGITS)
    }
}
