//! The heap memory of a map or a pool, which goes back to its source when it is dropped.
//!
//! It has two parts. The one with the destructor does not name the type of the values, so a map or a
//! pool may outlive what its values borrow.

use alloc::alloc::{Layout, alloc};
use alloc::boxed::Box;
use core::mem::{self, MaybeUninit};
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;
use core::slice;

use lazyblocks::memory::{Allocation, Buffer};

use super::source::Source;
use crate::tags::Tags;

/// A table of keys `K`, to which it dereferences, and the bytes for their values.
pub(crate) struct Held<K: AsMut<Tags<S::Tag>>, S: Source> {
    keys: K,
    values: Allocation,
    source: S,
}

/// The values in the bytes of a [`Held`], which may be uninitialized.
pub(crate) struct Cells<T> {
    first: NonNull<MaybeUninit<T>>,
    len: usize,
}

// SAFETY: nothing else reaches the values, as in a `Vec<T>`.
unsafe impl<T: Send> Send for Cells<T> {}
// SAFETY: shared cells give only shared access to their values.
unsafe impl<T: Sync> Sync for Cells<T> {}

impl<K: AsMut<Tags<S::Tag>>, S: Source> Held<K, S> {
    /// Takes the `keys`, and splits the buffer of `values` into its bytes and its cells.
    ///
    /// # Safety
    /// The cells must not be used after the other result is dropped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) unsafe fn new<T>(keys: K, values: Buffer<T>, source: S) -> (Self, Cells<T>) {
        let (values, cells) = Cells::split(values);
        (Self { keys, values, source }, cells)
    }

    /// Lets `change` resize or replace the buffer of the values.
    ///
    /// # Safety
    /// The `cells` must be those that were made with `self`.
    pub(crate) unsafe fn change_values<T, R>(
        &mut self,
        cells: &mut Cells<T>,
        change: impl FnOnce(&mut Buffer<T>) -> R,
    ) -> R {
        let mut buffer = Buffer::adopt(mem::take(&mut self.values), cells.len);
        let outcome = change(&mut buffer);
        (self.values, *cells) = Cells::split(buffer);
        outcome
    }

    /// The size of the allocation for the values.
    #[inline]
    pub(crate) fn value_bytes(&self) -> usize {
        self.values.size()
    }

    /// The bytes of heap that it holds, apart from the keys.
    pub(crate) fn size_without_keys(&self) -> usize {
        self.value_bytes() + self.source.allocation_size()
    }

    /// Has the drop give the memory to the allocator, and not back to its source.
    pub(crate) fn forget_source(&mut self) {
        self.source = S::default();
    }
}

impl<K: AsMut<Tags<S::Tag>>, S: Source> Deref for Held<K, S> {
    type Target = K;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &K {
        &self.keys
    }
}

impl<K: AsMut<Tags<S::Tag>>, S: Source> DerefMut for Held<K, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref_mut(&mut self) -> &mut K {
        &mut self.keys
    }
}

impl<K: AsMut<Tags<S::Tag>>, S: Source> Drop for Held<K, S> {
    #[inline]
    fn drop(&mut self) {
        mem::take(&mut self.source).take_back(self.keys.as_mut(), &mut self.values);
    }
}

impl<T> Cells<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn split(buffer: Buffer<T>) -> (Allocation, Self) {
        let len = buffer.len();
        let (allocation, first) = buffer.into_parts();
        (allocation, Self { first: first.cast(), len })
    }

    #[inline]
    pub(super) fn start(&self) -> NonNull<T> {
        self.first.cast()
    }
}

impl<T> Deref for Cells<T> {
    type Target = [MaybeUninit<T>];

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &[MaybeUninit<T>] {
        // SAFETY: these were a buffer's entries, and the caller of `Held::new` keeps its bytes alive.
        unsafe { slice::from_raw_parts(self.first.as_ptr(), self.len) }
    }
}

impl<T> DerefMut for Cells<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref_mut(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: as in `deref`, and `self` is borrowed exclusively.
        unsafe { slice::from_raw_parts_mut(self.first.as_ptr(), self.len) }
    }
}

/// As `Box::new`, for a value that has a size; `None` if the allocator refuses.
pub(crate) fn try_box<T>(value: T) -> Option<Box<T>> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the layout has a size.
    let place = NonNull::new(unsafe { alloc(Layout::new::<T>()) })?.cast::<T>();
    // SAFETY: the place is new, and has the layout of a `T`.
    unsafe { place.write(value) };
    // SAFETY: it holds a `T` now, and it came from the global allocator with the layout of one.
    Some(unsafe { Box::from_raw(place.as_ptr()) })
}
