//! Iteration over set bits.

use core::iter::FusedIterator;

use crate::Word;

/// The positions of the set bits of `words`, ascending. O(1) for each word and each position.
///
/// Bits whose positions do not fit in a `usize` are not listed.
///
/// ```
/// assert!(wordram::ones(&[0b101_u8, 0b10]).eq([0, 2, 9]));
/// ```
#[inline]
pub fn ones<W: Word>(words: &[W]) -> Ones<'_, W> {
    ones_from(words, 0)
}

/// As [`ones`], but only the positions from `from` on. Skipping the others is O(1).
///
/// ```
/// assert!(wordram::ones_from(&[0b101_u8, 0b10], 1).eq([2, 9]));
/// ```
#[inline]
pub fn ones_from<W: Word>(words: &[W], from: usize) -> Ones<'_, W> {
    let (index, bit) = (from / W::BITS as usize, from % W::BITS as usize);
    let Some([word, rest @ ..]) = words.get(index..) else { return Ones::default() };
    Ones { rest: rest.iter(), word: *word & !W::low_mask(bit as u32), base: from - bit }
}

/// The iterator that [`ones`] and [`ones_from`] return.
#[derive(Clone, Debug, Default)]
pub struct Ones<'a, W> {
    rest: core::slice::Iter<'a, W>,
    /// The bits of the current word that are still to come.
    word: W,
    /// The position of the current word's first bit.
    base: usize,
}

impl<W: Word> Iterator for Ones<'_, W> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        loop {
            if let Some(bit) = self.word.lowest_bit() {
                // Subtracting one clears the lowest set bit, and sets only bits below it.
                self.word = self.word & self.word.wrapping_sub(W::ONE);
                return Some(self.base + bit as usize);
            }
            let base = self.base.checked_add(W::BITS as usize)?;
            self.word = *self.rest.next()?;
            self.base = base;
        }
    }
}

impl<W: Word> FusedIterator for Ones<'_, W> {}
