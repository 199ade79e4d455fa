//! Where leaves, histories and the root's color live.

use crate::Error;

/// The color of a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Color {
    /// No leaf below holds a value.
    #[default]
    White,
    /// Every leaf below holds a value.
    Black,
    /// Some leaves below hold a value and some do not.
    Gray,
}

/// White is 0, black 1 and gray 2, in every release.
///
/// ```
/// use lightpath::Color;
/// assert_eq!(Color::try_from(u8::from(Color::Gray)), Ok(Color::Gray));
/// ```
impl From<Color> for u8 {
    #[inline]
    fn from(color: Color) -> Self {
        match color {
            Color::White => 0,
            Color::Black => 1,
            Color::Gray => 2,
        }
    }
}

/// The inverse of `u8::from`. Any byte above 2 is an error.
impl TryFrom<u8> for Color {
    type Error = Error;

    #[inline]
    fn try_from(byte: u8) -> Result<Self, Error> {
        let colors = [Self::White, Self::Black, Self::Gray];
        colors.get(usize::from(byte)).copied().ok_or(Error::Color { byte })
    }
}

/// A place in memory. Cell i belongs to leaf i, but a proxy's cell may hold its historian's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellId(pub usize);

/// The memory of a tree, for reading. The [crate docs](crate#the-storage-contract) give the contract
/// and an example. [`WordStore`](crate::WordStore) is a ready one.
pub trait Store {
    /// The root's color.
    fn root(&self) -> Color;

    /// Bits `64 * index..64 * (index + 1)` of the history in `cell`.
    fn history_word(&self, cell: CellId, index: usize) -> u64;

    /// The number of cells, if the store knows it. A tree with more leaves is then refused at once.
    #[inline]
    fn cell_count(&self) -> Option<usize> {
        None
    }

    /// The bits of history that fit in a cell, if the store knows them. A shape with a longer
    /// history is then refused at once.
    #[inline]
    fn cell_bits(&self) -> Option<usize> {
        None
    }
}

/// The memory of a tree, for recoloring.
pub trait StoreMut: Store {
    /// Stores the root's color.
    fn set_root(&mut self, color: Color);

    /// Stores one word of the history in `cell`. Bits past the shape's
    /// [`history_bits`](crate::Shape::history_bits) are zero and may be dropped.
    fn set_history_word(&mut self, cell: CellId, index: usize, word: u64);

    /// Moves the value in `from` to the different cell `to`.
    fn move_value(&mut self, from: CellId, to: CellId);
}
