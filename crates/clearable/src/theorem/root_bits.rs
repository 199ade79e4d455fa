//! Root colors, packed two bits each: 0 is white, 1 black and 2 gray.

use lightpath::Color;
use wordram::LargeWord;

use super::Word;

/// The colors in one word.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn per_word<W: Word>() -> usize {
    W::BITS as usize / 2
}

/// The word with a root's color.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn word_of<W: Word>(slot: usize) -> usize {
    slot / per_word::<W>()
}

/// The lowest bit of a root's color in its word.
#[cfg_attr(not(debug_assertions), inline(always))]
fn shift_of<W: Word>(slot: usize) -> u32 {
    2 * (slot % per_word::<W>()) as u32
}

/// The two bits of one root. Testing a bit is quicker than making a [`Color`] of them.
#[derive(Clone, Copy)]
pub(super) struct RootCode(u8);

impl RootCode {
    pub(super) const WHITE: Self = Self(0);

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_black(self) -> bool {
        self.0 & 1 != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_gray(self) -> bool {
        self.0 & 2 != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn color(self) -> Color {
        // One `match` of all four codes becomes an indirect jump, which is slower.
        if !self.is_gray() {
            return if self.is_black() { Color::Black } else { Color::White };
        }
        assert!(!self.is_black(), "damaged memory: a root has no color");
        Color::Gray
    }
}

/// Words of root colors, in the memory or in hand.
pub(super) trait RootBits {
    fn code(&self, slot: usize) -> RootCode;

    fn set_color(&mut self, slot: usize, color: Color);

    fn first_nonblack(&self) -> Option<usize>;

    fn next_nonwhite(&self, from: usize) -> Option<usize>;
}

impl<W: Word, const C: usize> RootBits for [W; C] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn code(&self, slot: usize) -> RootCode {
        // The remainder changes nothing, and is cheaper than a check of bounds.
        let word = self[word_of::<W>(slot) % C];
        RootCode(word.shift_right(shift_of::<W>(slot)).low_u64() as u8 & 3)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_color(&mut self, slot: usize, color: Color) {
        let (word, shift) = (&mut self[word_of::<W>(slot)], shift_of::<W>(slot));
        *word = *word & !W::from(3).shift_left(shift) | W::from(u8::from(color)).shift_left(shift);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn first_nonblack(&self) -> Option<usize> {
        let black = LargeWord::from_words([W::repeat(W::ONE, 2, W::BITS / 2); C]);
        (!LargeWord::from_words(*self) & black).lowest_bit().map(|bit| bit as usize / 2)
    }

    fn next_nonwhite(&self, from: usize) -> Option<usize> {
        let ahead = LargeWord::from_words(*self) >> (2 * from as u32);
        ahead.lowest_bit().map(|bit| from + bit as usize / 2)
    }
}
