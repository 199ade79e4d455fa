//! The invariant as a program, and the pools that only tests make.

use core::mem;

use wordram::blocks::{BlockStore, End};
use wordram::memory::Buffer;
use wordram::plumbing::Allocation;

use super::heap::{end_held_by, parent};
use super::{BlockPool, Tag};
use crate::Error;
use crate::key_table::number;
use crate::memory::{Direct, Spares};
use crate::tags::Tags;

impl<T: Copy, G: Tag> BlockPool<T, G> {
    /// The tag that the next first write gets.
    pub(crate) fn next_tag(&self) -> usize {
        number(self.table.tag_for(self.table.count))
    }

    /// `len` absent entries of any type, on this pool's memory as far as that is enough.
    pub(crate) fn into_another<U: Copy>(mut self, len: usize) -> Result<BlockPool<U, G>, Error> {
        let (room, entries) = BlockPool::<U, G>::needs(len)?;
        let Spares { mut tags, mut values } = Spares::try_new(room).ok_or(Self::refusal(len))?;
        self.clear();
        if self.table.capacity() >= room.keys {
            tags = mem::take(&mut self.table);
        }
        if self.table.value_bytes() >= room.value_bytes {
            let empty = Buffer::adopt(Allocation::EMPTY, 0);
            (values, _) = self.change_cells(|cells| mem::replace(cells, empty)).into_parts();
        }
        Ok(BlockPool::assemble(len, tags, Buffer::adopt(values, entries), Direct::default()))
    }

    /// Clears the pool, and exchanges its table for an empty one that has enough tags.
    pub(crate) fn swap_empty_tables(&mut self, other: &mut Tags<G>) {
        assert!(other.count == 0 && other.capacity() >= self.blocks());
        self.clear();
        mem::swap(&mut *self.table, other);
    }

    /// Panics if a rule is broken. O(1) for each tag, and O(log k) for each position.
    pub(crate) fn check(&self) {
        self.table.check(self.blocks());
        assert!(self.cells.len() / Self::BLOCK_LEN >= self.blocks(), "too few positions");
        assert!(
            self.ascending <= self.table.count && self.heaped <= self.table.count,
            "an order of unused positions"
        );
        assert!(self.owners()[..self.ascending].is_sorted(), "the first owners do not ascend");
        for position in 0..self.heaped {
            for above in core::iter::successors(parent(position), |&above| parent(above)) {
                let is_less = self.owner(above) < self.owner(position);
                assert!(
                    is_less == (end_held_by(above) == End::Front),
                    "position {position} breaks the heap"
                );
            }
        }
    }
}
