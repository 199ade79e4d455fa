// In the reference, these take the place of the links to source files in the README.
//! [`Word`]: crate::Word
//! [`plain`]: crate::plain
//! [`LargeWord`]: crate::LargeWord
//! [`long`]: crate::long
//! [`Field`]: crate::Field
//! [`ones`]: crate::ones()
//!
#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

mod double;
mod field;
mod large;
pub mod long;
mod ones;
pub mod plain;
mod select;
mod word;

pub use field::{Field, Piece, Pieces};
pub use large::LargeWord;
pub use ones::{Ones, ones, ones_from};
pub use word::Word;

/// Why a [`Field`] cannot be made, or a [`LargeWord`] cannot be parsed.
///
/// ```
/// use wordram::{Error, Field};
/// assert_eq!(Field::try_new(0, 65), Err(Error::Width { width: 65 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The width is not in `1..=64`.
    #[error("a field is 1 to 64 bits wide, not {width}")]
    Width {
        /// The width asked for.
        width: u32,
    },
    /// The field would end past bit `u64::MAX`.
    #[error("a field of {width} bits at bit {offset} must end below bit 2^64")]
    Offset {
        /// The first bit asked for.
        offset: u64,
        /// The width asked for.
        width: u32,
    },
    /// The text is empty.
    #[error("cannot parse a number from an empty text")]
    Empty,
    /// A character of the text is no digit.
    #[error("{found:?} at byte {position} is no digit in radix {radix}")]
    Digit {
        /// The first such character.
        found: char,
        /// Its offset in bytes.
        position: usize,
        /// The radix asked for.
        radix: u32,
    },
    /// The number is above the greatest large word.
    #[error("the number does not fit in {bits} bits")]
    TooLarge {
        /// The length of the large word.
        bits: u32,
    },
}
