//! The words of one tree, as a store for the engine.

use core::ops::{Deref, DerefMut};

use lightpath::{CellId, Color, Store, StoreMut};
use wordram::{Field, Pieces, Word as _};

use super::geometry::HISTORY_WORDS;
use super::ram::{Ram, RamMut};

/// Consecutive cells of `C` words. A history takes the last 16 words of a cell, or all it has.
#[derive(Debug)]
pub(super) struct Segment<P, const C: usize> {
    pub(super) ram: P,
    pub(super) root: Color,
    /// Where cell 0 belongs.
    pub(super) start: usize,
    /// Where cell 0 is.
    pub(super) first: usize,
}

impl<R: Ram + ?Sized, P: Deref<Target = R>, const C: usize> Segment<P, C> {
    const FREE_WORDS: usize = C.saturating_sub(HISTORY_WORDS);

    pub(super) fn address(&self, cell: CellId) -> usize {
        if cell.0 == 0 { self.first } else { self.start + cell.0 * C }
    }

    /// The words of a cell that hold 64 bits of its history.
    fn pieces(index: usize) -> Pieces {
        let bits = R::Word::BITS;
        let offset = Self::FREE_WORDS as u64 * u64::from(bits) + 64 * index as u64;
        Field::new(offset, 64.min(C as u32 * bits)).pieces(bits)
    }
}

impl<R: Ram + ?Sized, P: Deref<Target = R>, const C: usize> Store for Segment<P, C> {
    fn root(&self) -> Color {
        self.root
    }

    #[inline]
    fn history_word(&self, cell: CellId, index: usize) -> u64 {
        let address = self.address(cell);
        Self::pieces(index).map(|piece| piece.extract(self.ram.load(address + piece.word()))).sum()
    }
}

impl<R: RamMut + ?Sized, P: DerefMut<Target = R>, const C: usize> StoreMut for Segment<P, C> {
    fn set_root(&mut self, color: Color) {
        self.root = color;
    }

    #[inline]
    fn set_history_word(&mut self, cell: CellId, index: usize, word: u64) {
        let address = self.address(cell);
        for piece in Self::pieces(index) {
            self.ram.store(address + piece.word(), piece.deposit(R::Word::ZERO, word));
        }
    }

    fn move_value(&mut self, from: CellId, to: CellId) {
        let (value, address) = (self.ram.load_large::<C>(self.address(from)), self.address(to));
        self.ram.store_large(address, value);
    }
}
