//! Every access to memory goes through these traits, so that tests can count them.

use core::ops::Range;

use lazyblocks::memory::prefetch;
use wordram::{LargeWord, Word as _};

use super::Word;

pub(super) trait Ram {
    type Word: Word;

    /// The `len` words from `address` on, with one check of bounds. Each counts as loaded.
    fn words(&self, address: usize, len: usize) -> &[Self::Word];

    fn load(&self, address: usize) -> Self::Word;

    /// Hints that the word at `address`, which may be any, is needed soon.
    fn prefetch(&self, _address: usize) {}

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn view<const C: usize>(&self, address: usize) -> &[Self::Word; C] {
        self.words(address, C).try_into().expect("the lengths agree")
    }

    /// A count or an index. One too great for `usize` saturates, and so is out of bounds.
    #[inline]
    fn load_number(&self, address: usize) -> usize {
        usize::try_from(self.load(address).low_u64()).unwrap_or(usize::MAX)
    }

    #[inline]
    fn load_large<const C: usize>(&self, address: usize) -> LargeWord<Self::Word, C> {
        LargeWord::from_words(*self.view(address))
    }
}

pub(super) trait RamMut: Ram {
    /// The `part` of the `C` words from `address` on. Each word of the part counts as stored.
    ///
    /// All parts of one cell have the same check of bounds, so the compiler makes it once.
    fn part_mut<const C: usize>(&mut self, address: usize, part: Range<usize>)
    -> &mut [Self::Word];

    fn store(&mut self, address: usize, word: Self::Word);

    #[inline]
    fn store_number(&mut self, address: usize, number: usize) {
        self.store(address, Self::Word::truncate(number as u64));
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn zero<const C: usize>(&mut self, address: usize) {
        self.part_mut::<C>(address, 0..C).fill(Self::Word::ZERO);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store_large<const C: usize>(&mut self, address: usize, large: LargeWord<Self::Word, C>) {
        self.part_mut::<C>(address, 0..C).copy_from_slice(large.words());
    }
}

impl<W: Word> Ram for [W] {
    type Word = W;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn words(&self, address: usize, len: usize) -> &[W] {
        &self[address..address + len]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(&self, address: usize) -> W {
        self[address]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn prefetch(&self, address: usize) {
        prefetch(self.as_ptr().wrapping_add(address));
    }
}

impl<W: Word> RamMut for [W] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part_mut<const C: usize>(&mut self, address: usize, part: Range<usize>) -> &mut [W] {
        &mut self[address..address + C][part]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(&mut self, address: usize, word: W) {
        self[address] = word;
    }
}
