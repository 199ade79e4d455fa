//! The many-roots representation: words of root bits under the folklore method.
//!
//! After n and t come the counter, the table of codes, its inverse, and the root words by code.

use core::ops::{Deref, DerefMut};

use folklore::{Code, Tables, TablesMut};
use lightpath::Color;
use wordram::Word as _;

use super::Word;
use super::geometry::{Geometry, PARAMETER_WORDS};
use super::ram::{Ram, RamMut};
use super::root_bits::{RootBits, RootCode, per_word};

const COUNTER: usize = PARAMETER_WORDS;
const CODES: usize = COUNTER + 1;

/// The paper's M: how many words the root bits take.
#[inline]
fn root_words<W: Word, const T: u32>(geometry: Geometry<W, T>) -> usize {
    geometry.trees().div_ceil(per_word::<W>())
}

/// The words before the data.
#[inline]
pub(super) fn header_words<W: Word, const T: u32>(geometry: Geometry<W, T>) -> usize {
    CODES + 3 * root_words(geometry)
}

pub(super) struct ManyRoots<P> {
    ram: P,
    root_words: usize,
}

impl<R: Ram + ?Sized, P: Deref<Target = R>> ManyRoots<P> {
    const PER_WORD: usize = per_word::<R::Word>();

    #[inline]
    pub(super) fn new<const T: u32>(ram: P, geometry: Geometry<R::Word, T>) -> Self {
        Self { ram, root_words: root_words(geometry) }
    }

    #[inline]
    fn owner_address(&self, code: Code) -> usize {
        assert!(code.0 < self.root_words, "damaged memory: too many codes");
        CODES + self.root_words + code.0
    }

    #[inline]
    fn bits_address(&self, code: Code) -> usize {
        self.owner_address(code) + self.root_words
    }

    #[inline]
    fn bits(&self, code: Code) -> [R::Word; 1] {
        [self.ram.load(self.bits_address(code))]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn root_code(&self, tree: usize) -> RootCode {
        let code = self.code(tree / Self::PER_WORD);
        code.map_or(RootCode::WHITE, |code| self.bits(code).code(tree % Self::PER_WORD))
    }

    /// The next tree that is not white. `cursor` counts root slots in the order of their codes.
    pub(super) fn next_nonwhite(&self, cursor: &mut usize) -> Option<usize> {
        loop {
            let code = Some(Code(*cursor / Self::PER_WORD)).filter(|code| code.0 < self.count())?;
            let slot = self.bits(code).next_nonwhite(*cursor % Self::PER_WORD);
            *cursor = code.0 * Self::PER_WORD + slot.map_or(Self::PER_WORD, |slot| slot + 1);
            if let Some(slot) = slot {
                return Some(self.owner(code) * Self::PER_WORD + slot);
            }
        }
    }
}

impl<R: RamMut + ?Sized, P: DerefMut<Target = R>> ManyRoots<P> {
    #[inline]
    pub(super) fn set_color(&mut self, tree: usize, color: Color) {
        let word = tree / Self::PER_WORD;
        let (code, mut bits) = match self.code(word) {
            Some(code) => (code, self.bits(code)),
            None => (self.assign(word), [R::Word::ZERO]),
        };
        bits.set_color(tree % Self::PER_WORD, color);
        let address = self.bits_address(code);
        self.ram.store(address, bits[0]);
    }
}

impl<R: Ram + ?Sized, P: Deref<Target = R>> Tables for ManyRoots<P> {
    #[inline]
    fn count(&self) -> usize {
        self.ram.load_number(COUNTER)
    }

    #[inline]
    fn claimed_code(&self, index: usize) -> Code {
        Code(self.ram.load_number(CODES + index))
    }

    #[inline]
    fn owner(&self, code: Code) -> usize {
        self.ram.load_number(self.owner_address(code))
    }
}

impl<R: RamMut + ?Sized, P: DerefMut<Target = R>> TablesMut for ManyRoots<P> {
    #[inline]
    fn set_count(&mut self, count: usize) {
        self.ram.store_number(COUNTER, count);
    }

    #[inline]
    fn link(&mut self, index: usize, code: Code) {
        let address = self.owner_address(code);
        self.ram.store_number(CODES + index, code.0);
        self.ram.store_number(address, index);
    }
}
