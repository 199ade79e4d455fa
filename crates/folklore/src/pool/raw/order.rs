//! Moving blocks among the slots: to close a gap, to sort them, or to lay out all entries in order.

use core::ops::Range;
use core::ptr;

use wordram::blocks::BlockStore;
use wordram::memory::fill;
use wordram::plumbing::assume_init_mut;

use super::{BlockPool, Tag, number, tag};

impl<T: Copy, G: Tag> BlockPool<T, G> {
    /// Whether the owners of all slots in use are known to ascend.
    #[inline]
    pub(in crate::pool) fn is_sorted(&self) -> bool {
        self.ascending == self.count
    }

    /// All entries, if every block is known to be present in the slot of its own number.
    #[inline]
    pub(in crate::pool) fn contiguous(&self) -> Option<&[T]> {
        if self.ascending * Self::BLOCK_LEN < self.len {
            return None;
        }
        Some(&self.used()[..self.len])
    }

    pub(super) fn remove_blocks(&mut self, blocks: Range<usize>) {
        if blocks.len() == self.blocks() {
            self.clear();
        } else if blocks.len() <= self.count {
            // From the back, the blocks before the range stay in order for longest.
            for block in blocks.rev() {
                if let Some(slot) = self.slot_of(block) {
                    self.free(slot);
                }
            }
        } else {
            // Mending the heap would move blocks to slots that this loop has passed.
            self.heaped = 0;
            for slot in (0..self.count).rev() {
                if blocks.contains(&self.owner(slot)) {
                    self.free(slot);
                }
            }
        }
    }

    /// Makes the block in `slot` absent, and moves the last one into its place.
    fn free(&mut self, slot: usize) {
        let (block, last) = (self.owner(slot), self.count - 1);
        self.slots.copy_within(Self::entries_of(last), slot * Self::BLOCK_LEN);
        self.link(self.owner(last), slot);
        self.mark_absent(block);
        self.count = last;
        self.ascending = self.ascending.min(slot);
        self.heaped = self.heaped.min(last);
        if slot < self.heaped {
            self.mend_heap(slot);
        }
    }

    /// Exchanges the entries of two distinct slots, with no room on the stack.
    pub(super) fn swap_entries(&mut self, first: usize, second: usize) {
        let ranges = [Self::entries_of(first), Self::entries_of(second)];
        let [first, second] = self.slots.get_disjoint_mut(ranges).expect("the slots are distinct");
        // SAFETY: both are exclusive and a block long, and may hold any bytes.
        unsafe { ptr::swap_nonoverlapping(first.as_mut_ptr(), second.as_mut_ptr(), first.len()) };
    }

    /// Moves the present blocks so that their numbers ascend. O(k log k), in place.
    pub(super) fn sort(&mut self) {
        if self.is_sorted() {
            return;
        }
        // SAFETY: the first `count` owners are initialized.
        unsafe { assume_init_mut(&mut self.owners[..self.count]) }.sort_unstable();
        // The owners now say where each block belongs, and the tags where it is.
        for first in 0..self.count {
            let mut slot = first;
            loop {
                let block = self.owner(slot);
                let source = self.slot_named(self.tags()[block]);
                self.link(block, slot);
                if source == first {
                    break;
                }
                self.swap_entries(slot, source);
                slot = source;
            }
        }
        (self.ascending, self.heaped) = (self.count, 0);
    }

    /// Moves each present block to the slot of its own number, and fills the other slots.
    pub(super) fn put_in_order(&mut self, value: &T) {
        let (blocks, present, vacant) = (self.blocks(), self.count, number(G::MAX));
        let settled = self.settled();
        self.renew_for(present..blocks);
        fill(&mut self.owners[present..blocks], &G::MAX);
        // Until the end of this function, which runs no code of the caller's, slots may be vacant.
        self.count = blocks;
        for slot in settled..present {
            // Each step brings one block home.
            while let home = self.owner(slot)
                && home != slot
                && home != vacant
            {
                let displaced = self.owner(home);
                if displaced == vacant {
                    self.slots.copy_within(Self::entries_of(slot), home * Self::BLOCK_LEN);
                } else {
                    self.swap_entries(slot, home);
                }
                self.owners[home].write(tag(home));
                self.owners[slot].write(tag(displaced));
            }
        }
        for block in settled..blocks {
            if self.owner(block) == vacant {
                fill(&mut self.slots[Self::entries_of(block)], value);
            }
            self.link(block, block);
        }
        (self.ascending, self.heaped) = (blocks, 0);
    }

    /// How many first blocks are known to lie in the slots of their own numbers.
    fn settled(&self) -> usize {
        match self.ascending.checked_sub(1) {
            Some(last) if self.owner(last) == last => self.ascending,
            _ => 0,
        }
    }

    /// Does the renewals that first writes to these `slots` would have done. It must come before
    /// `count` covers them, or else an old tag that names one would pass for present.
    #[inline]
    pub(super) fn renew_for(&mut self, slots: Range<usize>) {
        for slot in slots {
            self.renew_one(self.base.wrapping_add(tag(slot)));
        }
    }
}
