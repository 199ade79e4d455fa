//! Moving blocks among the slots: to close a gap, to sort them, or to lay out all entries in order.

use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;

use wordram::blocks::BlockStore;
use wordram::memory::fill;

use super::{BlockPool, Tag};
use crate::key_table::{KeyTable, number, word};
use crate::memory::Source;

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// Whether the owners of all slots in use are known to ascend.
    #[inline]
    pub(in crate::pool) fn is_sorted(&self) -> bool {
        self.ascending == self.table.count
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
        } else if blocks.len() <= self.table.count {
            // Removing from the back keeps as many slots as possible in ascending order.
            for block in blocks.rev() {
                if let Some(slot) = self.slot_of(block) {
                    self.vacate(slot);
                }
            }
        } else {
            // Mending the heap would move blocks to slots that this loop has passed.
            self.heaped = 0;
            for slot in (0..self.table.count).rev() {
                if blocks.contains(&self.owner(slot)) {
                    self.vacate(slot);
                }
            }
        }
    }

    /// Makes the block in `slot` absent, and moves the last one into its place.
    fn vacate(&mut self, slot: usize) {
        let last = self.table.count - 1;
        self.slots.copy_within(Self::entries_of(last), slot * Self::BLOCK_LEN);
        self.table.swap(slot, last);
        self.table.truncate(last);
        self.ascending = self.ascending.min(slot);
        self.heaped = self.heaped.min(last);
        if slot < self.heaped {
            self.mend_heap(slot);
        }
    }

    /// Exchanges the entries of two distinct slots, with no room on the stack.
    pub(super) fn swap_entries(slots: &mut [MaybeUninit<T>], first: usize, second: usize) {
        let ranges = [Self::entries_of(first), Self::entries_of(second)];
        let [first, second] = slots.get_disjoint_mut(ranges).expect("the slots are distinct");
        // SAFETY: both are exclusive and a block long, and may hold any bytes.
        unsafe { ptr::swap_nonoverlapping(first.as_mut_ptr(), second.as_mut_ptr(), first.len()) };
    }

    /// Moves the present blocks so that their numbers ascend. O(k log k), in place.
    pub(super) fn sort(&mut self) {
        if self.is_sorted() {
            return;
        }
        self.table.sort(|first, second| Self::swap_entries(&mut self.slots, first, second));
        (self.ascending, self.heaped) = (self.table.count, 0);
    }

    /// Moves each present block to the slot of its own number, and fills the other slots.
    pub(super) fn put_in_order(&mut self, value: &T) {
        let (blocks, present, vacant) = (self.blocks(), self.table.count, number(G::MAX));
        let settled = self.settled();
        self.table.renew_for(present..blocks);
        fill(&mut self.table.owners[present..blocks], &G::MAX);
        // Until the end of this function, which runs no code of the caller's, slots may be vacant.
        self.table.count = blocks;
        for slot in settled..present {
            // Each step moves one block to the slot of its own number.
            while let home = self.owner(slot)
                && home != slot
                && home != vacant
            {
                let displaced = self.owner(home);
                if displaced == vacant {
                    self.slots.copy_within(Self::entries_of(slot), home * Self::BLOCK_LEN);
                } else {
                    Self::swap_entries(&mut self.slots, slot, home);
                }
                self.table.owners[home].write(word(home));
                self.table.owners[slot].write(word(displaced));
            }
        }
        for block in settled..blocks {
            if self.owner(block) == vacant {
                fill(&mut self.slots[Self::entries_of(block)], value);
            }
            self.table.link(block, block);
        }
        (self.ascending, self.heaped) = (blocks, 0);
    }

    /// How many blocks at the front are known to lie in the slots of their own numbers.
    fn settled(&self) -> usize {
        match self.ascending.checked_sub(1) {
            Some(last) if self.owner(last) == last => self.ascending,
            _ => 0,
        }
    }
}
