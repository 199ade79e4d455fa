//! Colors packed into words.

use wordram::Word;

/// The words in a block.
pub(super) const BLOCK_WORDS: usize = 8;

/// How the colors of a universe lie in words: element i has the i-th field, from the lowest bit on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fields {
    pub(super) universe: usize,
    /// A field has 1, 2 or 4 bits.
    pub(super) width_log2: u32,
    /// The lowest bit of every field.
    lows: u64,
    /// The highest bit of every field.
    highs: u64,
}

impl Fields {
    pub(super) fn new(universe: usize, colors: u8) -> Self {
        let width = 1 << width_log2(colors);
        let lows = u64::repeat(1, width, 64 / width);
        Self { universe, width_log2: width.ilog2(), lows, highs: lows << (width - 1) }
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

    /// The highest bit of each field of `word` that has `color`. The fields after the last element
    /// have color 0.
    #[inline]
    pub(super) fn matches(self, word: u64, color: u8) -> u64 {
        let differs = word ^ (self.lows * u64::from(color));
        // The sum carries into the highest bit of each field in which a lower bit differs.
        let carried = (differs & !self.highs) + !self.highs;
        !(carried | differs) & self.highs
    }

    /// Whether an element in the `words` from `start` on has `color`.
    #[inline]
    pub(super) fn occurs(self, start: usize, words: &[u64], color: u8) -> bool {
        (start..).zip(words).any(|(index, &word)| self.occurs_in_word(index, word, color))
    }

    /// Whether an element in `word`, the one at `index`, has `color`.
    #[inline]
    pub(super) fn occurs_in_word(self, index: usize, word: u64, color: u8) -> bool {
        let found = self.matches(word, color);
        found != 0 && self.element(index, found.trailing_zeros()) < self.universe
    }

    /// The fields of `word` side by side, each cut to its lowest 2^`width_log2` bits.
    #[inline]
    pub(super) fn narrowed(self, word: u64, width_log2: u32) -> u64 {
        (width_log2..self.width_log2).rev().fold(word, low_halves)
    }
}

/// The logarithm of the bits in a field that holds that many `colors`.
pub(super) fn width_log2(colors: u8) -> u32 {
    colors.next_power_of_two().ilog2().next_power_of_two().ilog2()
}

/// The lower half of each field of `word`, side by side. A half has 2^`half_log2` bits.
#[inline]
fn low_halves(word: u64, half_log2: u32) -> u64 {
    // Each step joins neighbouring runs of bits into runs twice as long.
    let mut bits = word;
    if half_log2 == 0 {
        bits &= 0x5555_5555_5555_5555;
        bits |= bits >> 1;
    }
    bits &= 0x3333_3333_3333_3333;
    bits = (bits | bits >> 2) & 0x0F0F_0F0F_0F0F_0F0F;
    bits = (bits | bits >> 4) & 0x00FF_00FF_00FF_00FF;
    bits = (bits | bits >> 8) & 0x0000_FFFF_0000_FFFF;
    (bits | bits >> 16) & 0xFFFF_FFFF
}
