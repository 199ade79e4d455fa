//! A growing table of records that hands out its lowest free slot, and empties in O(1).
//!
//! It has no tag bits and no free list: a slot is free if its leaf is white.

use lightpath::{Compact, Tree, WordStore};

/// Eight words hold the history of any `Compact` tree, so the table can grow as far as memory does.
const WORDS: usize = 8;

pub type Record = [u64; WORDS];

pub struct SlotTable {
    tree: Tree<Compact, WordStore<Vec<u64>>>,
    slots: usize,
    /// No slot below this one is free.
    lowest_free: usize,
}

impl SlotTable {
    pub fn new() -> Self {
        let tree = Tree::new(Compact::new(0), WordStore::new(Vec::new(), WORDS));
        Self { tree, slots: 0, lowest_free: 0 }
    }

    /// Puts `record` in the lowest free slot, and returns that. O(log n), and amortized growth.
    #[inline]
    pub fn insert(&mut self, record: Record) -> usize {
        let mut slot = self.lowest_free;
        loop {
            if slot == self.slots {
                self.grow();
            }
            // The first guess is mostly right, and then one descent both tests and takes the slot.
            let taken = self.tree.blacken(slot);
            if taken.fresh {
                self.tree.store_mut().cell_mut(taken.cell)[..WORDS].copy_from_slice(&record);
                self.lowest_free = slot + 1;
                return slot;
            }
            slot = self.tree.next_white(slot).unwrap_or(self.slots);
        }
    }

    /// O(log n).
    #[inline]
    pub fn get(&self, slot: usize) -> Option<&Record> {
        if slot >= self.slots {
            return None;
        }
        self.tree.store().cell(self.tree.locate(slot)?).first_chunk()
    }

    /// O(log n).
    #[inline]
    pub fn remove(&mut self, slot: usize) -> Option<Record> {
        let record = *self.get(slot)?;
        self.tree.whiten(slot);
        self.lowest_free = self.lowest_free.min(slot);
        Some(record)
    }

    /// O(1).
    pub fn clear(&mut self) {
        self.tree.reset();
        self.lowest_free = 0;
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = (2 * self.slots).max(64);
        self.tree.store_mut().memory_mut().resize(self.slots * WORDS, 0);
        self.tree.resize(Compact::new(self.slots));
    }
}
