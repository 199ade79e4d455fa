//! Moving blocks among the positions: to close a gap, to sort them, or to lay out all entries in order.

use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr;

use lazyblocks::blocks::BlockStore;
use lazyblocks::memory::fill;

use super::{BlockPool, Tag};
use crate::key_table::{KeyTable, number, word};
use crate::memory::Source;
use crate::pool::view::count_leading;

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    pub(super) fn remove_blocks(&mut self, blocks: Range<usize>) {
        if blocks.len() == self.blocks() {
            self.clear();
        } else if blocks.len() <= self.table.count {
            // Removing from the back keeps as many positions as possible in ascending order.
            for block in blocks.rev() {
                if let Some(position) = self.position_of(block) {
                    self.vacate(position);
                }
            }
        } else {
            // Mending the heap would move blocks to positions that this loop has passed.
            self.heaped = 0;
            for position in (0..self.table.count).rev() {
                if blocks.contains(&self.owner(position)) {
                    self.vacate(position);
                }
            }
        }
    }

    /// Makes the block at `position` absent, and moves the last one there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn vacate(&mut self, position: usize) {
        let last = self.table.count - 1;
        self.cells.copy_within(Self::entries_of(last), position * Self::BLOCK_LEN);
        let (removed, moved) = (self.owner(position), self.owner(last));
        self.table.link(moved, position);
        let absent = self.table.absent_tag();
        self.table.tags[removed].write(absent);
        self.table.count = last;
        self.ascending = self.ascending.min(position);
        self.heaped = self.heaped.min(last);
        if position < self.heaped {
            self.mend_heap(position);
        }
    }

    /// Exchanges the entries of two distinct positions, with no room on the stack.
    pub(super) fn swap_entries(cells: &mut [MaybeUninit<T>], first: usize, second: usize) {
        let ranges = [Self::entries_of(first), Self::entries_of(second)];
        let [first, second] = cells.get_disjoint_mut(ranges).expect("the positions are distinct");
        // SAFETY: both are exclusive and a block long, and may hold any bytes.
        unsafe { ptr::swap_nonoverlapping(first.as_mut_ptr(), second.as_mut_ptr(), first.len()) };
    }

    /// Moves the present blocks so that their numbers ascend. O(k log k), in place.
    pub(super) fn sort(&mut self) {
        if self.view().is_sorted() {
            return;
        }
        self.table.sort(|first, second| Self::swap_entries(&mut self.cells, first, second));
        self.ascending = self.table.count;
        self.heaped = 0;
    }

    /// Moves each present block to the position of its own number, and fills the other positions.
    pub(super) fn put_in_order(&mut self, value: &T) {
        let (blocks, present, vacant) = (self.blocks(), self.table.count, number(G::MAX));
        let settled = self.settled();
        self.table.renew_for(present..blocks);
        fill(&mut self.table.owners[present..blocks], &G::MAX);
        // Until the end of this function, which runs no code of the caller's, positions may be vacant.
        self.table.count = blocks;
        for position in settled..present {
            // Each step moves one block to the position of its own number.
            while let home = self.owner(position)
                && home != position
                && home != vacant
            {
                let displaced = self.owner(home);
                if displaced == vacant {
                    self.cells.copy_within(Self::entries_of(position), home * Self::BLOCK_LEN);
                } else {
                    Self::swap_entries(&mut self.cells, position, home);
                }
                self.table.owners[home].write(word(home));
                self.table.owners[position].write(word(displaced));
            }
        }
        for block in settled..blocks {
            if self.owner(block) == vacant {
                fill(&mut self.cells[Self::entries_of(block)], value);
            }
            self.table.link(block, block);
        }
        self.ascending = blocks;
        self.heaped = 0;
    }

    /// How many blocks at the front lie at the positions of their own numbers. It costs O(1) for
    /// each of them that is not known to.
    fn settled(&self) -> usize {
        let known = match self.ascending.checked_sub(1) {
            Some(last) if self.owner(last) == last => self.ascending,
            _ => 0,
        };
        let is_settled = |offset, owner| owner == word::<G>(known + offset);
        known + count_leading(&self.table.owners()[known..], is_settled)
    }
}
