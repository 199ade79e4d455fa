//! Everything that follows from n, t and w.

use core::marker::PhantomData;

use lightpath::Uniform;

use super::Word;
use super::ram::{Ram, RamMut};
use crate::Error;

/// The words of a large word that can hold a history: the paper's c.
pub(super) const HISTORY_WORDS: usize = 16;
/// The words of a large word: the paper's c′. The first six are its free space.
pub(super) const LARGE: usize = HISTORY_WORDS + 6;
/// The words that hold n and t, at the start of the memory.
pub(super) const PARAMETER_WORDS: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Geometry<W> {
    pub(super) n: usize,
    /// At most w.
    pub(super) t: u32,
    degree_log2: u32,
    /// t, or less if that covers all the large words.
    height: u32,
    /// The paper's N.
    pub(super) trees: usize,
    word: PhantomData<W>,
}

impl<W: Word> Geometry<W> {
    pub(super) fn new(n: usize, t: usize) -> Result<Self, Error> {
        let most = usize::try_from(W::MAX.low_u64()).unwrap_or(usize::MAX);
        if n > most {
            return Err(Error::TooManyWords { n, most });
        }
        if t == 0 {
            return Err(Error::ZeroT);
        }
        let t = t.min(W::BITS as usize) as u32;
        // The greatest power of two d with 2dt <= cw.
        let degree_log2 = (HISTORY_WORDS as u32 * W::BITS / (2 * t)).ilog2();
        let large_words = n / LARGE;
        let height = large_words.next_power_of_two().ilog2().div_ceil(degree_log2).clamp(1, t);
        let trees = (large_words as u128).div_ceil(1 << (degree_log2 * height)) as usize;
        Ok(Self { n, t, degree_log2, height, trees, word: PhantomData })
    }

    pub(super) fn load(ram: &(impl Ram<Word = W> + ?Sized)) -> Self {
        Self::new(ram.load_number(0), ram.load_number(1)).expect("damaged memory: t is zero")
    }

    pub(super) fn store(&self, ram: &mut (impl RamMut + ?Sized)) {
        ram.store_number(0, self.n);
        ram.store_number(1, self.t as usize);
    }

    pub(super) fn has_few_roots(&self) -> bool {
        self.trees < 2 * W::BITS as usize
    }

    /// The entries that lie in large words. The leftover ones follow, and are always plain.
    pub(super) fn covered(&self) -> usize {
        self.n - self.n % LARGE
    }

    fn leaves_per_tree(&self) -> usize {
        1_usize.checked_shl(self.degree_log2 * self.height).expect("damaged memory: n is too great")
    }

    /// The first entry of a leaf.
    pub(super) fn first_entry(&self, Place { tree, leaf }: Place) -> usize {
        (tree * self.leaves_per_tree() + leaf) * LARGE
    }

    /// The leaf with the entry at `index`; `None` for a leftover word.
    pub(super) fn place(&self, index: usize) -> Option<Place> {
        let (large_word, span) = (index / LARGE, self.leaves_per_tree());
        (index < self.covered()).then(|| Place { tree: large_word / span, leaf: large_word % span })
    }

    pub(super) fn shape(&self, tree: usize) -> Uniform {
        assert!(tree < self.trees, "damaged memory: there is no tree {tree}");
        let span = self.leaves_per_tree();
        Uniform::new(1 << self.degree_log2, self.height, span.min(self.n / LARGE - tree * span))
    }
}

/// A large word's place in the forest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) tree: usize,
    pub(super) leaf: usize,
}
