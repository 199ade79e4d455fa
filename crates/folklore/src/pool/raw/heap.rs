//! Finding the first or the last present block again and again, as a loop of pops does.
//!
//! The first `heaped` positions form a min-max heap by their owners (Atkinson et al., 1986): a position on
//! an even level has the least owner of its subtree, and one on an odd level the greatest. Writes
//! do not maintain the heap. The blocks that they add join it at the next search.

use lazyblocks::blocks::End;

use super::{BlockPool, Tag};
use crate::key_table::KeyTable;
use crate::memory::Source;

pub(super) fn parent(position: usize) -> Option<usize> {
    Some(position.checked_sub(1)? / 2)
}

/// Whether `position` holds the least or the greatest block of its subtree.
pub(super) fn end_held_by(position: usize) -> End {
    let level = (position + 1).ilog2();
    if level.is_multiple_of(2) { End::Front } else { End::Back }
}

impl<T: Copy, G: Tag, S: Source<Tag = G>> BlockPool<T, G, S> {
    /// The position of the present block that is nearest to that `end`.
    pub(super) fn outermost_position(&mut self, end: End) -> Option<usize> {
        while self.heaped < self.table.count {
            self.heaped += 1;
            self.sift_up(self.heaped - 1);
        }
        // The root has the least owner, and one of its children the greatest.
        self.outermost_among(0..self.table.count.min(3), end)
    }

    /// Restores the heap after the block at `position` was replaced.
    pub(super) fn mend_heap(&mut self, position: usize) {
        self.sift_up(position);
        self.sift_down(position);
    }

    fn sift_up(&mut self, mut position: usize) {
        if let Some(above) = parent(position)
            && self.belongs_above(position, above)
        {
            self.swap_blocks(position, above);
            position = above;
        }
        while let Some(grandparent) = parent(position).and_then(parent)
            && self.belongs_above(position, grandparent)
        {
            self.swap_blocks(position, grandparent);
            position = grandparent;
        }
    }

    fn sift_down(&mut self, mut position: usize) {
        loop {
            let (children, grandchildren) =
                (2 * position + 1..2 * position + 3, 4 * position + 3..4 * position + 7);
            let below =
                children.clone().chain(grandchildren).filter(|&position| position < self.heaped);
            let Some(best) = self.outermost_among(below, end_held_by(position)) else { return };
            if !self.belongs_above(best, position) {
                return;
            }
            self.swap_blocks(best, position);
            if children.contains(&best) {
                return;
            }
            // The block has passed a level of the other kind, where it may belong.
            let passed = (best - 1) / 2;
            if self.belongs_above(best, passed) {
                self.swap_blocks(best, passed);
            }
            position = best;
        }
    }

    fn outermost_among(&self, positions: impl Iterator<Item = usize>, end: End) -> Option<usize> {
        match end {
            End::Front => positions.min_by_key(|&position| self.owner(position)),
            End::Back => positions.max_by_key(|&position| self.owner(position)),
        }
    }

    /// Whether the block at `position` must swap with the one at `ancestor`: it is less if the ancestor
    /// holds a minimum, or greater if it holds a maximum.
    fn belongs_above(&self, position: usize, ancestor: usize) -> bool {
        match end_held_by(ancestor) {
            End::Front => self.owner(position) < self.owner(ancestor),
            End::Back => self.owner(position) > self.owner(ancestor),
        }
    }

    fn swap_blocks(&mut self, first: usize, second: usize) {
        Self::swap_entries(&mut self.cells, first, second);
        self.table.swap(first, second);
        self.ascending = 0;
    }
}
