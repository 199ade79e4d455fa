//! Making a pool on the memory of others. This serves `clearable::scratch`, and may change in any release.

use core::mem;

use wordram::memory::Buffer;

use super::{BlockPool, Tag};
use crate::Error;
use crate::key_table::KeyTable;
use crate::source::{Room, Spares};
use crate::tags::Tags;

impl<T, G: Tag> BlockPool<T, G> {
    /// The size of the memory that `from_spares` was given. It may change in any release.
    #[doc(hidden)]
    #[inline]
    pub fn room(&self) -> Room {
        Room { keys: self.table.capacity(), value_bytes: self.slots.allocation_size() }
    }

    #[inline]
    pub(super) fn assemble(len: usize, table: Tags<G>, slots: Buffer<T>) -> Self {
        Self { table, slots, len, ascending: 0, heaped: 0 }
    }

    /// Gives up the memory in O(1), and is left with no entries. It may change in any release.
    #[doc(hidden)]
    #[inline]
    pub fn take_spares(&mut self) -> Spares<G> {
        self.table.clear();
        (self.len, self.ascending, self.heaped) = (0, 0, 0);
        Spares { tags: mem::take(&mut self.table), values: self.slots.take_allocation() }
    }
}

/// These may change in any release.
#[doc(hidden)]
#[allow(clippy::missing_errors_doc, reason = "they have no pages")]
impl<T: Copy, G: Tag> BlockPool<T, G> {
    /// The least room for `len` entries, or the error of `try_new` for a length that no memory serves.
    #[inline]
    pub fn needs(len: usize) -> Result<Room, Error> {
        let (blocks, entries) = Self::sizes(len)?;
        match Buffer::<T>::bytes_to_adopt(entries) {
            Some(value_bytes) => Ok(Room { keys: blocks, value_bytes }),
            None => Err(Self::refusal(len)),
        }
    }

    /// `len` absent entries, in O(1). It panics if the memory is less than they need.
    #[inline]
    pub fn from_spares(len: usize, Spares { tags, values }: Spares<G>) -> Self {
        let (blocks, entries) = wordram::plumbing::or_panic(Self::sizes(len));
        assert!(blocks <= tags.capacity(), "the table is too short for {len} entries");
        Self::assemble(len, tags, Buffer::adopt(values, entries))
    }

    /// As `try_resize`, but it keeps the memory. If that is too small, it does nothing and says so.
    pub fn resize_within(&mut self, len: usize, value: &T) -> bool {
        let Ok((blocks, entries)) = Self::sizes(len) else { return false };
        if blocks > self.table.tags.len() || entries > self.slots.capacity() {
            return false;
        }
        // Slots that are dropped may still be in use until their blocks are removed.
        self.slots.set_len(entries.max(self.slots.len()));
        self.set_len(len, value);
        self.slots.set_len(entries);
        true
    }
}
