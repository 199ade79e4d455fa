//! Moving blocks among the slots, and changing their number.

use core::ops::Range;
use core::ptr;

use wordram::blocks::BlockStore;
use wordram::memory::{Buffer, fill};

use super::{BlockPool, Tag};
use crate::Error;

/// Writing this many new tags costs less than allocating a zeroed table does.
const FEW_TAGS: usize = 64;

impl<T: Copy, G: Tag> BlockPool<T, G> {
    /// Changes the number of entries to `len`.
    ///
    /// Present entries below both lengths keep their values. Every other entry is absent, or holds
    /// `value` if it shares a block with one of those. It costs three allocations or reallocations,
    /// and O(1) for each block that is added or dropped, or for each present one if those are fewer.
    /// If `T` is aligned to more than 64 bytes, the present blocks are always copied.
    ///
    /// # Errors
    /// As for [`try_new`](Self::try_new). Nothing changes then.
    ///
    /// ```
    /// use folklore::{BlockPool, BlockStore, Reach};
    ///
    /// let mut pool = BlockPool::<u64>::new(10);
    /// pool.open(9, &1, Reach::Block);
    /// pool.try_resize(100_000, &2)?;
    /// assert_eq!([9, 10, 16].map(|index| pool.entry_or(index, &0)), [Some(&1), Some(&2), Some(&0)]);
    /// # Ok::<(), folklore::Error>(())
    /// ```
    pub fn try_resize(&mut self, len: usize, value: &T) -> Result<(), Error> {
        let ((blocks, _), old_blocks, old_len) = (Self::sizes(len)?, self.tags.len(), self.len);
        if blocks.saturating_sub(old_blocks) > self.count + FEW_TAGS || !Buffer::<T>::RESIZES_LAZILY
        {
            let mut moved = Self::try_new(len)?;
            moved.copy_present(self, value);
            *self = moved;
            return Ok(());
        }
        self.remove_blocks(blocks..old_blocks);
        if blocks != old_blocks && self.resize_buffers(blocks).is_none() {
            // Only growing can fail, so this undoes it.
            self.resize_buffers(old_blocks);
            return Err(Self::refusal(len));
        }
        fill(&mut self.tags[old_blocks.min(blocks)..], &self.base.wrapping_sub(G::ONE));
        (self.len, self.in_order) = (len, false);
        if old_len < len
            && old_len % Self::BLOCK_LEN != 0
            && let Some(slot) = self.slot_of(old_blocks - 1)
        {
            let positions = self.positions(slot, old_len);
            fill(&mut self.slots[positions], value);
        }
        Ok(())
    }

    fn resize_buffers(&mut self, blocks: usize) -> Option<()> {
        self.slots.try_resize(blocks * Self::BLOCK_LEN).ok()?;
        self.owners.try_resize(blocks).ok()?;
        self.tags.try_resize(blocks).ok()
    }

    pub(super) fn remove_blocks(&mut self, blocks: Range<usize>) {
        if blocks.len() == self.tags.len() {
            self.clear();
        } else if blocks.len() <= self.count {
            for block in blocks {
                self.slot_of(block).into_iter().for_each(|slot| self.free(slot));
            }
        } else {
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
        self.tags[block].write(self.base.wrapping_sub(G::ONE));
        (self.count, self.in_order) = (last, false);
    }

    /// Moves each present block to the slot of its own number, and fills the other slots.
    pub(super) fn put_in_order(&mut self, value: &T) {
        let vacant = G::MAX.low_u64() as usize;
        let present = self.count;
        fill(&mut self.owners[present..], &G::MAX);
        // Until the end of this function, which runs no code of the caller's, slots may be vacant.
        self.count = self.tags.len();
        for slot in 0..present {
            // Each step brings one block home.
            while let home = self.owner(slot)
                && home != slot
                && home != vacant
            {
                let displaced = self.owner(home);
                let (from, to) = (Self::entries_of(slot), Self::entries_of(home));
                if displaced == vacant {
                    self.slots.copy_within(from, to.start);
                } else {
                    let [from, to] = self.slots.get_disjoint_mut([from, to]).expect("two slots");
                    // SAFETY: these are two distinct slots. The swap needs no room on the stack.
                    unsafe {
                        ptr::swap_nonoverlapping(
                            from.as_mut_ptr(),
                            to.as_mut_ptr(),
                            Self::BLOCK_LEN,
                        )
                    };
                }
                self.owners[home].write(super::tag(home));
                self.owners[slot].write(super::tag(displaced));
            }
        }
        for block in 0..self.tags.len() {
            if self.owner(block) == vacant {
                fill(&mut self.slots[Self::entries_of(block)], value);
            }
            self.link(block, block);
        }
        self.in_order = true;
    }

    fn owner(&self, slot: usize) -> usize {
        self.owners()[slot].low_u64() as usize
    }

    fn entries_of(slot: usize) -> Range<usize> {
        slot * Self::BLOCK_LEN..(slot + 1) * Self::BLOCK_LEN
    }
}
