//! What the derived arrays stand on.

use wordram::Word;

use crate::ClearableArray;

/// Words that can be zeroed in O(1): what [`PackedArray`](crate::PackedArray) and
/// [`FnArray`](crate::FnArray) are built on.
///
/// `ClearableArray<u64>`, [`WordArray`](crate::WordArray) and `PackedArray` implement it. A wrong
/// implementation gives wrong values or a panic, never undefined behaviour.
///
/// ```
/// use clearable::{Backing, WordArray};
///
/// let mut words = WordArray::<u16>::new(100, 2);
/// words.store(7, 500);
/// assert_eq!((words.word_count(), words.word_bits(), words.load(7)), (100, 16, 500));
/// ```
pub trait Backing {
    /// The number of words.
    fn word_count(&self) -> usize;

    /// The bits in a word, from 1 to 64.
    fn word_bits(&self) -> u32;

    /// The word at `index`, which is in bounds.
    fn load(&self, index: usize) -> u64;

    /// Sets the word at `index`, which is in bounds, to `word`, which fits.
    fn store(&mut self, index: usize, word: u64);

    /// Makes every word zero.
    fn zero(&mut self);
}

impl Backing for ClearableArray<u64> {
    #[inline]
    fn word_count(&self) -> usize {
        self.len()
    }

    #[inline]
    fn word_bits(&self) -> u32 {
        u64::BITS
    }

    #[inline]
    fn load(&self, index: usize) -> u64 {
        self[index]
    }

    #[inline]
    fn store(&mut self, index: usize, word: u64) {
        self[index] = word;
    }

    #[inline]
    fn zero(&mut self) {
        self.fill(0);
    }
}

#[inline]
#[track_caller]
pub(super) fn assert_fits(value: u64, width: u32) {
    assert!(value <= u64::low_mask(width), "value {value} does not fit in {width} bits");
}
