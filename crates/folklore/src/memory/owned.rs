//! Memory on the heap, which a [`Source`] lends.

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ptr::NonNull;

use bytemuck::allocation::try_zeroed_slice_box;
use wordram::memory::Buffer;
use wordram::plumbing::Allocation;

use super::heap_keys::HeapKeys;
use super::{Allocator, Parts};
use crate::Error;
use crate::key_table::KeyTable;
use crate::source::{Room, Source, Spares};
use crate::tags::Tags;

/// Memory on the heap: a zeroed table of tags, and values that are untouched until they are written.
pub struct Owned<T, S: Source = Allocator> {
    loan: Held<S>,
    /// The first of `capacity` cells in the loan's allocation.
    cells: NonNull<u8>,
    capacity: usize,
    values: PhantomData<T>,
}

// SAFETY: it owns its values alone, as a `Vec<T>` does.
unsafe impl<T: Send, S: Source + Send> Send for Owned<T, S> {}
// SAFETY: a shared map gives only shared access to its values.
unsafe impl<T: Sync, S: Source + Sync> Sync for Owned<T, S> {}

/// The part that has a destructor. It does not name `T`, so a map may outlive what its values borrow.
struct Held<S: Source>(ManuallyDrop<Loan<S>>);

struct Loan<S: Source> {
    keys: HeapKeys<S::Tag>,
    values: Allocation,
    receipt: S,
}

/// The loan is moved out, so that no function is given the address of the map. The compiler can then
/// keep the fields of a local map in registers, which halves the time of a lookup.
impl<S: Source> Drop for Held<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        // SAFETY: nothing uses the loan after this.
        unsafe { ManuallyDrop::take(&mut self.0) }.end();
    }
}

impl<S: Source> Loan<S> {
    #[inline(never)]
    fn end(self) {
        let Self { keys: HeapKeys { mut tags, .. }, values, receipt } = self;
        tags.clear();
        receipt.take_back(Spares { tags, values });
    }
}

type Lend<S> = fn(Room) -> Option<(Spares<<S as Source>::Tag>, S)>;

impl<T, S: Source> Owned<T, S> {
    /// Room for `capacity` keys, which `lend` provides.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(capacity: usize, lend: Lend<S>) -> Result<Self, Error> {
        let refusal = Error::Allocation { len: capacity, entry_size: size_of::<T>() };
        let is_wide = capacity > Tags::<S::Tag>::most_keys();
        let keys = if is_wide { 0 } else { capacity };
        let value_bytes = Buffer::<T>::bytes_to_adopt(capacity).ok_or(refusal)?;
        let (Spares { tags, values }, receipt) = lend(Room { keys, value_bytes }).ok_or(refusal)?;

        assert!(keys <= tags.capacity(), "the table is too short for {keys} keys");
        let table = if is_wide {
            let wide = try_zeroed_slice_box(capacity.saturating_mul(2)).map_err(|()| refusal)?;
            HeapKeys { tags: Tags::default(), wide }
        } else {
            HeapKeys { tags, wide: Box::default() }
        };
        let (values, cells) = Buffer::<T>::adopt(values, capacity).into_parts();
        let loan = Held(ManuallyDrop::new(Loan { keys: table, values, receipt }));
        Ok(Self { loan, cells: cells.cast(), capacity, values: PhantomData })
    }

    pub(crate) fn allocation_size(&self) -> usize {
        let Loan { keys, values, receipt } = &*self.loan.0;
        let table = keys.tags.allocation_size() + size_of_val(&*keys.wide);
        table + values.size() + receipt.allocation_size()
    }

    /// Gives the memory to the allocator, and not back to its source.
    pub(crate) fn free(mut self) {
        self.loan.0.keys.tags = Tags::default();
        self.loan.0.values = Allocation::EMPTY;
        self.loan.0.receipt = S::default();
    }
}

// SAFETY: `new` checks the sizes of the table and the cells. Only this crate can add a key to a table,
// and it clears each one before giving it away.
unsafe impl<T, S: Source> Parts<T> for Owned<T, S> {
    type Keys = HeapKeys<S::Tag>;

    #[inline]
    fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    fn cells(&self) -> NonNull<T> {
        self.cells.cast()
    }

    #[inline]
    fn keys(&self) -> &Self::Keys {
        &self.loan.0.keys
    }

    #[inline]
    fn keys_mut(&mut self) -> &mut Self::Keys {
        &mut self.loan.0.keys
    }
}

impl<T, S: Source> fmt::Debug for Owned<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Owned").field("len", &self.capacity).finish_non_exhaustive()
    }
}

impl Source for Allocator {
    type Tag = u32;

    fn lend(room: Room) -> Option<(Spares, Self)> {
        Self::lend_untouched(room)
    }

    fn take_back(self, _: Spares) {}
}
