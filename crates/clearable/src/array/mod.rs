//! The arrays of any `Copy` type: a store of blocks, and a fill value for the absent ones.

mod accessors;
mod borrowed;
mod iter;
#[cfg(feature = "alloc")]
mod owned;
mod touched;
mod traits;
mod unchecked;

pub use borrowed::ClearableSlice;
pub use iter::{Entries, IntoEntries};
use lightpath::Blocks;
#[cfg(feature = "alloc")]
pub use owned::{ClearableArray, SparseArray};
pub use touched::{ChangedEntries, Touched};

/// What `SparseArray`, `ClearableArray` and [`ClearableSlice`] share: all their methods and traits.
/// `S` is the store that tells them apart.
///
/// Entries are initialized in *blocks* of about a cache line, at the first write to each. An
/// *access* below is O(log n) for the slice and O(1) for the others, in the worst case. Indexing is
/// an access, and panics out of bounds.
///
/// Equality, hashing and printing see only the entries, not the fill value or the past. The cost of
/// equality follows what was written, and the others cost O(len).
///
/// ```
/// let mut array = clearable::ClearableArray::new(3, 'a');
/// array[1] = 'b';
/// assert_eq!(format!("{array:?}"), "['a', 'b', 'a']");
/// ```
pub struct Array<T, S> {
    /// One of this workspace's stores, which the unchecked accessors rely on.
    store: S,
    fill: T,
}

/// An [`Array`] on light paths, the method of the paper, in the memory `M` with the roots `R`.
/// `ClearableArray` and [`ClearableSlice`] are two; [`from_parts`](Array::from_parts) makes others.
pub type Clearable<T, M, R> = Array<T, Blocks<T, M, R>>;
