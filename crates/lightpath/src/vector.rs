//! Navigation vectors, and their places in a history.
//!
//! The vector of a node of height 1 starts at bit 0, and those of its ancestors follow. Child 0 has
//! the lowest bits. With two bits a color, 0 is white, 1 black, 2 gray, and 3 gray and preferred:
//! the mark saves a descent from searching for a gray left sibling.

use core::hint::select_unpredictable;
use core::ops::{BitXor, Range};

use wordram::{Word, long, ones};

use crate::{Color, Shape, Side};

/// The low bit of every two-bit code.
const LOW_BITS: u64 = u64::MAX / 3;

/// A child's entry in a navigation vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Code(u64);

impl Code {
    pub(crate) const WHITE: Self = Self(0);
    pub(crate) const BLACK: Self = Self(1);
    /// Gray and not preferred.
    pub(crate) const TOP: Self = Self(2);
    /// Gray and preferred.
    pub(crate) const PREFERRED: Self = Self(3);

    #[inline]
    pub(crate) fn is_gray(self) -> bool {
        self.0 >= Self::TOP.0
    }

    #[inline]
    pub(crate) fn color(self) -> Color {
        let if_not_black = select_unpredictable(self.is_gray(), Color::Gray, Color::White);
        select_unpredictable(self == Self::BLACK, Color::Black, if_not_black)
    }
}

/// The bits in which two codes differ.
impl BitXor for Code {
    type Output = Self;

    #[inline]
    fn bitxor(self, other: Self) -> Self {
        Self(self.0 ^ other.0)
    }
}

impl From<Color> for Code {
    #[inline]
    fn from(color: Color) -> Self {
        match color {
            Color::White => Self::WHITE,
            Color::Black => Self::BLACK,
            Color::Gray => Self::TOP,
        }
    }
}

/// The place of one code in a history.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) word: usize,
    shift: usize,
}

impl Slot {
    /// The word with `code` here and white elsewhere.
    #[inline]
    pub(crate) fn holding(self, code: Code) -> u64 {
        code.0 << self.shift
    }
}

/// A history, in a store or in hand.
pub(crate) trait History {
    fn word(&self, index: usize) -> u64;
}

impl History for [u64] {
    #[inline]
    fn word(&self, index: usize) -> u64 {
        self[index]
    }
}

/// What a search among children looks for.
#[derive(Clone, Copy)]
pub(crate) enum Wanted {
    White,
    NotWhite,
    NotBlack,
    Gray,
}

impl Wanted {
    /// The nodes that have a leaf of that `color`, white or black.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn having(color: Color) -> Self {
        if color == Color::Black { Self::NotWhite } else { Self::NotBlack }
    }
}

/// The first bit of the vector of a node of that height.
#[inline]
pub(crate) fn offset<S: Shape>(shape: &S, height: u32) -> usize {
    if height == 1 { 0 } else { upper_offset(shape, height) }
}

#[inline]
fn upper_offset<S: Shape>(shape: &S, height: u32) -> usize {
    let bottom = (S::LEAF_COLOR_BITS as usize) << shape.bottom_degree_log2();
    bottom + (((height - 2) as usize) << (shape.upper_degree_log2() + 1))
}

/// The bits of word `index` that lie in `bits`.
#[inline]
pub(crate) fn mask(bits: &Range<usize>, index: usize) -> u64 {
    long::mask(bits, index)
}

/// The place of one navigation vector in a history.
///
/// Bits count from the start of its first word. The compiler can then see how few words it has, even
/// where the height is not constant.
#[derive(Clone, Copy)]
pub(crate) struct Vector {
    first_word: usize,
    first_bit: usize,
    degree: usize,
    /// Whether a code takes two bits and not one.
    wide: bool,
    words: usize,
}

impl Vector {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn at<S: Shape>(shape: &S, height: u32) -> Self {
        match height {
            1 => Self::from_bit(0, shape.bottom_degree_log2(), S::LEAF_COLOR_BITS == 2),
            _ => Self::upper(shape, height),
        }
    }

    /// `at`, for a height that is known to be 2 or more.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn upper<S: Shape>(shape: &S, height: u32) -> Self {
        Self::from_bit(upper_offset(shape, height), shape.upper_degree_log2(), true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from_bit(offset: usize, degree_log2: u32, wide: bool) -> Self {
        let degree = 1 << degree_log2;
        let words = (offset % 64 + (degree << u32::from(wide))).div_ceil(64);
        Self { first_word: offset / 64, first_bit: offset % 64, degree, wide, words }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ranks(self) -> Range<usize> {
        0..self.degree
    }

    /// The first bit of a child's code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bit(self, rank: usize) -> usize {
        self.first_bit + (rank << u32::from(self.wide))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bits(self, ranks: Range<usize>) -> Range<usize> {
        self.bit(ranks.start)..self.bit(ranks.end)
    }

    /// Where a child's code is in the history.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slot(self, rank: usize) -> Slot {
        let bit = self.bit(rank);
        Slot { word: self.first_word + bit / 64, shift: bit % 64 }
    }

    /// Which of the vector's words has a child's code, and at which bit. The test lets the compiler
    /// drop a search's loop over words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place_of(self, rank: usize) -> (usize, usize) {
        let bit = self.bit(rank);
        (if self.words == 1 { 0 } else { bit / 64 }, bit % 64)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn code(self, history: &(impl History + ?Sized), rank: usize) -> Code {
        let Slot { word, shift } = self.slot(rank);
        Code(history.word(word) >> shift & if self.wide { 3 } else { 1 })
    }

    /// Gives one child a code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set(self, history: &mut [u64], rank: usize, code: Code) {
        let slot = self.slot(rank);
        history[slot.word] ^= slot.holding(self.code(history, rank) ^ code);
    }

    /// Gives all the children in `ranks` one code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set_all(self, history: &mut [u64], ranks: Range<usize>, code: Code) {
        let (repeated, bits) = (self.repeated(code), self.bits(ranks));
        for (index, word) in history[self.first_word..][..self.words].iter_mut().enumerate() {
            *word ^= (*word ^ repeated) & mask(&bits, index);
        }
    }

    /// Gives the child of that `rank` its `code`, and all the `others` theirs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn set_one_among(self, history: &mut [u64], rank: usize, code: Code, others: Code) {
        for (index, word) in history[self.first_word..][..self.words].iter_mut().enumerate() {
            *word ^= (*word ^ self.repeated(others)) & self.own_bits(index);
        }
        let slot = self.slot(rank);
        history[slot.word] ^= slot.holding(code ^ others);
    }

    /// For a vector of leaves: the index of each word that has one of the nonempty `ranks`, and that
    /// word with `code` for them and white for the others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn words_with(
        self,
        ranks: Range<usize>,
        code: Code,
    ) -> impl Iterator<Item = (usize, u64)> {
        let (repeated, bits) = (self.repeated(code), self.bits(ranks));
        (bits.start / 64..bits.end.div_ceil(64))
            .map(move |index| (index, repeated & mask(&bits, index)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn repeated(self, code: Code) -> u64 {
        code.0 * if self.wide { LOW_BITS } else { u64::MAX }
    }

    /// For a vector of leaves: the white ones in `word`, which is one of its words, as bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn whites_in(self, word: u64) -> u64 {
        // The vector starts the history, so it fills its words unless it is shorter than one.
        self.matches(word, Wanted::White) & self.own_bits(0)
    }

    /// The first bit of each code in `word` that is `wanted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches(self, word: u64, wanted: Wanted) -> u64 {
        let (codes, gray) = if self.wide { (LOW_BITS, word >> 1) } else { (u64::MAX, 0) };
        codes
            & match wanted {
                Wanted::White => !(word | gray),
                Wanted::NotWhite => word | gray,
                Wanted::NotBlack => !word | gray,
                Wanted::Gray => gray,
            }
    }

    /// The bits of its word `index` that are its own. In the tuned shapes that is all of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn own_bits(self, index: usize) -> u64 {
        let len = self.degree << u32::from(self.wide);
        if self.first_bit == 0 && len >= 64 {
            u64::MAX
        } else {
            mask(&self.bits(self.ranks()), index)
        }
    }

    /// The `wanted` children in the vector's word `index`, as bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches_in(self, history: &(impl History + ?Sized), index: usize, wanted: Wanted) -> u64 {
        self.matches(history.word(self.first_word + index), wanted) & self.own_bits(index)
    }

    /// Whether any child is `wanted` but the one of that `rank`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn any_but(self, history: &impl History, wanted: Wanted, rank: usize) -> bool {
        let (word, shift) = self.place_of(rank);
        // With `any`, this is not inlined, and loses its constants.
        for index in 0..self.words {
            let ignored = u64::from(index == word) << shift;
            if self.matches_in(history, index, wanted) & !ignored != 0 {
                return true;
            }
        }
        false
    }

    /// Calls `visit` on the rank of each `wanted` child, from the left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn for_each(self, history: &[u64], wanted: Wanted, mut visit: impl FnMut(usize)) {
        for index in 0..self.words {
            let found = [self.matches_in(history, index, wanted)];
            ones(&found).for_each(|bit| visit(self.rank_of(64 * index + bit)));
        }
    }

    /// For a vector of leaves: the ranks in the word of the child `from`, and as bits the `wanted`
    /// ones among them that are `from` or farther `toward` that side.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn word_toward(
        self,
        history: &(impl History + ?Sized),
        wanted: Wanted,
        from: usize,
        toward: Side,
    ) -> (Range<usize>, u64) {
        let Slot { word, shift } = self.slot(from);
        let ranks = self.rank_of(64 * word)..self.rank_of(64 * word + 64).min(self.degree);
        let ahead = match toward {
            Side::Right => u64::MAX << shift & self.own_bits(0),
            Side::Left => u64::MAX >> (63 - shift),
        };
        (ranks, self.matches(history.word(word), wanted) & ahead)
    }

    /// The nearest `wanted` child that is `from`, which exists, or farther `toward` that side.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nearest(
        self,
        history: &(impl History + ?Sized),
        wanted: Wanted,
        from: usize,
        toward: Side,
    ) -> Option<usize> {
        let (word, shift) = self.place_of(from);
        let ahead = match toward {
            Side::Right => u64::MAX << shift,
            Side::Left => u64::MAX >> (63 - shift),
        };
        let mut indices = if toward == Side::Right { word..self.words } else { 0..word + 1 };
        loop {
            let index =
                if toward == Side::Right { indices.next()? } else { indices.next_back()? };
            let found = self.matches_in(history, index, wanted)
                & if index == word { ahead } else { u64::MAX };
            if found != 0 {
                let bit =
                    if toward == Side::Right { found.trailing_zeros() } else { found.ilog2() };
                return Some(self.rank_of(64 * index + bit as usize));
            }
        }
    }

    /// The leftmost `wanted` child of rank `from` or more.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first(
        self,
        history: &(impl History + ?Sized),
        wanted: Wanted,
        from: usize,
    ) -> Option<usize> {
        self.nearest(history, wanted, from, Side::Right)
    }

    /// The leftmost gray child.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_gray(self, history: &(impl History + ?Sized)) -> Option<usize> {
        if self.wide { self.first(history, Wanted::Gray, 0) } else { None }
    }

    /// The outermost white child on that side.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn outermost_white(
        self,
        history: &(impl History + ?Sized),
        side: Side,
    ) -> Option<usize> {
        match side {
            Side::Left => self.first(history, Wanted::White, 0),
            Side::Right => self.nearest(history, Wanted::White, self.degree - 1, Side::Left),
        }
    }

    /// The color of a node whose children these are.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn parent_color(self, history: &(impl History + ?Sized)) -> Color {
        if self.first(history, Wanted::NotWhite, 0).is_none() {
            Color::White
        } else if self.first(history, Wanted::NotBlack, 0).is_none() {
            Color::Black
        } else {
            Color::Gray
        }
    }

    /// Replaces the vectors below this one with those of `source`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn splice_below(self, history: &mut [u64], source: &[u64]) {
        let last = self.first_word;
        for (index, (word, &new)) in history.iter_mut().zip(source).enumerate() {
            *word = if index < last { new } else { *word };
        }
        history[last] ^= (history[last] ^ source[last]) & u64::low_mask(self.first_bit as u32);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rank_of(self, bit: usize) -> usize {
        (bit - self.first_bit) >> u32::from(self.wide)
    }
}
