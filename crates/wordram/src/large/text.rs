//! Parsing and printing a large word as an unsigned integer is, with no allocator.

use core::fmt;
use core::str::{self, FromStr};

use super::divide::Divisor;
use super::{LargeWord, rows};
use crate::{Error, Word};

const LOWER_DIGITS: &[u8; 16] = b"0123456789abcdef";
const UPPER_DIGITS: &[u8; 16] = b"0123456789ABCDEF";
/// The most digits that one word adds: those of a `u128` in binary.
const DIGITS_PER_WORD: usize = 128;

/// How many digits are taken together: as many as a `W` and a `u64` can both hold.
#[inline]
fn group_len<W: Word>(radix: u64) -> u32 {
    W::MAX.low_u64().ilog(radix)
}

impl<W: Word, const C: usize> LargeWord<W, C> {
    /// The number that `text` spells in that `radix`. As for a `u128`, it is an optional `+` and
    /// then digits, in either case. `str::parse` reads decimal. O(C) for each word's worth of digits.
    ///
    /// # Errors
    /// If there is no digit, a character is no digit, or the number does not fit.
    ///
    /// # Panics
    /// If `radix` is not in `2..=36`.
    ///
    /// ```
    /// use wordram::{Error, LargeWord};
    ///
    /// assert_eq!(LargeWord::<u8, 2>::from_str_radix("fFfF", 16), Ok(LargeWord::MAX));
    /// assert_eq!("65536".parse::<LargeWord<u8, 2>>(), Err(Error::TooLarge { bits: 16 }));
    /// ```
    #[track_caller]
    pub fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        assert!(
            (2..=36).contains(&radix),
            "from_ascii_radix: radix must lie in the range `[2, 36]` - found {radix}"
        );
        let unsigned = text.strip_prefix('+').filter(|rest| !rest.is_empty()).unwrap_or(text);
        let value_of = |byte: &u8| char::from(*byte).to_digit(radix).map(u64::from);
        let len = unsigned.as_bytes().iter().map_while(value_of).count();
        let (digits, rest) = unsigned.split_at(len);

        let (mut large, base) = (Self::ZERO, u64::from(radix));
        for group in digits.as_bytes().chunks(group_len::<W>(base) as usize) {
            let value = group.iter().flat_map(value_of).fold(0, |high, digit| high * base + digit);
            let factor = W::truncate(base.pow(group.len() as u32));
            if rows::scale(&mut large.0, factor, W::truncate(value)) != W::ZERO {
                return Err(Error::TooLarge { bits: Self::BITS });
            }
        }
        match rest.chars().next() {
            Some(found) => Err(Error::Digit { found, position: text.len() - rest.len(), radix }),
            None if digits.is_empty() => Err(Error::Empty),
            None => Ok(large),
        }
    }

    /// Prints in the radix that has those `digits`, which is 2 or 16.
    #[inline]
    fn print_bits(&self, f: &mut fmt::Formatter<'_>, prefix: &str, digits: &[u8]) -> fmt::Result {
        let digit_bits = digits.len().ilog2() as usize;
        let len = self.highest_bit().unwrap_or(0) as usize / digit_bits + 1;
        let mut room = [[0; DIGITS_PER_WORD]; C];
        let text = &mut room.as_flattened_mut()[..len];
        for (place, digit) in text.iter_mut().rev().enumerate() {
            *digit = digits[usize::from(self.bits_from(place * digit_bits)) % digits.len()];
        }
        pad(f, prefix, text)
    }
}

fn pad(f: &mut fmt::Formatter<'_>, prefix: &str, digits: &[u8]) -> fmt::Result {
    f.pad_integral(true, prefix, str::from_utf8(digits).expect("digits are ASCII"))
}

/// Fills `text` with the last decimal digits of `value`.
#[inline]
fn write_decimal(text: &mut [u8], mut value: u64) {
    // Only one division in four waits for the one before.
    for four_digits in text.rchunks_mut(4) {
        let mut part = (value % 10_000) as u32;
        value /= 10_000;
        for digit in four_digits.iter_mut().rev() {
            *digit = b'0' + (part % 10) as u8;
            part /= 10;
        }
    }
}

impl<W: Word, const C: usize> fmt::Display for LargeWord<W, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let group_len = group_len::<W>(10);
        let divisor = Divisor::new(W::truncate(10_u64.pow(group_len)));
        // A word has less than a third of a digit for each bit, and the last group adds its zeros.
        let mut room = [[b'0'; DIGITS_PER_WORD / 2]; C];
        let text = room.as_flattened_mut();

        let (mut rest, mut start) = (self.0, text.len());
        let mut len = rows::in_use(&rest).len();
        while len > 0 {
            let group = divisor.divide(&mut rest[..len]);
            start -= group_len as usize;
            write_decimal(&mut text[start..][..group_len as usize], group.low_u64());
            len = rows::in_use(&rest[..len]).len();
        }
        let zeros = text[start..].iter().take_while(|&&digit| digit == b'0').count();
        // Zero has one digit too.
        pad(f, "", &text[(start + zeros).min(text.len() - 1)..])
    }
}

/// It prints the number in decimal, or in hex for `{:x?}` and `{:X?}`.
impl<W: Word, const C: usize> fmt::Debug for LargeWord<W, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LOWER_HEX: u32 = 1 << 4;
        const UPPER_HEX: u32 = 1 << 5;
        #[allow(deprecated, reason = "no other stable method tells of these two flags")]
        match f.flags() & (LOWER_HEX | UPPER_HEX) {
            LOWER_HEX => fmt::LowerHex::fmt(self, f),
            UPPER_HEX => fmt::UpperHex::fmt(self, f),
            _ => fmt::Display::fmt(self, f),
        }
    }
}

impl<W: Word, const C: usize> fmt::Binary for LargeWord<W, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print_bits(f, "0b", &LOWER_DIGITS[..2])
    }
}

impl<W: Word, const C: usize> fmt::LowerHex for LargeWord<W, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print_bits(f, "0x", LOWER_DIGITS)
    }
}

impl<W: Word, const C: usize> fmt::UpperHex for LargeWord<W, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.print_bits(f, "0x", UPPER_DIGITS)
    }
}

/// Reads decimal, as [`from_str_radix`](Self::from_str_radix) does.
impl<W: Word, const C: usize> FromStr for LargeWord<W, C> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_str_radix(text, 10)
    }
}
