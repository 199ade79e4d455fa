//! Everything that follows from n, t and w.

use core::marker::PhantomData;

use lightpath::{Shape, Side, Uniform};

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
    large_words: usize,
    /// The paper's N.
    pub(super) trees: usize,
    word: PhantomData<W>,
}

impl<W: Word> Geometry<W> {
    /// The logarithm of the degree at t = 1.
    const WIDEST_LOG2: u32 = (HISTORY_WORDS as u32 * W::BITS / 2).ilog2();

    #[inline]
    pub(super) fn new(n: usize, t: usize) -> Result<Self, Error> {
        let most = usize::try_from(W::MAX.low_u64()).unwrap_or(usize::MAX);
        if n > most {
            return Err(Error::TooManyWords { n, most });
        }
        if t == 0 {
            return Err(Error::ZeroT);
        }
        let (t, large_words) = (t.min(W::BITS as usize) as u32, n / LARGE);
        // The greatest power of two d with 2dt <= cw.
        let degree_log2 = Self::WIDEST_LOG2 - t.next_power_of_two().ilog2();
        let height = match t {
            1 => 1,
            _ => large_words.next_power_of_two().ilog2().div_ceil(degree_log2).clamp(1, t),
        };
        let last = large_words.checked_sub(1);
        let trees = last.map_or(0, |last| last.unbounded_shr(degree_log2 * height) + 1);
        Ok(Self { n, t, degree_log2, height, large_words, trees, word: PhantomData })
    }

    #[inline]
    pub(super) fn load(ram: &(impl Ram<Word = W> + ?Sized)) -> Self {
        let loaded = Self::new(ram.load_number(0), ram.load_number(1));
        let geometry = loaded.expect("damaged memory: t is zero");
        assert!(geometry.span_log2::<false>() < usize::BITS, "damaged memory: n is too great");
        geometry
    }

    #[inline]
    pub(super) fn store(&self, ram: &mut (impl RamMut + ?Sized)) {
        ram.store_number(0, self.n);
        ram.store_number(1, self.t as usize);
    }

    pub(super) fn degree_and_height(&self) -> (usize, u32) {
        (1 << self.degree_log2, self.height)
    }

    #[inline]
    pub(super) fn has_few_roots(&self) -> bool {
        self.trees < 2 * W::BITS as usize
    }

    /// The entries that lie in large words. The leftover ones follow, and are always plain.
    #[inline]
    pub(super) fn covered(&self) -> usize {
        self.large_words * LARGE
    }

    /// The logarithm of the leaves in a complete tree. Here and below, `FLAT` says that t = 1, which
    /// makes the shifts constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn span_log2<const FLAT: bool>(&self) -> u32 {
        if FLAT { Self::WIDEST_LOG2 } else { self.degree_log2 * self.height }
    }

    /// The first entry of a leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn first_entry<const FLAT: bool>(&self, Place { tree, leaf }: Place) -> usize {
        ((tree << self.span_log2::<FLAT>()) + leaf) * LARGE
    }

    /// The leaf with the entry at `index`; `None` for a leftover word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn place<const FLAT: bool>(&self, index: usize) -> Option<Place> {
        let (large_word, span_log2) = (index / LARGE, self.span_log2::<FLAT>());
        let place = Place { tree: large_word >> span_log2, leaf: large_word % (1 << span_log2) };
        if large_word < self.large_words { Some(place) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shape<const FLAT: bool>(&self, tree: usize) -> TreeShape<W, FLAT> {
        let span_log2 = self.span_log2::<FLAT>();
        let leaves = (self.large_words - (tree << span_log2)).min(1 << span_log2);
        TreeShape { leaves, height: self.height, degree_log2: self.degree_log2, word: PhantomData }
    }
}

/// A large word's place in the forest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) tree: usize,
    pub(super) leaf: usize,
}

/// A [`Uniform`] tree that needs no checks, and whose degree and height are constants if `FLAT`.
#[derive(Clone, Copy, Debug)]
pub(super) struct TreeShape<W, const FLAT: bool> {
    leaves: usize,
    height: u32,
    degree_log2: u32,
    word: PhantomData<W>,
}

impl<W: Word, const FLAT: bool> Shape for TreeShape<W, FLAT> {
    type History = <Uniform as Shape>::History;
    const PROXY_SIDE: Side = Uniform::PROXY_SIDE;
    const LEAF_COLOR_BITS: u32 = Uniform::LEAF_COLOR_BITS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaves(&self) -> usize {
        self.leaves
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn height(&self) -> u32 {
        if FLAT { 1 } else { self.height }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bottom_degree_log2(&self) -> u32 {
        if FLAT { Geometry::<W>::WIDEST_LOG2 } else { self.degree_log2 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn upper_degree_log2(&self) -> u32 {
        self.bottom_degree_log2()
    }
}
