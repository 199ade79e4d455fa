//! Finding the first or the last present block again and again, as a loop of pops does.
//!
//! The first `heaped` slots form a min-max heap by their owners (Atkinson et al., 1986): a slot on
//! an even level has the least owner of its subtree, and one on an odd level the greatest. Writes
//! do not maintain the heap. The blocks that they add join it at the next search.

use wordram::blocks::End;

use super::{BlockPool, Tag};
use crate::key_table::KeyTable;
use crate::memory::Source;

pub(super) fn parent(slot: usize) -> Option<usize> {
    Some(slot.checked_sub(1)? / 2)
}

/// Whether `slot` holds the least or the greatest block of its subtree.
pub(super) fn end_held_by(slot: usize) -> End {
    let level = (slot + 1).ilog2();
    if level.is_multiple_of(2) { End::Front } else { End::Back }
}

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// The slot of the present block that is nearest to that `end`.
    pub(super) fn outermost_slot(&mut self, end: End) -> Option<usize> {
        while self.heaped < self.table.count {
            self.heaped += 1;
            self.sift_up(self.heaped - 1);
        }
        // The root has the least owner, and one of its children the greatest.
        self.outermost_among(0..self.table.count.min(3), end)
    }

    /// Restores the heap after the block in `slot` was replaced.
    pub(super) fn mend_heap(&mut self, slot: usize) {
        self.sift_up(slot);
        self.sift_down(slot);
    }

    fn sift_up(&mut self, mut slot: usize) {
        if let Some(above) = parent(slot)
            && self.belongs_above(slot, above)
        {
            self.swap_blocks(slot, above);
            slot = above;
        }
        while let Some(grandparent) = parent(slot).and_then(parent)
            && self.belongs_above(slot, grandparent)
        {
            self.swap_blocks(slot, grandparent);
            slot = grandparent;
        }
    }

    fn sift_down(&mut self, mut slot: usize) {
        loop {
            let (children, grandchildren) =
                (2 * slot + 1..2 * slot + 3, 4 * slot + 3..4 * slot + 7);
            let below = children.clone().chain(grandchildren).filter(|&slot| slot < self.heaped);
            let Some(best) = self.outermost_among(below, end_held_by(slot)) else { return };
            if !self.belongs_above(best, slot) {
                return;
            }
            self.swap_blocks(best, slot);
            if children.contains(&best) {
                return;
            }
            // The block has passed a level of the other kind, where it may belong.
            let passed = (best - 1) / 2;
            if self.belongs_above(best, passed) {
                self.swap_blocks(best, passed);
            }
            slot = best;
        }
    }

    fn outermost_among(&self, slots: impl Iterator<Item = usize>, end: End) -> Option<usize> {
        match end {
            End::Front => slots.min_by_key(|&slot| self.owner(slot)),
            End::Back => slots.max_by_key(|&slot| self.owner(slot)),
        }
    }

    /// Whether the block in `slot` must swap with the one in `ancestor`: it is less if the ancestor
    /// holds a minimum, or greater if it holds a maximum.
    fn belongs_above(&self, slot: usize, ancestor: usize) -> bool {
        match end_held_by(ancestor) {
            End::Front => self.owner(slot) < self.owner(ancestor),
            End::Back => self.owner(slot) > self.owner(ancestor),
        }
    }

    fn swap_blocks(&mut self, first: usize, second: usize) {
        Self::swap_entries(&mut self.slots, first, second);
        self.table.swap(first, second);
        self.ascending = 0;
    }
}
