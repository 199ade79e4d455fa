//! The invariant, as a program. It serves the tests and the fuzzers, and is no promise.

use wordram::blocks::{BlockStore, End};

use super::heap::{end_held_by, parent};
use super::{BlockPool, Tag, number, tag};

#[doc(hidden)]
impl<T: Copy, G: Tag> BlockPool<T, G> {
    /// The tag that the next first write gets.
    pub fn next_tag(&self) -> usize {
        number(self.base.wrapping_add(tag(self.count)))
    }

    /// Panics if a rule is broken. O(1) for each tag, and O(log k) for each slot.
    pub fn check(&self) {
        let (blocks, tags) = (self.blocks(), self.tags().len());
        assert!(
            self.count <= blocks && blocks <= tags && tags <= Self::MOST_BLOCKS,
            "a table's length"
        );
        assert!(
            self.owners.len() >= blocks && self.slots.len() / Self::BLOCK_LEN >= blocks,
            "too few slots"
        );
        for slot in 0..self.count {
            let block = self.owner(slot);
            assert!(
                block < blocks && self.slot_of(block) == Some(slot),
                "slot {slot} has no block"
            );
        }
        (0..tags).for_each(|block| self.check_tag(block));

        assert!(
            self.ascending <= self.count && self.heaped <= self.count,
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

    /// A tag that names a slot owns it. Any other is renewed before it would be issued.
    fn check_tag(&self, block: usize) {
        if let Some(slot) = self.slot_of(block) {
            return assert!(self.owner(slot) == block, "block {block} has another's slot");
        }
        let until_issued = number(self.tags()[block].wrapping_sub(tag(self.next_tag())));
        let until_renewed = block.wrapping_sub(self.next_tag()) % Self::MOST_BLOCKS;
        assert!(until_renewed < until_issued, "absent block {block} would turn present");
    }
}
