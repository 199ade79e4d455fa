//! The words of one tree, as a store for the engine.

use core::ops::{Deref, DerefMut};

use lightpath::{CellId, Color, Store, StoreMut};
use wordram::Word as _;

use super::geometry::HISTORY_WORDS;
use super::ram::{Ram, RamMut};

/// Consecutive cells of `C` words. A history takes the last 16 words of a cell, or all it has.
#[derive(Debug)]
pub(super) struct Segment<P, const C: usize> {
    ram: P,
    root: Color,
    /// Where cell 0 belongs.
    start: usize,
    /// Where cell 0 is.
    first: usize,
    /// Whether a value was moved to cell 0, over its free space.
    pub(super) first_overwritten: bool,
}

impl<R: Ram + ?Sized, P: Deref<Target = R>, const C: usize> Segment<P, C> {
    const FREE_WORDS: usize = C.saturating_sub(HISTORY_WORDS);

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(ram: P, root: Color, start: usize, first: usize) -> Self {
        Self { ram, root, start, first, first_overwritten: false }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn address(&self, cell: CellId) -> usize {
        if cell.0 == 0 { self.first } else { self.start + cell.0 * C }
    }

    /// The words of a cell that hold 64 bits of its history, each with its place among those bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn parts(index: usize) -> impl Iterator<Item = (usize, usize)> {
        let bits = R::Word::BITS as usize;
        let count = C.min(64 / bits);
        (0..count).map(move |part| (Self::FREE_WORDS + index * count + part, part * bits))
    }
}

impl<R: Ram + ?Sized, P: Deref<Target = R>, const C: usize> Store for Segment<P, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn root(&self) -> Color {
        self.root
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn history_word(&self, cell: CellId, index: usize) -> u64 {
        let address = self.address(cell);
        // A `sum` here is not always inlined.
        let mut word = 0;
        for (part, shift) in Self::parts(index) {
            word |= self.ram.load(address + part).low_u64() << shift;
        }
        word
    }
}

impl<R: RamMut + ?Sized, P: DerefMut<Target = R>, const C: usize> StoreMut for Segment<P, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_root(&mut self, color: Color) {
        self.root = color;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_history_word(&mut self, cell: CellId, index: usize, word: u64) {
        let address = self.address(cell);
        for (part, shift) in Self::parts(index) {
            self.ram.store(address + part, R::Word::truncate(word >> shift));
        }
    }

    fn move_value(&mut self, from: CellId, to: CellId) {
        let (value, address) = (self.ram.load_large::<C>(self.address(from)), self.address(to));
        self.ram.store_large(address, value);
        self.first_overwritten |= to.0 == 0;
    }
}
