//! The invariant, as a program. It serves the tests and the fuzzers, and may change in any release.

use wordram::blocks::{BlockStore, End};

use super::heap::{end_held_by, parent};
use super::{BlockPool, Tag};
use crate::key_table::number;

#[doc(hidden)]
impl<T: Copy, G: Tag> BlockPool<T, G> {
    /// The tag that the next first write gets.
    pub fn next_tag(&self) -> usize {
        number(self.table.tag_for(self.table.count))
    }

    /// Panics if a rule is broken. O(1) for each tag, and O(log k) for each slot.
    pub fn check(&self) {
        self.table.check(self.blocks());
        assert!(self.slots.len() / Self::BLOCK_LEN >= self.blocks(), "too few slots");
        assert!(
            self.ascending <= self.table.count && self.heaped <= self.table.count,
            "an order of unused slots"
        );
        assert!(self.owners()[..self.ascending].is_sorted(), "the first owners do not ascend");
        for slot in 0..self.heaped {
            for above in core::iter::successors(parent(slot), |&above| parent(above)) {
                let is_less = self.owner(above) < self.owner(slot);
                assert!(
                    is_less == (end_held_by(above) == End::Front),
                    "slot {slot} breaks the heap"
                );
            }
        }
    }
}
