//! The highest and lowest set bit in a fixed number of plain word-RAM operations.
//!
//! This is the bit-search lemma that Hagerup and Kammer build on, by the method of Fredman and
//! Willard. The word is cut into about √w fields of about √w bits. One search finds the highest
//! nonzero field and a second one the highest bit in it; each compares all candidates at once.
//!
//! It shows that the model needs no special instruction. [`Word::highest_bit`] is faster.

use crate::Word;

/// The position of the highest set bit; `None` for zero. O(1).
///
/// ```
/// assert_eq!(wordram::plain::highest_bit(1_u128 << 100 | 1), Some(100));
/// ```
pub fn highest_bit<W: Word>(word: W) -> Option<u32> {
    if word == W::ZERO {
        return None;
    }
    let fields = Fields::<W>::new();
    let field = fields.bit_length(fields.gather(fields.nonzero(word))) - 1;
    let offset = field * fields.width;
    Some(offset + fields.bit_length(word.shift_right(offset)) - 1)
}

/// The position of the lowest set bit; `None` for zero. O(1).
///
/// ```
/// assert_eq!(wordram::plain::lowest_bit(0b1011_0000_u8), Some(4));
/// ```
pub fn lowest_bit<W: Word>(word: W) -> Option<u32> {
    highest_bit(word & W::ZERO.wrapping_sub(word))
}

/// A word cut into `count` fields of `width` bits, where `width` is `count` or twice that.
struct Fields<W> {
    width: u32,
    count: u32,
    /// The lowest bit of every field.
    lows: W,
}

impl<W: Word> Fields<W> {
    fn new() -> Self {
        // The model's one extra instruction loads a number near √w.
        let width = const { 1 << W::BITS.ilog2().div_ceil(2) };
        let count = W::BITS / width;
        Self { width, count, lows: W::repeat(W::ONE, width, count) }
    }

    /// One in every field that is not zero in `word`, and zero in the others.
    fn nonzero(&self, word: W) -> W {
        let tops = self.lows.shift_left(self.width - 1);
        let carries = (word & !tops).wrapping_add(!tops);
        ((carries | word) & tops).shift_right(self.width - 1)
    }

    /// Moves the flag of field i to bit i. No two partial products meet, so nothing carries.
    fn gather(&self, flags: W) -> W {
        let spread = W::repeat(W::ONE, self.width - 1, self.count).shift_left(self.width - 1);
        flags.wrapping_mul(spread).shift_right(W::BITS - self.count)
    }

    /// The bit length of a number that fits in one field: how many powers of two it reaches.
    fn bit_length(&self, small: W) -> u32 {
        self.powers_reached(small) + self.powers_reached(small.shift_right(self.count))
    }

    /// How many of the first `count` powers of two are at most `small`.
    fn powers_reached(&self, small: W) -> u32 {
        let last = (self.count - 1) * (self.width + 1);
        let diagonal = W::repeat(W::ONE, self.width + 1, self.count - 1) | W::ONE.shift_left(last);
        // Field i keeps its bits from the i-th upward.
        let staircase = self.lows.shift_left(self.width).wrapping_sub(diagonal);
        let flags = self.nonzero(small.wrapping_mul(self.lows) & staircase);
        flags.wrapping_mul(self.lows).shift_right(W::BITS - self.width).low_u64() as u32
    }
}
