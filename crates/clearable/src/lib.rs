#![cfg_attr(feature = "alloc", doc = include_str!("../README.md"))]
#![cfg_attr(not(feature = "alloc"), doc = "Arrays that clear in constant worst-case time.")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
mod derived;
mod error;
#[cfg(feature = "serde")]
mod forms;
pub mod theorem;
mod tuned;

#[cfg(feature = "alloc")]
pub use derived::{Backing, FnArray, PackedArray, WordArray};
pub use error::Error;
#[cfg(feature = "alloc")]
pub use tuned::{BitSet, ClearableArray};
pub use tuned::{Clearable, ClearableSlice};

pub mod iter {
    //! The iterator types.

    #[cfg(feature = "alloc")]
    pub use crate::derived::Values;
    #[cfg(feature = "alloc")]
    pub use crate::tuned::Members;
    pub use crate::tuned::{Changed, IntoIter, Iter};
}

pub mod parts {
    //! The type parameters of [`Clearable`](crate::Clearable), for code that is generic over them.
    //!
    //! ```
    //! use clearable::parts::{Memory, Roots};
    //! use clearable::{Clearable, ClearableArray};
    //!
    //! fn total(array: &Clearable<u32, impl Memory<u32>, impl Roots>) -> u32 {
    //!     array.iter().sum()
    //! }
    //! assert_eq!(total(&ClearableArray::new(3, 2)), 6);
    //! ```

    #[cfg(feature = "alloc")]
    pub use lightpath::blocks::Buffer;
    pub use lightpath::blocks::{Memory, Roots};

    #[cfg(feature = "alloc")]
    pub use crate::tuned::RootTable;
}
