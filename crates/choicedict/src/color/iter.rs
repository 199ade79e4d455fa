//! Listing the elements of one color.

use core::fmt;
use core::iter::FusedIterator;

use super::ColorDict;
use super::fields::BLOCK_WORDS;

impl ColorDict {
    /// The elements of that `color`, ascending. O(log n) for each block of 128 to 512 elements in
    /// which it occurs, and O(1) for each element.
    ///
    /// # Panics
    /// If `color` is out of range.
    ///
    /// ```
    /// let mut dict = choicedict::ColorDict::new(4, 3);
    /// dict.set_color(1, 2);
    /// assert!(dict.iter(0).eq([0, 2, 3]) && dict.iter(2).eq([1]));
    /// ```
    #[track_caller]
    pub fn iter(&self, color: u8) -> Colored<'_> {
        Colored { dict: self, color, left: self.count(color), found: 0, next_word: 0, words: &[] }
    }

    /// The first word of the first block from the word `from` on in which `color` occurs.
    fn next_block(&self, color: u8, from: usize) -> Option<usize> {
        let listed = self.class(color).blocks.range(from / BLOCK_WORDS..).next();
        let absent = (color == 0).then(|| self.words.next_absent(from)).flatten();
        listed.map(|block| block * BLOCK_WORDS).into_iter().chain(absent).min()
    }
}

/// The iterator that [`ColorDict::iter`] returns.
#[derive(Clone)]
pub struct Colored<'a> {
    dict: &'a ColorDict,
    color: u8,
    left: usize,
    /// The fields that are still to be listed in the word before `next_word`.
    found: u64,
    next_word: usize,
    /// The rest of the current block.
    words: &'a [u64],
}

impl Iterator for Colored<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.left = self.left.checked_sub(1)?;
        let fields = self.dict.fields;
        while self.found == 0 {
            if self.words.is_empty() {
                self.next_word = self.dict.next_block(self.color, self.next_word)?;
                self.words = self.dict.block_words(self.next_word);
            }
            self.found = fields.matches(self.next_word, *self.words.split_off_first()?, self.color);
            self.next_word += 1;
        }
        let bit = self.found.trailing_zeros();
        self.found &= self.found - 1;
        Some(fields.element(self.next_word - 1, bit))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }

    fn count(self) -> usize {
        self.left
    }
}

impl ExactSizeIterator for Colored<'_> {}
impl FusedIterator for Colored<'_> {}

impl fmt::Debug for Colored<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Colored").field("color", &self.color).field("left", &self.left).finish()
    }
}
