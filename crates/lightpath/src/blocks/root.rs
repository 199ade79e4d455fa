//! A root's color and how busy its tree is, in one byte.

use crate::{Color, Flat};

/// What a table of [`Roots`](super::Roots) can keep for a tree: its color and, while that is gray,
/// a count of the blocks that turned present. It is one byte, and zero is white.
///
/// ```
/// use lightpath::{Color, blocks::Root};
/// assert_eq!(Root::from(Color::Gray).color(), Color::Gray);
/// assert_eq!(Root::WHITE.to_byte(), 0);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Root(u8);

impl Root {
    /// The root of a tree with no block present.
    pub const WHITE: Self = Self(0);
    /// The root of a tree with every block present.
    pub const BLACK: Self = Self(1);
    const GRAY: Self = Self(2);
    /// The fresh blocks at which a complete flat tree is flooded. Lower wastes work on trees that
    /// stay sparse; higher pays for descents longer in dense ones.
    const BUSY: u8 = 80;
    /// No tree is flooded for fewer.
    const LEAST_BUSY: u8 = 8;

    /// Its color. O(1).
    #[inline]
    pub fn color(self) -> Color {
        match self {
            Self::WHITE => Color::White,
            Self::BLACK => Color::Black,
            _ => Color::Gray,
        }
    }

    /// The root that has this byte. Any byte is one. O(1).
    #[inline]
    pub const fn from_byte(byte: u8) -> Self {
        Self(byte)
    }

    /// Its byte. O(1).
    #[inline]
    pub const fn to_byte(self) -> u8 {
        self.0
    }

    #[inline]
    pub(super) fn is_gray(self) -> bool {
        self.0 >= Self::GRAY.0
    }

    /// A newly gray root above that many leaves. A partial tree is busy at the same share of its
    /// leaves as a complete one, so its count starts higher.
    #[inline]
    pub(super) fn gray_above(leaves: usize) -> Self {
        let share = (leaves.min(Flat::LEAVES) * usize::from(Self::BUSY) / Flat::LEAVES) as u8;
        Self(Self::GRAY.0 + Self::BUSY - share.max(Self::LEAST_BUSY))
    }

    /// This gray root with one more fresh block; `None` if that makes its tree busy.
    #[inline]
    pub(super) fn counted(self) -> Option<Self> {
        if self.0 >= Self::GRAY.0 + Self::BUSY {
            return None;
        }
        Some(Self(self.0 + 1))
    }
}

impl From<Color> for Root {
    #[inline]
    fn from(color: Color) -> Self {
        match color {
            Color::White => Self::WHITE,
            Color::Black => Self::BLACK,
            Color::Gray => Self::GRAY,
        }
    }
}
