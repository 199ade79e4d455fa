//! A growing table of records that hands out its lowest free slot, and empties in O(1).
//!
//! It has no tag bits and no free list: a slot is free if its leaf is white.

use anyhow::{Context, Result};
use lightpath::{Color, Compact, Shape, Store, Tree, WordStore};

/// Eight words hold the history of any `Compact` tree, so the table can grow as far as memory does.
pub const WIDTH: usize = 8;

pub type Record = [u64; WIDTH];

/// Words that can become more.
pub trait Words: AsRef<[u64]> + AsMut<[u64]> {
    fn lengthen(&mut self, words: usize) -> Result<()>;
}

impl Words for Vec<u64> {
    fn lengthen(&mut self, words: usize) -> Result<()> {
        self.resize(words, 0);
        Ok(())
    }
}

/// With the words, this is the whole state of a table.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub slots: usize,
    pub root: Color,
}

pub struct SlotTable<W>(Tree<Compact, WordStore<W>>);

impl<W: AsRef<[u64]>> SlotTable<W> {
    /// The table that left these `words` and that `summary`. They may come from anywhere, so they are
    /// checked, which reads at most one record in 64.
    pub fn open(words: W, summary: Summary) -> Result<Self> {
        let mut store = WordStore::new(words, WIDTH);
        store.set_root(summary.root);
        // A tree must be opened under its own shape, however many words there are.
        let tree = Tree::try_new(Compact::try_new(summary.slots)?, store)?;
        tree.check().context("the table is damaged")?;
        Ok(Self(tree))
    }

    /// O(log n).
    pub fn get(&self, slot: usize) -> Option<&Record> {
        self.0.get(slot)?.first_chunk()
    }

    /// The slots that have a record, ascending.
    pub fn used(&self) -> impl Iterator<Item = usize> {
        self.0.black_leaves()
    }
}

impl<W: Words> SlotTable<W> {
    pub fn summary(&self) -> Summary {
        Summary { slots: self.0.shape().leaves(), root: self.0.store().root() }
    }

    pub fn words_mut(&mut self) -> &mut W {
        self.0.store_mut().memory_mut()
    }

    /// Makes sure that the words are enough for one more record, and returns the shape that then holds
    /// it. The table itself does not change.
    pub fn reserve(&mut self) -> Result<Compact> {
        if self.0.any_white().is_some() {
            return Ok(self.0.shape());
        }
        let shape = Compact::try_new((2 * self.0.shape().leaves()).max(64))?;
        self.words_mut().lengthen(shape.leaves() * WIDTH)?;
        Ok(shape)
    }

    /// Puts `record` in the lowest free slot, and returns that. O(log n), and amortized growth.
    pub fn insert(&mut self, record: &Record) -> Result<usize> {
        let slots = self.0.shape().leaves();
        let slot = self.0.next_white(0).unwrap_or(slots);
        if slot == slots {
            let shape = self.reserve()?;
            self.0.resize(shape);
        }
        self.0.insert(slot, record);
        Ok(slot)
    }

    /// O(log n).
    pub fn remove(&mut self, slot: usize) -> Option<Record> {
        let record = *self.get(slot)?;
        self.0.whiten(slot);
        Some(record)
    }

    /// O(1).
    pub fn clear(&mut self) {
        self.0.reset();
    }
}
