//! Errors and panic messages.

pub(crate) use lazyblocks::plumbing::or_panic;
use lazyblocks::plumbing::out_of_bounds;

/// Why an array, a set or a map cannot be made or resized.
///
/// ```
/// use clearable::{Error, PackedArray};
/// assert_eq!(PackedArray::try_new(10, 0).unwrap_err(), Error::Width { width: 0 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The size overflows or the allocator refused it.
    #[error("cannot allocate {len} entries of {entry_bits} bits; ask for fewer")]
    Allocation {
        /// The number of entries asked for.
        len: usize,
        /// The size of one in bits.
        entry_bits: u64,
    },
    /// The width of a packed entry is not in `1..=64`.
    #[error("an entry is 1 to 64 bits wide, not {width}")]
    Width {
        /// The width asked for.
        width: u32,
    },
    /// The trade-off parameter is zero.
    #[error("t must be at least 1, not 0")]
    ZeroT,
    /// The budget of extra bits is zero.
    #[error("the budget must be at least 1 bit, not 0")]
    ZeroBudget,
    /// There are more words than the structure can number.
    #[error("there can be at most {most} words, not {n}")]
    TooManyWords {
        /// The number of words asked for.
        n: usize,
        /// The greatest number that works.
        most: usize,
    },
    /// The memory or backing is too short.
    #[error("{needed} words of memory are needed, but there are {given}")]
    MemoryTooShort {
        /// The least length that works.
        needed: usize,
        /// The length given.
        given: usize,
    },
    /// A single tree's degree and height do not suit its words.
    #[error(
        "d must be a power of two with 2 <= d and 2 <= 2dt <= {word_bits}, not d = {d}, t = {t}"
    )]
    TreeShape {
        /// The degree asked for.
        d: usize,
        /// The height asked for.
        t: usize,
        /// The word length.
        word_bits: u32,
    },
    /// A `SparseArray`, a `SparseBitSet` or a scratch array or set would have more blocks than its
    /// tags can number.
    #[error(
        "the tags can number the blocks of at most {most} entries, not {len}; use a ClearableArray or a BitSet"
    )]
    TooManyBlocks {
        /// The number of entries asked for.
        len: usize,
        /// The greatest number that works.
        most: usize,
    },
    /// The tables that were given to a map do not suit its values.
    #[error(transparent)]
    Tables(folklore::Error),
}

/// Lets `?` pass on the error of a map.
///
/// ```
/// fn scores(documents: usize) -> Result<clearable::SparseMap<f32>, clearable::Error> {
///     Ok(clearable::SparseMap::try_new(documents)?)
/// }
/// assert!(matches!(scores(usize::MAX), Err(clearable::Error::Allocation { .. })));
/// ```
impl From<folklore::Error> for Error {
    #[inline]
    fn from(error: folklore::Error) -> Self {
        match error {
            folklore::Error::Allocation { len, entry_size } => {
                Self::Allocation { len, entry_bits: (entry_size as u64).saturating_mul(8) }
            }
            folklore::Error::TooManyBlocks { len, most } => Self::TooManyBlocks { len, most },
            _ => Self::Tables(error),
        }
    }
}

#[cfg(feature = "alloc")]
impl Error {
    pub(crate) fn allocation<T>(len: usize) -> Self {
        Self::Allocation { len, entry_bits: (size_of::<T>() as u64).saturating_mul(8) }
    }
}

#[inline]
#[track_caller]
pub(crate) fn assert_index(index: usize, len: usize) {
    if index >= len {
        out_of_bounds(index, len)
    }
}
