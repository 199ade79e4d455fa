//! Every access to memory goes through these traits, so that tests can count them.

use core::array::from_fn;

use wordram::{LargeWord, Word as _};

use super::Word;

pub(super) trait Ram {
    type Word: Word;

    fn load(&self, address: usize) -> Self::Word;

    /// A count or an index. One too great for `usize` saturates, and so is out of bounds.
    #[inline]
    fn load_number(&self, address: usize) -> usize {
        usize::try_from(self.load(address).low_u64()).unwrap_or(usize::MAX)
    }

    fn load_large<const C: usize>(&self, address: usize) -> LargeWord<Self::Word, C> {
        LargeWord::from_words(from_fn(|offset| self.load(address + offset)))
    }
}

pub(super) trait RamMut: Ram {
    fn store(&mut self, address: usize, word: Self::Word);

    #[inline]
    fn store_number(&mut self, address: usize, number: usize) {
        self.store(address, Self::Word::truncate(number as u64));
    }

    fn store_large<const C: usize>(&mut self, address: usize, large: LargeWord<Self::Word, C>) {
        (address..).zip(large.words()).for_each(|(address, &word)| self.store(address, word));
    }
}

impl<W: Word> Ram for [W] {
    type Word = W;

    #[inline]
    fn load(&self, address: usize) -> W {
        self[address]
    }

    #[inline]
    fn load_large<const C: usize>(&self, address: usize) -> LargeWord<W, C> {
        let words = &self[address..][..C];
        LargeWord::from_words(from_fn(|offset| words[offset]))
    }
}

impl<W: Word> RamMut for [W] {
    #[inline]
    fn store(&mut self, address: usize, word: W) {
        self[address] = word;
    }

    #[inline]
    fn store_large<const C: usize>(&mut self, address: usize, large: LargeWord<W, C>) {
        self[address..][..C].copy_from_slice(large.words());
    }
}
