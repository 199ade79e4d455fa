//! The folklore method on whole cache lines.

mod iter;
mod raw;

pub use iter::{Runs, Sorted};
pub use raw::BlockPool;
#[doc(hidden)]
pub use raw::{Room, SpareTags};
use wordram::Word;
use wordram::memory::line_len;

mod sealed {
    pub trait Sealed {
        /// Tests have tags that are narrower than their types.
        const TAG_BITS: u32;
    }
}

/// The number that a [`BlockPool`] keeps for each block: `u8`, `u16` or `u32`. This trait is sealed.
///
/// A pool has at most half as many blocks as there are tags.
pub trait Tag: Word + sealed::Sealed {}

macro_rules! tags {
    ($($tag:ty),*) => {$(
        impl sealed::Sealed for $tag {
            const TAG_BITS: u32 = <$tag>::BITS;
        }
        impl Tag for $tag {}
    )*};
}

tags!(u8, u16, u32);

/// From 32 bytes on, an entry is worth a tag of its own, and a first write then fills nothing else.
const fn block_len<T>() -> usize {
    if size_of::<T>() >= 32 { 1 } else { line_len::<T>() }
}
