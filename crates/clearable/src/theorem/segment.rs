//! The words of one tree, as a store for the engine.

use core::hint::select_unpredictable;
use core::ops::{Deref, DerefMut, Range};

use lightpath::{CellId, Color, Store, StoreMut};
use wordram::Word as _;

use super::geometry::HISTORY_WORDS;
use super::ram::{Ram, RamMut};

/// The addresses of a tree's cell 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    /// Where that cell belongs.
    pub(super) start: usize,
    /// Where it is.
    pub(super) first: usize,
}

/// Consecutive cells of `C` words. A history takes the last 16 words of a cell, or all it has.
#[derive(Debug)]
pub(super) struct Segment<P, const C: usize> {
    ram: P,
    root: Color,
    origin: Origin,
    /// Whether a value was moved to address 0, where few roots have their header.
    pub(super) header_lost: bool,
}

impl<R: Ram + ?Sized, P: Deref<Target = R>, const C: usize> Segment<P, C> {
    const FREE_WORDS: usize = C.saturating_sub(HISTORY_WORDS);

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(ram: P, root: Color, origin: Origin) -> Self {
        Self { ram, root, origin, header_lost: false }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn address(&self, cell: CellId) -> usize {
        select_unpredictable(cell.0 == 0, self.origin.first, self.origin.start + cell.0 * C)
    }

    /// The words of a cell that hold 64 bits of its history, lowest first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn part(index: usize) -> Range<usize> {
        let len = C.min(64 / R::Word::BITS as usize);
        let start = Self::FREE_WORDS + index * len;
        start..start + len
    }
}

impl<R: Ram + ?Sized, P: Deref<Target = R>, const C: usize> Store for Segment<P, C> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn root(&self) -> Color {
        self.root
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn history_word(&self, cell: CellId, index: usize) -> u64 {
        let part = Self::part(index);
        let words = self.ram.words(self.address(cell) + part.start, part.end - part.start);
        // A `sum` here is not always inlined.
        let mut word = 0;
        for (place, short) in words.iter().enumerate() {
            word |= short.low_u64() << (place as u32 * R::Word::BITS);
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
        let words = self.ram.part_mut::<C>(address, Self::part(index));
        for (place, short) in words.iter_mut().enumerate() {
            *short = R::Word::truncate(word >> (place as u32 * R::Word::BITS));
        }
    }

    fn move_value(&mut self, from: CellId, to: CellId) {
        let (value, address) = (self.ram.load_large::<C>(self.address(from)), self.address(to));
        self.ram.store_large(address, value);
        self.header_lost |= address == 0;
    }
}
