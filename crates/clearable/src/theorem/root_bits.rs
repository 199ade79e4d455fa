//! Root colors, packed two bits each.

use lightpath::Color;
use wordram::{Field, LargeWord};

use super::Word;

/// The colors of C·w/2 roots: 0 is white, 1 black and 2 gray.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RootBits<W: Word, const C: usize>(pub(super) LargeWord<W, C>);

impl<W: Word, const C: usize> RootBits<W, C> {
    fn field(slot: usize) -> Field {
        Field::new(2 * slot as u64, 2)
    }

    pub(super) fn get(&self, slot: usize) -> Color {
        match Self::field(slot).read(self.0.words()) {
            0 => Color::White,
            1 => Color::Black,
            2 => Color::Gray,
            _ => panic!("damaged memory: a root has no color"),
        }
    }

    pub(super) fn set(&mut self, slot: usize, color: Color) {
        let code = match color {
            Color::White => 0,
            Color::Black => 1,
            Color::Gray => 2,
        };
        Self::field(slot).write(self.0.words_mut(), code);
    }

    pub(super) fn first_nonblack(&self) -> Option<usize> {
        let black = LargeWord::from_words([W::repeat(W::ONE, 2, W::BITS / 2); C]);
        (!self.0 & black).lowest_bit().map(|bit| bit as usize / 2)
    }

    pub(super) fn next_nonwhite(&self, from: usize) -> Option<usize> {
        (self.0 >> (2 * from as u32)).lowest_bit().map(|bit| from + bit as usize / 2)
    }
}
