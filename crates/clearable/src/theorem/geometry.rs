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

/// The `T` of a geometry whose degree and height are variables.
pub(super) const ANY: u32 = 0;

/// The first two words of a header, not yet checked.
#[derive(Clone, Copy)]
pub(super) struct Parameters {
    n: usize,
    t: usize,
}

impl Parameters {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load(ram: &(impl Ram + ?Sized)) -> Self {
        // In this order, one check of bounds serves both words.
        let t = ram.load_number(1);
        Self { n: ram.load_number(0), t }
    }

    #[inline]
    pub(super) fn store(self, ram: &mut (impl RamMut + ?Sized)) {
        ram.store_number(0, self.n);
        ram.store_number(1, self.t);
    }
}

/// Unless `T` is [`ANY`], both t and the height are `T`, and all shifts and masks are constants.
#[derive(Clone, Copy, Debug)]
pub(super) struct Geometry<W, const T: u32 = ANY> {
    pub(super) n: usize,
    /// At most w.
    t: u8,
    levels: Levels<W, T>,
}

impl<W: Word> Geometry<W> {
    #[inline]
    pub(super) fn new(n: usize, t: usize) -> Result<Self, Error> {
        let most = usize::try_from(W::MAX.low_u64()).unwrap_or(usize::MAX);
        if n > most {
            return Err(Error::TooManyWords { n, most });
        }
        if t == 0 {
            return Err(Error::ZeroT);
        }
        let t = t.min(W::BITS as usize) as u32;
        let height = match t {
            1 => 1,
            _ => (n / LARGE).next_power_of_two().ilog2().div_ceil(degree_log2::<W>(t)).clamp(1, t),
        };
        Ok(Self { n, t: t as u8, levels: Levels::new(t, height) })
    }

    #[inline]
    pub(super) fn decode(Parameters { n, t }: Parameters) -> Self {
        let geometry = Self::new(n, t).expect("damaged memory: t is zero");
        assert!(geometry.levels.span_log2() < usize::BITS, "damaged memory: n is too great");
        geometry
    }

    pub(super) fn degree_and_height(self) -> (usize, u32) {
        (1 << self.levels.degree_log2(), self.levels.height())
    }
}

impl<W: Word, const T: u32> Geometry<W, T> {
    /// The geometry of these parameters, if both t and the height are `T`. It takes two comparisons.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn constant(Parameters { n, t }: Parameters) -> Option<Self> {
        let most_lower = if T == 1 { 0 } else { 1 << (degree_log2::<W>(T) * (T - 1)) };
        let has_full_height = n >= (most_lower + 1) * LARGE;
        let geometry = Self { n, t: T as u8, levels: Levels::new(T, T) };
        if t == T as usize && has_full_height { Some(geometry) } else { None }
    }

    #[inline]
    pub(super) fn parameters(self) -> Parameters {
        Parameters { n: self.n, t: self.t.into() }
    }

    #[inline]
    pub(super) fn t(self) -> u32 {
        self.t.into()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn large_words(self) -> usize {
        self.n / LARGE
    }

    /// The paper's N.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn trees(self) -> usize {
        let last = self.large_words().checked_sub(1);
        last.map_or(0, |last| last.unbounded_shr(self.levels.span_log2()) + 1)
    }

    /// Whether N < 2w.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn has_few_roots(self) -> bool {
        let most_trees = 2 * W::BITS as usize - 1;
        match T {
            ANY => self.trees() <= most_trees,
            // This compares n with a constant.
            _ => {
                (self.n as u64)
                    < (((most_trees as u64) << self.levels.span_log2()) + 1) * LARGE as u64
            }
        }
    }

    /// The entries that lie in large words. The leftover ones follow, and are always plain.
    #[inline]
    pub(super) fn covered(self) -> usize {
        self.large_words() * LARGE
    }

    /// The first entry of a leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn first_entry(self, Place { tree, leaf }: Place) -> usize {
        ((tree << self.levels.span_log2()) + leaf) * LARGE
    }

    /// The leaf with the entry at `index`; `None` for a leftover word, or past the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn place(self, index: usize) -> Option<Place> {
        let is_covered = index < self.n && index / LARGE * LARGE + LARGE <= self.n;
        if is_covered { Some(self.place_of_covered(index)) } else { None }
    }

    /// As `place`, but quicker, and it may also give `None` for the last leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn place_before_the_end(self, index: usize) -> Option<Place> {
        let end = self.n.saturating_sub(LARGE - 1);
        if index < end { Some(self.place_of_covered(index)) } else { None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place_of_covered(self, index: usize) -> Place {
        let (large_word, span_log2) = (index / LARGE, self.levels.span_log2());
        Place { tree: large_word >> span_log2, leaf: large_word % (1 << span_log2) }
    }

    /// Whether a leaf is the first child of its parent, as a historian is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_first_child(self, place: Place) -> bool {
        place.leaf.is_multiple_of(1 << self.levels.degree_log2())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn shape(self, tree: usize) -> TreeShape<W, T> {
        let span_log2 = self.levels.span_log2();
        let leaves = (self.large_words() - (tree << span_log2)).min(1 << span_log2);
        TreeShape { leaves, levels: self.levels }
    }

    /// The shape of a complete tree. For reading, a partial one can pass for complete.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn complete_shape(self) -> TreeShape<W, T> {
        TreeShape { leaves: 1 << self.levels.span_log2(), levels: self.levels }
    }
}

/// The logarithm of the greatest power of two d with 2dt ≤ cw.
#[cfg_attr(not(debug_assertions), inline(always))]
fn degree_log2<W: Word>(t: u32) -> u32 {
    (HISTORY_WORDS as u32 * W::BITS / 2).ilog2() - t.next_power_of_two().ilog2()
}

/// The degree and the height of the trees. The fields are read only if `T` is [`ANY`].
#[derive(Clone, Copy, Debug)]
struct Levels<W, const T: u32> {
    degree_log2: u8,
    /// t, or less if that covers all the large words.
    height: u8,
    word: PhantomData<W>,
}

impl<W: Word, const T: u32> Levels<W, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(t: u32, height: u32) -> Self {
        Self { degree_log2: degree_log2::<W>(t) as u8, height: height as u8, word: PhantomData }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn degree_log2(self) -> u32 {
        if T == ANY { self.degree_log2.into() } else { degree_log2::<W>(T) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn height(self) -> u32 {
        if T == ANY { self.height.into() } else { T }
    }

    /// The logarithm of the leaves in a complete tree.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn span_log2(self) -> u32 {
        self.degree_log2() * self.height()
    }
}

/// A large word's place in the forest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) tree: usize,
    pub(super) leaf: usize,
}

/// A [`Uniform`] tree that needs no checks.
#[derive(Clone, Copy, Debug)]
pub(super) struct TreeShape<W, const T: u32> {
    leaves: usize,
    levels: Levels<W, T>,
}

impl<W: Word, const T: u32> Shape for TreeShape<W, T> {
    type History = <Uniform as Shape>::History;
    const PROXY_SIDE: Side = Uniform::PROXY_SIDE;
    const LEAF_COLOR_BITS: u32 = Uniform::LEAF_COLOR_BITS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn leaves(&self) -> usize {
        self.leaves
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn height(&self) -> u32 {
        self.levels.height()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bottom_degree_log2(&self) -> u32 {
        self.levels.degree_log2()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn upper_degree_log2(&self) -> u32 {
        self.levels.degree_log2()
    }
}
