//! Root colors, packed two bits each.

use lightpath::Color;
use wordram::LargeWord;

use super::Word;

/// The colors of C·w/2 roots: 0 is white, 1 black and 2 gray.
#[derive(Clone, Copy)]
pub(super) struct RootBits<W, const C: usize>(pub(super) LargeWord<W, C>);

impl<W: Word, const C: usize> RootBits<W, C> {
    pub(super) const WHITE: Self = Self(LargeWord::ZERO);

    /// The word with a root's color, and the color's lowest bit in it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(slot: usize) -> (usize, u32) {
        (2 * slot / W::BITS as usize, 2 * slot as u32 % W::BITS)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn get(&self, slot: usize) -> Color {
        let (word, shift) = Self::place(slot);
        let code = self.0.words()[word].shift_right(shift).low_u64();
        // One `match` of all four codes becomes an indirect jump, which is slower.
        if code & 2 == 0 {
            return if code & 1 == 0 { Color::White } else { Color::Black };
        }
        assert!(code & 1 == 0, "damaged memory: a root has no color");
        Color::Gray
    }

    #[inline]
    pub(super) fn set(&mut self, slot: usize, color: Color) {
        let code = u8::from(color);
        let (word, shift) = Self::place(slot);
        let word = &mut self.0.words_mut()[word];
        *word = *word & !W::from(3).shift_left(shift) | W::from(code).shift_left(shift);
    }

    #[inline]
    pub(super) fn first_nonblack(&self) -> Option<usize> {
        let black = LargeWord::from_words([W::repeat(W::ONE, 2, W::BITS / 2); C]);
        (!self.0 & black).lowest_bit().map(|bit| bit as usize / 2)
    }

    pub(super) fn next_nonwhite(&self, from: usize) -> Option<usize> {
        (self.0 >> (2 * from as u32)).lowest_bit().map(|bit| from + bit as usize / 2)
    }
}
