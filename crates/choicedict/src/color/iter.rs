//! Listing the elements of one color.

use core::fmt;
use core::iter::FusedIterator;

use lazyblocks::blocks::{Block, End, Stretch};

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
    #[inline]
    #[track_caller]
    pub fn iter(&self, color: u8) -> Colored<'_> {
        Colored {
            dict: self,
            color,
            left: self.count(color),
            found: 0,
            found_from: 0,
            next_word: 0,
            words: &[],
        }
    }

    /// The first block from the word `from` on in which `color` occurs.
    fn next_block(&self, color: u8, from: usize) -> Option<Block<'_, u64>> {
        let (first, end) = (self.listing(color, 0), self.listing(color, self.blocks()));
        let listing = self.lists.0.nearest(first + from / BLOCK_WORDS, End::Front);
        let listed = listing.filter(|&it| it < end).map(|it| (it - first) * BLOCK_WORDS);
        // An absent block is all color 0, and is on no list.
        let may_be_absent = color == 0 && listed != Some(from);
        let absent = if may_be_absent { self.words.next_absent(from) } else { None };
        let start = listed.into_iter().chain(absent).min()?;
        let len = BLOCK_WORDS.min(self.words.len() - start);
        let entries = match self.words.stretch(start) {
            Stretch::Present(words) => &words[..len],
            Stretch::Absent(_) => &[0; BLOCK_WORDS][..len],
        };
        Some(Block { start, entries })
    }
}

/// The iterator that [`ColorDict::iter`] returns.
#[derive(Clone)]
pub struct Colored<'a> {
    dict: &'a ColorDict,
    color: u8,
    /// It also keeps the walk from the fields after the last element.
    left: usize,
    /// The fields that are still to be listed in the word before `next_word`.
    found: u64,
    /// The first element of that word.
    found_from: usize,
    next_word: usize,
    /// The rest of the current block.
    words: &'a [u64],
}

impl Colored<'_> {
    /// Takes the next word in hand.
    #[inline]
    fn advance(&mut self) -> Option<()> {
        if self.words.is_empty() {
            let block = self.dict.next_block(self.color, self.next_word)?;
            self.next_word = block.start;
            self.words = block.entries;
        }
        let word = *self.words.split_off_first()?;
        self.found = self.dict.fields.matches(word, self.color);
        self.found_from = self.dict.fields.element(self.next_word, 0);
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
        Some(self.found_from + self.dict.fields.element(0, bit))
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
