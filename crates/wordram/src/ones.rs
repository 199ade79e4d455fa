//! Iteration over set bits.

use core::iter::FusedIterator;

use crate::Word;

/// The positions of the set bits of `words`, ascending. O(1) for each word and each position.
///
/// ```
/// assert!(wordram::ones(&[0b101_u8, 0b10]).eq([0, 2, 9]));
/// ```
#[inline]
pub fn ones<W: Word>(words: &[W]) -> Ones<'_, W> {
    Ones { rest: words.iter(), word: W::ZERO, end: 0 }
}

/// The iterator that [`ones`] returns.
#[derive(Clone, Debug, Default)]
pub struct Ones<'a, W> {
    rest: core::slice::Iter<'a, W>,
    /// The bits of the current word that are still to come.
    word: W,
    /// The position just past the current word.
    end: usize,
}

impl<W: Word> Iterator for Ones<'_, W> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        loop {
            if let Some(bit) = self.word.lowest_bit() {
                self.word = self.word & self.word.wrapping_sub(W::ONE);
                return Some(self.end - (W::BITS - bit) as usize);
            }
            self.word = *self.rest.next()?;
            self.end += W::BITS as usize;
        }
    }
}

impl<W: Word> FusedIterator for Ones<'_, W> {}
