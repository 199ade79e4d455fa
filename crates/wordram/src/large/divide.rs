//! Long division by whole words: Algorithm D of Knuth, The Art of Computer Programming, 4.3.1.
//!
//! Each step divides two words by one. It does so by a reciprocal, after Möller and Granlund,
//! "Improved division by invariant integers" (2011), so the processor divides just once.

use super::{LargeWord, rows};
use crate::Word;
use crate::double::Double;

/// A word to divide by many times.
#[derive(Clone, Copy)]
pub(super) struct Divisor<W> {
    /// The word, shifted left until its top bit is set.
    shifted: W,
    shift: u32,
    /// (2^2w - 1) / `shifted`, which is at least 2^w, without that top bit.
    reciprocal: W,
}

/// A word of the quotient, and what is left.
#[derive(Clone, Copy)]
struct Step<W> {
    quotient: W,
    remainder: W,
}

/// How far a word that is not zero must go left for its top bit to be set.
#[inline]
fn headroom<W: Word>(word: W) -> u32 {
    word.highest_bit().map_or(0, |highest| W::BITS - 1 - highest)
}

impl<W: Word> Divisor<W> {
    /// The `word` must not be zero.
    #[inline]
    pub(super) fn new(word: W) -> Self {
        let shift = headroom(word);
        let shifted = word.shift_left(shift);
        let reciprocal = W::double_quotient(Double { high: !shifted, low: W::MAX }, shifted);
        Self { shifted, shift, reciprocal }
    }

    /// Divides by `shifted`, which is above the `high` word.
    #[inline]
    fn step(self, Double { high, low }: Double<W>) -> Step<W> {
        let estimate = W::double_product(high, self.reciprocal, [low, W::ZERO]);
        let mut quotient = estimate.high.wrapping_add(high).wrapping_add(W::ONE);
        let mut remainder = low.wrapping_sub(quotient.wrapping_mul(self.shifted));
        // It is often one too large, which no branch predictor could foresee.
        let excess = W::ZERO.wrapping_sub(rows::bit(remainder > estimate.low));
        quotient = quotient.wrapping_add(excess);
        remainder = remainder.wrapping_add(excess & self.shifted);
        if remainder >= self.shifted {
            rarely();
            quotient = quotient.wrapping_add(W::ONE);
            remainder = remainder.wrapping_sub(self.shifted);
        }
        Step { quotient, remainder }
    }

    /// Replaces `row` by its quotient, and returns the remainder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn divide(self, row: &mut [W]) -> W {
        // The remainder is kept shifted, and each word is shifted as it joins.
        let mut remainder = W::ZERO;
        for word in row.iter_mut().rev() {
            let high = remainder | word.shift_right(W::BITS - self.shift);
            Step { quotient: *word, remainder } =
                self.step(Double { high, low: word.shift_left(self.shift) });
        }
        remainder.shift_right(self.shift)
    }

    /// The next word of a quotient, or seldom up to two more, from the top three words of what is
    /// left. This is the top word of the long divisor, and `second` is the one below.
    #[inline]
    fn estimate(self, second: W, top: Double<W>, third: W) -> W {
        if top.high >= self.shifted {
            rarely();
            return W::MAX;
        }
        let Step { quotient, remainder } = self.step(top);
        let Double { high, low } = W::double_product(quotient, second, [W::ZERO; 2]);
        let is_too_large = (high > remainder) | ((high == remainder) & (low > third));
        quotient.wrapping_sub(rows::bit(is_too_large))
    }
}

impl<W: Word, const C: usize> LargeWord<W, C> {
    /// The quotient and the remainder; `None` if `divisor` is zero.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn checked_div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        let (mut quotient, mut remainder) = (Self::ZERO, Self::ZERO);
        let dividend = rows::in_use(&self.0);
        match rows::in_use(&divisor.0) {
            [] => return None,
            divisor if divisor.len() > dividend.len() => remainder = *self,
            &[word] => {
                quotient = *self;
                remainder.0[0] = Divisor::new(word).divide(&mut quotient.0[..dividend.len()]);
            }
            divisor => Self::divide_long(dividend, divisor, &mut quotient, &mut remainder),
        }
        Some((quotient, remainder))
    }

    /// The `divisor` has at least two words, no zero on top, and no more words than the `dividend`.
    /// Both results start as zero.
    fn divide_long(dividend: &[W], divisor: &[W], quotient: &mut Self, remainder: &mut Self) {
        let len = divisor.len();
        // Estimates are close only if the divisor's top bit is set. Shifting both keeps the quotient.
        let shift = headroom(divisor[len - 1]);
        let (mut shifted, mut rest) = ([W::ZERO; C], [W::ZERO; C]);
        rows::shift_left(&mut shifted, divisor, shift);
        rows::shift_left(&mut rest, dividend, shift);
        let mut overhang = dividend[dividend.len() - 1].shift_right(W::BITS - shift);
        let divisor = &shifted[..len];
        let top_word = Divisor::new(divisor[len - 1]);

        for place in (0..=dividend.len() - len).rev() {
            // What is left has one word more than the window, which is the overhang.
            let window = &mut rest[place..][..len];
            let top = Double { high: overhang, low: window[len - 1] };
            let mut word = top_word.estimate(divisor[len - 2], top, window[len - 2]);
            let mut borrow = rows::subtract_multiple(window, divisor, word);
            while borrow > overhang {
                rarely();
                word = word.wrapping_sub(W::ONE);
                borrow = borrow.wrapping_sub(rows::bit(rows::add(window, divisor)));
            }
            quotient.0[place] = word;
            overhang = window[len - 1];
        }
        rows::shift_right(&mut remainder.0[..len], &rest[..len], shift);
    }
}

/// Has the compiler lay out the branch with this call as one that is seldom taken.
#[cold]
#[inline(always)]
fn rarely() {}
