//! A plain table of records, with a 64-ary hierarchy of bitmaps that finds the lowest free slot.

pub(crate) type Record = [u64; 4];

/// `LEVELS` bitmaps serve up to 64^`LEVELS` slots. As in our own trees, that is a constant.
pub(crate) struct BitmapTable<const LEVELS: usize> {
    records: Vec<Record>,
    /// A bit of level 0 is set if its slot is used, and one above if its word below is all set.
    levels: [Vec<u64>; LEVELS],
}

impl<const LEVELS: usize> BitmapTable<LEVELS> {
    pub(crate) fn new(len: usize) -> Self {
        assert!(len <= 1 << (6 * LEVELS));
        let level = |level: usize| vec![0; (len >> (6 * level + 6)) + 1];
        Self { records: vec![[0; 4]; len], levels: std::array::from_fn(level) }
    }

    pub(crate) fn clear(&mut self) {
        self.levels.iter_mut().for_each(|level| level.fill(0));
    }

    /// One must be free.
    #[inline(always)]
    pub(crate) fn take_lowest(&mut self, record: Record) -> usize {
        let first_zero =
            |word: usize, level: &Vec<u64>| 64 * word + level[word].trailing_ones() as usize;
        let slot = self.levels.iter().rev().fold(0, first_zero);
        self.records[slot] = record;
        let mut bit = slot;
        for level in &mut self.levels {
            level[bit / 64] |= 1 << (bit % 64);
            if level[bit / 64] != u64::MAX {
                break;
            }
            bit /= 64;
        }
        slot
    }

    #[inline(always)]
    pub(crate) fn free(&mut self, slot: usize) {
        let mut bit = slot;
        for level in &mut self.levels {
            let was_full = level[bit / 64] == u64::MAX;
            level[bit / 64] &= !(1 << (bit % 64));
            if !was_full {
                break;
            }
            bit /= 64;
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, slot: usize) -> Option<&Record> {
        let is_used = self.levels[0][slot / 64] >> (slot % 64) & 1 == 1;
        is_used.then(|| &self.records[slot])
    }
}
