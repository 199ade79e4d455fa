//! Navigation vectors, and their places in a history.
//!
//! The vector of a node of height 1 starts at bit 0, and those of its ancestors follow. Child 0 has
//! the lowest bits. With two bits a color, 0 is white, 1 black, 2 gray, and 3 gray and preferred:
//! the mark saves a descent from searching for a gray left sibling.

use core::ops::Range;

use wordram::Word;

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

    #[inline(always)]
    pub(crate) fn is_gray(self) -> bool {
        self.0 >= Self::TOP.0
    }

    #[inline(always)]
    pub(crate) fn color(self) -> Color {
        match self {
            Self::WHITE => Color::White,
            Self::BLACK => Color::Black,
            _ => Color::Gray,
        }
    }
}

impl From<Color> for Code {
    #[inline(always)]
    fn from(color: Color) -> Self {
        match color {
            Color::White => Self::WHITE,
            Color::Black => Self::BLACK,
            Color::Gray => Self::TOP,
        }
    }
}

/// A history, in a store or in hand.
pub(crate) trait History {
    fn word(&self, index: usize) -> u64;
}

impl History for [u64] {
    #[inline(always)]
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

/// The first bit of the vector of a node of that height.
#[inline(always)]
pub(crate) fn offset<S: Shape>(shape: &S, height: u32) -> usize {
    let bottom = (S::LEAF_COLOR_BITS as usize) << shape.bottom_degree_log2();
    match height {
        1 => 0,
        _ => bottom + ((height as usize - 2) << (shape.upper_degree_log2() + 1)),
    }
}

/// The bits of word `index` that lie in `bits`.
#[inline(always)]
pub(crate) fn mask(bits: &Range<usize>, index: usize) -> u64 {
    let below = |bit: usize| u64::low_mask(bit.saturating_sub(64 * index) as u32);
    below(bits.end) & !below(bits.start)
}

/// The words that hold `bits`.
#[inline(always)]
fn words(bits: &Range<usize>) -> Range<usize> {
    bits.start / 64..bits.end.div_ceil(64)
}

/// The place of one navigation vector in a history.
#[derive(Clone, Copy)]
pub(crate) struct Vector {
    offset: usize,
    degree: usize,
    /// Whether a code takes two bits and not one.
    wide: bool,
}

impl Vector {
    #[inline(always)]
    pub(crate) fn at<S: Shape>(shape: &S, height: u32) -> Self {
        let (degree_log2, wide) = match height {
            1 => (shape.bottom_degree_log2(), S::LEAF_COLOR_BITS == 2),
            _ => (shape.upper_degree_log2(), true),
        };
        Self { offset: offset(shape, height), degree: 1 << degree_log2, wide }
    }

    #[inline(always)]
    pub(crate) fn ranks(self) -> Range<usize> {
        0..self.degree
    }

    /// The first bit of a child's code.
    #[inline(always)]
    pub(crate) fn bit(self, rank: usize) -> usize {
        self.offset + (rank << u32::from(self.wide))
    }

    #[inline(always)]
    fn bits(self, ranks: Range<usize>) -> Range<usize> {
        self.bit(ranks.start)..self.bit(ranks.end)
    }

    #[inline(always)]
    pub(crate) fn code(self, history: &(impl History + ?Sized), rank: usize) -> Code {
        let bit = self.bit(rank);
        Code(history.word(bit / 64) >> (bit % 64) & if self.wide { 3 } else { 1 })
    }

    /// Gives all the children in `ranks` one code.
    #[inline(always)]
    pub(crate) fn set(self, history: &mut [u64], ranks: Range<usize>, code: Code) {
        let repeated = code.0 * if self.wide { LOW_BITS } else { u64::MAX };
        let bits = self.bits(ranks);
        for index in words(&bits) {
            history[index] ^= (history[index] ^ repeated) & mask(&bits, index);
        }
    }

    /// The first bit of each code in `word` that is `wanted`.
    #[inline(always)]
    pub(crate) fn matches(self, word: u64, wanted: Wanted) -> u64 {
        let (codes, gray) = if self.wide { (LOW_BITS, word >> 1) } else { (u64::MAX, 0) };
        codes
            & match wanted {
                Wanted::White => !(word | gray),
                Wanted::NotWhite => word | gray,
                Wanted::NotBlack => !word | gray,
                Wanted::Gray => gray,
            }
    }

    /// The leftmost `wanted` child of rank `from` or more.
    #[inline(always)]
    pub(crate) fn first(
        self,
        history: &(impl History + ?Sized),
        wanted: Wanted,
        from: usize,
    ) -> Option<usize> {
        let bits = self.bits(from..self.degree);
        words(&bits).find_map(|index| {
            let found = self.matches(history.word(index), wanted) & mask(&bits, index);
            Some(self.rank_of(index, found.lowest_bit()?))
        })
    }

    /// The leftmost gray child.
    #[inline(always)]
    pub(crate) fn first_gray(self, history: &(impl History + ?Sized)) -> Option<usize> {
        if self.wide { self.first(history, Wanted::Gray, 0) } else { None }
    }

    /// The outermost white child on that side.
    #[inline(always)]
    pub(crate) fn outermost_white(
        self,
        history: &(impl History + ?Sized),
        side: Side,
    ) -> Option<usize> {
        let bits = self.bits(self.ranks());
        match side {
            Side::Left => self.first(history, Wanted::White, 0),
            Side::Right => words(&bits).rev().find_map(|index| {
                let found = self.matches(history.word(index), Wanted::White) & mask(&bits, index);
                Some(self.rank_of(index, found.highest_bit()?))
            }),
        }
    }

    /// The color of a node whose children these are.
    #[inline(always)]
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
    #[inline(always)]
    pub(crate) fn splice_below(self, history: &mut [u64], source: &[u64]) {
        let bits = 0..self.offset;
        for index in words(&bits) {
            history[index] ^= (history[index] ^ source[index]) & mask(&bits, index);
        }
    }

    #[inline(always)]
    fn rank_of(self, index: usize, bit: u32) -> usize {
        (64 * index + bit as usize - self.offset) >> u32::from(self.wide)
    }
}
