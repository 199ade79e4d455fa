//! The everyday types: leaves of one cache line, and geometry in powers of two.

mod accessors;
#[cfg(feature = "alloc")]
mod array;
#[cfg(feature = "alloc")]
mod bit_set;
mod iter;
#[cfg(feature = "alloc")]
mod root_table;
mod slice;
mod traits;
mod unchecked;

#[cfg(feature = "alloc")]
pub use array::ClearableArray;
#[cfg(feature = "alloc")]
pub use bit_set::{BitSet, Members};
pub use iter::{Changed, IntoIter, Iter};
use lightpath::Blocks;
use lightpath::blocks::Roots;
#[cfg(feature = "alloc")]
pub use root_table::RootTable;
pub use slice::ClearableSlice;

/// What `ClearableArray` and [`ClearableSlice`] share: all their accessors and traits.
///
/// An *access* below is O(1) for the array and O(log n) for the slice, in the worst case. Indexing
/// is an access, and panics out of bounds. Equality, hashing and printing see only the entries, not
/// the fill value or the past, and cost O(len).
///
/// ```
/// let mut array = clearable::ClearableArray::new(3, 'a');
/// array[1] = 'b';
/// assert_eq!(format!("{array:?}"), "['a', 'b', 'a']");
/// ```
pub struct Clearable<T, M, R: Roots> {
    /// An absent block reads as `fill`.
    blocks: Blocks<T, M, R>,
    fill: T,
}
