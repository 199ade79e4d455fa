//! Colors packed into words.

use wordram::Word;

/// The words in a block.
pub(super) const BLOCK_WORDS: usize = 8;

/// How the colors of a universe lie in words: element i has the i-th field, from the lowest bit on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fields {
    pub(super) universe: usize,
    /// A field has 1, 2 or 4 bits.
    width_log2: u32,
    /// The lowest bit of every field.
    lows: u64,
}

impl Fields {
    pub(super) fn new(universe: usize, colors: u8) -> Self {
        let width = colors.next_power_of_two().ilog2().next_power_of_two();
        Self { universe, width_log2: width.ilog2(), lows: u64::repeat(1, width, 64 / width) }
    }

    pub(super) fn words(self) -> usize {
        self.universe.div_ceil(64 >> self.width_log2)
    }

    /// The word of `element`, and its field's lowest bit there.
    #[inline]
    pub(super) fn place(self, element: usize) -> (usize, u32) {
        (element >> (6 - self.width_log2), (element << self.width_log2) as u32 % 64)
    }

    /// The element whose field has that `bit` of that `word`.
    #[inline]
    pub(super) fn element(self, word: usize, bit: u32) -> usize {
        (word << (6 - self.width_log2)) + (bit >> self.width_log2) as usize
    }

    #[inline]
    pub(super) fn get(self, word: u64, shift: u32) -> u8 {
        (word >> shift & u64::low_mask(1 << self.width_log2)) as u8
    }

    /// The lowest bit of each field of `word`, the one at `index`, that is an element's and has `color`.
    #[inline]
    pub(super) fn matches(self, index: usize, word: u64, color: u8) -> u64 {
        let mut differs = word ^ (self.lows * u64::from(color));
        for step in 0..self.width_log2 {
            differs |= differs >> (1 << step);
        }
        let elements = (self.universe - self.element(index, 0)).min(64);
        !differs & self.lows & u64::low_mask((elements as u32) << self.width_log2)
    }
}
