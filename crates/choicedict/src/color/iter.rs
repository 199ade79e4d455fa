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
        // An absent block is all color 0, and is on no list.
        let absent = if color == 0 { self.words.next_absent(from) } else { None };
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

impl Colored<'_> {
    /// Takes the next word in hand.
    #[inline]
    fn advance(&mut self) -> Option<()> {
        if self.words.is_empty() {
            self.next_word = self.dict.next_block(self.color, self.next_word)?;
            self.words = self.dict.block_words(self.next_word);
        }
        let word = *self.words.split_off_first()?;
        self.found = self.dict.fields.matches(self.next_word, word, self.color);
        self.next_word += 1;
        Some(())
    }
}

impl Iterator for Colored<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.left = self.left.checked_sub(1)?;
        while self.found == 0 {
            self.advance()?;
        }
        let bit = self.found.trailing_zeros();
        self.found &= self.found - 1;
        Some(self.dict.fields.element(self.next_word - 1, bit))
    }

    /// It passes a word at a time.
    fn nth(&mut self, mut skipped: usize) -> Option<usize> {
        self.left = self.left.saturating_sub(skipped);
        if self.left == 0 {
            return None;
        }
        while let Some(rest) = skipped.checked_sub(self.found.count_ones() as usize) {
            skipped = rest;
            self.advance()?;
        }
        for _ in 0..skipped {
            self.found &= self.found - 1;
        }
        self.next()
    }

    fn last(mut self) -> Option<usize> {
        self.nth(self.left.checked_sub(1)?)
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
