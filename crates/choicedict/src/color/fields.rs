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

    /// The words that hold 64 elements.
    pub(super) fn group_words(self) -> usize {
        1 << self.width_log2
    }

    /// The colors of the 64 elements in `words`, in a form that does not depend on the width: bit i
    /// of plane p is bit p of the color of element i.
    #[inline]
    pub(super) fn planes(self, words: &[u64]) -> [u64; 4] {
        let mut planes = [0; 4];
        for (index, &word) in words.iter().enumerate() {
            for (bit, plane) in planes.iter_mut().enumerate().take(self.group_words()) {
                let packed = (0..self.width_log2).fold(word >> bit, |bits, _| even_bits(bits));
                *plane |= packed << (index * (64 >> self.width_log2));
            }
        }
        planes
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

/// Bits 0, 2, 4, … of `word`, side by side.
#[inline]
fn even_bits(word: u64) -> u64 {
    // Each step joins neighbouring runs of bits into runs twice as long.
    let mut bits = word & 0x5555_5555_5555_5555;
    bits = (bits | bits >> 1) & 0x3333_3333_3333_3333;
    bits = (bits | bits >> 2) & 0x0F0F_0F0F_0F0F_0F0F;
    bits = (bits | bits >> 4) & 0x00FF_00FF_00FF_00FF;
    bits = (bits | bits >> 8) & 0x0000_FFFF_0000_FFFF;
    (bits | bits >> 16) & 0xFFFF_FFFF
}
