//! The few-roots representation: a header that hides in the free space of the first large word.
//!
//! That large word must never hold data, so it is kept interchanged with the first large word of
//! the first nonblack tree, which holds a history or nothing.

use lightpath::Color;

use super::Word;
use super::geometry::{Geometry, LARGE, PARAMETER_WORDS, Place};
use super::ram::{Ram, RamMut};
use super::root_bits::RootBits;

/// The header's root bits, in hand, because a recoloring may overwrite the header for a moment.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FewRoots<W: Word> {
    pub(super) bits: RootBits<W, 4>,
}

impl<W: Word> FewRoots<W> {
    pub(super) fn load(ram: &(impl Ram<Word = W> + ?Sized)) -> Self {
        Self { bits: RootBits(ram.load_large(PARAMETER_WORDS)) }
    }

    pub(super) fn store(&self, ram: &mut (impl RamMut<Word = W> + ?Sized), geometry: &Geometry<W>) {
        geometry.store(ram);
        ram.store_large(PARAMETER_WORDS, self.bits.0);
    }

    /// Where the first large word of the first nonblack tree belongs; `None` if all are black.
    fn partner(&self, geometry: &Geometry<W>) -> Option<usize> {
        let tree = self.bits.first_nonblack().filter(|&tree| tree < geometry.trees)?;
        Some(geometry.first_entry(Place { tree, leaf: 0 }))
    }

    /// Where the large word that belongs at `address` is.
    pub(super) fn interchanged(&self, geometry: &Geometry<W>, address: usize) -> usize {
        let partner = self.partner(geometry).expect("damaged memory: every root is black");
        match address {
            0 => partner,
            _ if address == partner => 0,
            _ => address,
        }
    }

    /// Ends a recoloring of `tree`, and returns the flag.
    pub(super) fn finish(
        mut self,
        ram: &mut (impl RamMut<Word = W> + ?Sized),
        geometry: &Geometry<W>,
        tree: usize,
        color: Color,
    ) -> bool {
        let old = self.partner(geometry);
        self.bits.set(tree, color);
        let new = self.partner(geometry);
        if new != old {
            // Undo one interchange and make the next: together, the paper's cyclic shift.
            for partner in [old, new].into_iter().flatten() {
                let (first, other) = (ram.load_large::<LARGE>(0), ram.load_large::<LARGE>(partner));
                ram.store_large(0, other);
                ram.store_large(partner, first);
            }
        }
        if new.is_some() {
            self.store(ram, geometry);
        }
        new.is_some()
    }
}
