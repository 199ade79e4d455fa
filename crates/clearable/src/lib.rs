// In the reference, these take the place of the links to source files in the README.
//! [`Array`]: crate::Array
//! [`ClearableSlice`]: crate::ClearableSlice
//! [`Array::from_parts`]: crate::Array::from_parts
//! [`theorem`]: crate::theorem
//! [`SparseMap`]: crate::SparseMap
#![cfg_attr(feature = "alloc", doc = "[`Set`]: crate::Set")]
#![cfg_attr(feature = "alloc", doc = "[`SparseArray`]: crate::SparseArray")]
#![cfg_attr(feature = "alloc", doc = "[`ClearableArray`]: crate::ClearableArray")]
#![cfg_attr(feature = "alloc", doc = "[`SparseBitSet`]: crate::SparseBitSet")]
#![cfg_attr(feature = "alloc", doc = "[`BitSet`]: crate::BitSet")]
#![cfg_attr(feature = "alloc", doc = "[`WordArray`]: crate::WordArray")]
#![cfg_attr(feature = "alloc", doc = "[`PackedArray`]: crate::PackedArray")]
#![cfg_attr(feature = "alloc", doc = "[`FnArray`]: crate::FnArray")]
#![cfg_attr(feature = "std", doc = "[`scratch`]: crate::scratch")]
#![cfg_attr(feature = "std", doc = "[`scratch::Array`]: crate::scratch::Array")]
#![cfg_attr(feature = "std", doc = "[`scratch::Set`]: crate::scratch::Set")]
#![cfg_attr(feature = "std", doc = "[`scratch::Map`]: crate::scratch::Map")]
#![cfg_attr(feature = "petgraph", doc = "[`petgraph::WithSet`]: crate::petgraph::WithSet")]
#![cfg_attr(feature = "serde", doc = "[`serde_sparse`]: crate::serde_sparse")]
// The first definition of a link counts, so these serve where a feature is off.
//! [`scratch`]: #features
//! [`scratch::Array`]: #features
//! [`scratch::Set`]: #features
//! [`scratch::Map`]: #features
//! [`petgraph::WithSet`]: #features
//! [`serde_sparse`]: #features
//!
#![cfg_attr(feature = "alloc", doc = include_str!("../README.md"))]
#![cfg_attr(not(feature = "alloc"), doc = "Arrays that clear in constant worst-case time.")]
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod array;
mod error;
#[cfg(feature = "alloc")]
mod owned_store;
#[cfg(feature = "petgraph")]
pub mod petgraph;
#[cfg(feature = "std")]
pub mod scratch;
#[cfg(feature = "serde")]
mod serde_forms;
#[cfg(feature = "serde")]
pub mod serde_sparse;
#[cfg(feature = "alloc")]
mod set;
pub mod theorem;
#[cfg(feature = "alloc")]
mod word_backed;

pub use array::{Array, Clearable, ClearableSlice};
#[cfg(feature = "alloc")]
pub use array::{ClearableArray, SparseArray};
pub use error::Error;
pub use folklore::{Entry, Map, SparseMap};
#[cfg(feature = "alloc")]
pub use set::{BitSet, Set, SparseBitSet};
#[cfg(feature = "alloc")]
pub use theorem::word_array::WordArray;
#[cfg(feature = "alloc")]
pub use word_backed::{Backing, FnArray, PackedArray};

pub mod iter {
    //! The iterator types.

    pub use lazyblocks::bits::{Absent, Counted as AllMembers, Members as MembersIn};

    pub use crate::array::{ChangedEntries, Entries, IntoEntries, Touched};
    #[cfg(feature = "alloc")]
    pub use crate::set::{Combination, Drain, IntoMembers};
    #[cfg(feature = "alloc")]
    pub use crate::word_backed::Values;
}

pub mod map {
    //! The type parameters of a [`Map`](crate::Map), and the types that its methods take and return.

    #[cfg(feature = "alloc")]
    pub use folklore::Owned;
    pub use folklore::{
        Allocator, Borrowed, Drain, DrainSorted, Entry, IntoIter, IterMut, Key, Keys, Memory,
        OccupiedEntry, VacantEntry, Written,
    };
}

pub mod parts {
    //! The type parameters of the arrays and sets, for code that is generic over them, and for
    //! [`from_parts`](crate::Array::from_parts).
    //!
    //! ```
    //! use clearable::parts::{BlockStore, Memory, Roots};
    //! use clearable::{Array, Clearable, ClearableArray, SparseArray};
    //!
    //! // Any array on light paths.
    //! fn total(array: &Clearable<u32, impl Memory<u32>, impl Roots>) -> u32 {
    //!     array.iter().sum()
    //! }
    //! assert_eq!(total(&ClearableArray::new(3, 2)), 6);
    //!
    //! // Any array at all.
    //! fn greatest(array: &Array<u32, impl BlockStore<u32>>) -> Option<u32> {
    //!     array.iter().copied().max()
    //! }
    //! assert_eq!(greatest(&SparseArray::new(3, 2)), Some(2));
    //! ```

    #[cfg(feature = "alloc")]
    pub use folklore::BlockPool;
    pub use lazyblocks::blocks::BlockStore;
    pub use lightpath::blocks::{Blocks, Inline, InlineRoots, Memory, Roots, trees_needed};
    #[cfg(feature = "alloc")]
    pub use lightpath::blocks::{Buffer, RootTable};

    #[cfg(feature = "alloc")]
    pub use crate::owned_store::OwnedStore;

    /// The store of a [`scratch::Array`](crate::scratch::Array) or a
    /// [`scratch::Set`](crate::scratch::Set): a [`BlockPool`] that leaves its memory to the next one.
    ///
    /// It is another type than a plain pool:
    ///
    /// ```compile_fail,E0308
    /// let store: clearable::parts::ScratchPool<u8> = clearable::parts::BlockPool::<u8>::new(0);
    /// ```
    #[cfg(feature = "std")]
    pub type ScratchPool<T> = folklore::scratch::Pool<T>;
}
