//! The arrays of any `Copy` type: a store of blocks, and a fill value for the absent ones.

// `Array`'s page lists the methods in the order of these modules, and an alias's page by the names
// of their files. So the names sort as the methods should be read.
#[cfg(feature = "alloc")]
mod owned;

mod accessors;
mod changed;
mod copies;
mod iter;
mod present;
mod ranges;
#[cfg(feature = "alloc")]
mod sizing;
mod traits;
mod unchecked;

mod borrowed;
mod plain_data;
mod stretches;

pub use borrowed::ClearableSlice;
pub use changed::ChangedEntries;
pub use iter::{Entries, IntoEntries};
use lightpath::Blocks;
#[cfg(feature = "alloc")]
pub use owned::{ClearableArray, SparseArray};
pub use present::Touched;

/// An array that clears in O(1). Its aliases pick the store `S`, and share all methods and traits:
#[cfg_attr(feature = "std", doc = "[`scratch::Array`](crate::scratch::Array),")]
#[cfg_attr(feature = "alloc", doc = "[`SparseArray`], [`ClearableArray`] and")]
/// [`ClearableSlice`].
///
/// Entries are initialized in *blocks* of about a cache line, at the first write to each. The
/// methods state their costs in *accesses*. In the worst case, an access is O(log n) for a
/// `ClearableSlice` and O(1) for the other arrays. Indexing is an access, and panics out of bounds.
///
/// Equality, hashing and printing depend only on the entries. They ignore the fill value and the
/// order of writes. Equality takes time in proportion to what was written, and the other two take
/// O(len).
///
/// ```
/// let mut array = clearable::ClearableArray::new(3, 'a');
/// array[1] = 'b';
/// assert_eq!(format!("{array:?}"), "['a', 'b', 'a']");
/// ```
// With `fill` first, a loop of reads needs no register for its address. The layout may change.
#[repr(C)]
pub struct Array<T, S> {
    fill: T,
    /// One of this workspace's stores, which the unchecked accessors rely on.
    pub(crate) store: S,
}

/// An [`Array`] on light paths, the method of the paper, in the memory `M` with the roots `R`.
/// `ClearableArray` and [`ClearableSlice`] are such arrays, and [`from_parts`](Array::from_parts)
/// makes others.
pub type Clearable<T, M, R> = Array<T, Blocks<T, M, R>>;

impl<T, S> Array<T, S> {
    /// The store, to see which blocks are present. O(1).
    ///
    /// ```
    /// use clearable::parts::BlockStore;
    ///
    /// let mut array = clearable::SparseArray::new(1_000, 0_u64);
    /// array[20] = 1;
    /// assert!(array.store().runs().map(|run| run.start).eq([16]));
    /// ```
    pub fn store(&self) -> &S {
        &self.store
    }
}
