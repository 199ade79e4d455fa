//! A map's memory on the heap, which a [`Source`] lends.

use core::fmt;
use core::mem::ManuallyDrop;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use lazyblocks::memory::{Allocation, Buffer};

use super::heap_keys::HeapKeys;
use super::{Allocator, Cells, Held, Parts, Room, Source};
use crate::Error;
use crate::tags::{Tags, Width};

/// Memory on the heap: a zeroed table of tags, and values that are untouched until they are written.
pub struct Owned<T, S: Source = Allocator> {
    keys: DroppedAside<Held<HeapKeys<S::Tag>, S>>,
    cells: Cells<T>,
}

// It owns its values, although it reaches them through a pointer.
impl<T: UnwindSafe, S: Source<Tag: UnwindSafe + RefUnwindSafe> + UnwindSafe> UnwindSafe
    for Owned<T, S>
{
}

/// A value that is moved before it is dropped, so that no function is given the address of the map. The
/// compiler can then keep the fields of a local map in registers, which halves the time of a lookup.
struct DroppedAside<T>(ManuallyDrop<T>);

impl<T> Drop for DroppedAside<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        #[inline(never)]
        fn dispose<T>(_: T) {}

        // SAFETY: nothing uses the value after this.
        dispose(unsafe { ManuallyDrop::take(&mut self.0) });
    }
}

impl<T, S: Source<Tag: Width>> Owned<T, S> {
    /// Room for `capacity` keys, in the memory that `obtain` gives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(
        capacity: usize,
        obtain: impl FnOnce(Room) -> Option<(Tags<S::Tag>, Allocation, S)>,
    ) -> Result<Self, Error> {
        let refusal = Error::Allocation { len: capacity, entry_size: size_of::<T>() };
        let has_tags = capacity <= Tags::<S::Tag>::most_keys();
        let tagged = if has_tags { capacity } else { 0 };
        let room = Room::least::<T>(tagged, capacity).ok_or(refusal)?;
        let (tags, values, source) = obtain(room).ok_or(refusal)?;

        assert!(tagged <= tags.capacity(), "the table is too short for {tagged} keys");
        let keys = match has_tags {
            true => HeapKeys::tagged(tags),
            false => HeapKeys::try_wide(capacity).ok_or(refusal)?,
        };
        // SAFETY: the two parts stay together.
        let (keys, cells) = unsafe { Held::new(keys, Buffer::adopt(values, capacity), source) };
        Ok(Self { keys: DroppedAside(ManuallyDrop::new(keys)), cells })
    }

    pub(crate) fn allocation_size(&self) -> usize {
        self.keys.0.allocation_size() + self.keys.0.size_without_keys()
    }

    /// Gives the memory to the allocator, and not back to its source.
    pub(crate) fn free(mut self) {
        self.keys.0.forget_source();
    }
}

// SAFETY: `new` checks the sizes of the table and the cells, and a source lends only empty tables.
unsafe impl<T, S: Source<Tag: Width>> Parts<T> for Owned<T, S> {
    type Keys = HeapKeys<S::Tag>;
    const IS_ON_THE_HEAP: bool = true;

    #[inline]
    fn capacity(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    fn cells(&self) -> NonNull<T> {
        self.cells.start()
    }

    #[inline]
    fn keys(&self) -> &Self::Keys {
        &self.keys.0
    }

    #[inline]
    fn keys_mut(&mut self) -> &mut Self::Keys {
        &mut self.keys.0
    }

    #[inline]
    fn tags_mut(&mut self) -> Option<&mut Tags<impl Width>> {
        self.keys.0.tags_mut()
    }
}

impl<T, S: Source> fmt::Debug for Owned<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Owned").field("len", &self.cells.len()).finish_non_exhaustive()
    }
}
