#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod bits;
pub mod blocks;
mod field;
mod large;
pub mod long;
pub mod memory;
mod ones;
pub mod plain;
mod word;

pub use field::{Field, Piece, Pieces};
pub use large::LargeWord;
pub use ones::{Ones, ones, ones_from};
pub use word::Word;

/// Why a [`Field`] or a buffer cannot be made.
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
    /// The size overflows or the allocator refused it.
    #[error("cannot allocate {len} entries of {entry_size} bytes; ask for fewer")]
    Allocation {
        /// The number of entries asked for.
        len: usize,
        /// The size of one in bytes.
        entry_size: usize,
    },
}

/// Tells the compiler to lay out the branch with this call as one that is seldom taken. It stands
/// in for `core::hint::cold_path`, which our oldest supported Rust lacks.
///
/// ```
/// fn halve(number: u32) -> u32 {
///     if number == u32::MAX {
///         wordram::rarely();
///         return 1 << 31;
///     }
///     number.div_ceil(2)
/// }
/// assert_eq!(halve(u32::MAX), 1 << 31);
/// ```
#[cold]
#[inline(always)]
pub fn rarely() {}
