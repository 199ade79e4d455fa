//! The naive array.

use std::collections::BTreeMap;
use std::ops::Range;

/// An array as a fill value and a map of what was written.
#[derive(Clone, Debug)]
pub struct Model<T> {
    /// The number of entries.
    pub len: usize,
    /// What unwritten entries read.
    pub fill: T,
    /// The written entries.
    pub written: BTreeMap<usize, T>,
}

impl<T: Copy> Model<T> {
    /// An unwritten array.
    pub fn new(len: usize, fill: T) -> Self {
        Self { len, fill, written: BTreeMap::new() }
    }

    /// The entry at `index`, if it is in bounds.
    pub fn get(&self, index: usize) -> Option<T> {
        (index < self.len).then(|| self.written.get(&index).copied().unwrap_or(self.fill))
    }

    /// Writes an entry and returns what was there.
    pub fn set(&mut self, index: usize, value: T) -> T {
        self.written.insert(index, value).unwrap_or(self.fill)
    }

    /// Forgets the writes in `range`.
    pub fn reset(&mut self, range: Range<usize>) {
        self.written.retain(|index, _| !range.contains(index));
    }

    /// Copies the writes in `source` to `start` and on, in place of those there.
    pub fn copy_within(&mut self, source: Range<usize>, start: usize) {
        let shifted = |(index, value): (&usize, &T)| (index - source.start + start, *value);
        let copies = Vec::from_iter(self.written.range(source.clone()).map(shifted));
        self.reset(start..start + source.len());
        self.written.extend(copies);
    }

    /// Every entry.
    pub fn to_vec(&self) -> Vec<T> {
        let mut entries = vec![self.fill; self.len];
        self.written.iter().for_each(|(&index, &value)| entries[index] = value);
        entries
    }

    /// Indices worth reading back: the ends, and the written ones with their right neighbours.
    pub fn probes(&self) -> impl Iterator<Item = usize> {
        let ends = [0, self.len.saturating_sub(1)];
        let written = self.written.keys().flat_map(|&index| [index, index + 1]);
        written.chain(ends).filter(|&index| index < self.len)
    }
}
