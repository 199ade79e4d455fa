//! The few-roots representation: a header that hides in the free space of the first large word.
//!
//! That large word must never hold data, so it is kept interchanged with the first large word of
//! the first nonblack tree, which holds a history or nothing.

use core::hint::select_unpredictable;

use lightpath::Color;

use super::Word;
use super::geometry::{Geometry, LARGE, PARAMETER_WORDS, Place};
use super::ram::{Ram, RamMut};
use super::root_bits::RootBits;

/// The header's root bits, in hand, because a recoloring may overwrite the header for a moment.
#[derive(Clone, Copy)]
pub(super) struct FewRoots<W> {
    pub(super) bits: RootBits<W, 4>,
    /// Where the first large word of the first nonblack tree belongs.
    partner: usize,
}

impl<W: Word> FewRoots<W> {
    pub(super) const WHITE: Self = Self { bits: RootBits::WHITE, partner: 0 };

    #[inline]
    pub(super) fn load(ram: &(impl Ram<Word = W> + ?Sized), geometry: &Geometry<W>) -> Self {
        let bits = RootBits(ram.load_large(PARAMETER_WORDS));
        Self {
            bits,
            partner: partner(&bits, geometry).expect("damaged memory: every root is black"),
        }
    }

    #[inline]
    pub(super) fn store(&self, ram: &mut (impl RamMut<Word = W> + ?Sized), geometry: &Geometry<W>) {
        geometry.store(ram);
        ram.store_large(PARAMETER_WORDS, self.bits.0);
    }

    /// Where the large word that belongs at `address` is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn interchanged(&self, address: usize) -> usize {
        // Trees are hit in no order that a branch could learn.
        address ^ select_unpredictable((address == 0) | (address == self.partner), self.partner, 0)
    }

    /// Ends a recoloring of `tree`, and returns the flag.
    #[inline]
    pub(super) fn finish(
        &mut self,
        ram: &mut (impl RamMut<Word = W> + ?Sized),
        geometry: &Geometry<W>,
        tree: usize,
        color: Color,
    ) -> bool {
        self.bits.set(tree, color);
        if color == Color::Black && !self.find_partner(ram, geometry) {
            return false;
        }
        self.store(ram, geometry);
        true
    }

    /// Says whether a tree is left that is not black.
    #[cold]
    fn find_partner(
        &mut self,
        ram: &mut (impl RamMut<Word = W> + ?Sized),
        geometry: &Geometry<W>,
    ) -> bool {
        let (old, new) = (Some(self.partner), partner(&self.bits, geometry));
        if new != old {
            // Undo one interchange and make the next: together, the paper's cyclic shift.
            for partner in [old, new].into_iter().flatten() {
                let (first, other) = (ram.load_large::<LARGE>(0), ram.load_large::<LARGE>(partner));
                ram.store_large(0, other);
                ram.store_large(partner, first);
            }
        }
        new.inspect(|&partner| self.partner = partner).is_some()
    }
}

/// `None` if all trees are black.
#[inline]
fn partner<W: Word>(bits: &RootBits<W, 4>, geometry: &Geometry<W>) -> Option<usize> {
    let tree = bits.first_nonblack().filter(|&tree| tree < geometry.trees)?;
    Some(geometry.first_entry::<false>(Place { tree, leaf: 0 }))
}
