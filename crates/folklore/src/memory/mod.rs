//! Where a map or a pool keeps its values and its table of keys.
//!
//! A map's memory is either two slices of the caller's, or a table of tags and an allocation for the
//! values. Those two come from a `Source`, which is the allocator or the thread's shelf, and a drop
//! gives them back to it.
#![allow(unsafe_code)]

mod borrowed;
#[cfg(feature = "alloc")]
mod heap_keys;
#[cfg(feature = "alloc")]
mod held;
#[cfg(feature = "alloc")]
mod owned;
#[cfg(feature = "alloc")]
mod source;
mod two_tables;

use core::ptr::NonNull;

pub use self::borrowed::Borrowed;
#[cfg(feature = "std")]
pub(crate) use self::source::Lend;
#[cfg(feature = "alloc")]
pub(crate) use self::{
    held::{Cells, Held, try_box},
    source::{Direct, Room},
};
#[cfg(feature = "alloc")]
pub use self::{owned::Owned, source::Source};
use crate::key_table::KeyTable;
#[cfg(feature = "alloc")]
use crate::tags::{Tags, Width};

/// The memory of a map or an array: `Owned` or [`Borrowed`]. This trait is sealed.
pub trait Memory<T>: Parts<T> {}

impl<T, M: Parts<T>> Memory<T> for M {}

/// A table of keys, and a cell for the value at each position.
///
/// # Safety
/// The table is made for `capacity` keys or more, and it starts empty. `cells` points to `capacity`
/// aligned cells that only the owner of this memory can reach, and that keep their contents.
pub unsafe trait Parts<T> {
    type Keys: KeyTable + Sync;
    const IS_ON_THE_HEAP: bool = false;

    fn capacity(&self) -> usize;
    fn cells(&self) -> NonNull<T>;
    fn keys(&self) -> &Self::Keys;
    fn keys_mut(&mut self) -> &mut Self::Keys;

    /// The table, if it is one of tags.
    #[cfg(feature = "alloc")]
    #[inline]
    fn tags_mut(&mut self) -> Option<&mut Tags<impl Width>> {
        None::<&mut Tags>
    }
}

/// Marks a map whose memory, if it owns any, comes straight from the global allocator.
#[derive(Clone, Copy, Debug, Default)]
pub struct Allocator;
