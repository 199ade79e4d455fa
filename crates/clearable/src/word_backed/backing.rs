//! What `PackedArray` and `FnArray` stand on.

use wordram::{Field, Word};

use crate::Array;
use crate::owned_store::OwnedStore;

/// Words that can be zeroed in O(1): what [`PackedArray`](crate::PackedArray) and
/// [`FnArray`](crate::FnArray) are built on.
///
/// `ClearableArray<u64>`, `SparseArray<u64>`, [`WordArray`](crate::WordArray) and `PackedArray` implement it. A wrong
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

    /// The words that are not zero, with their indices, each once, in any order.
    ///
    /// The default loads every word. On this crate's backings the cost follows what was stored.
    fn nonzero_words(&self) -> impl Iterator<Item = (usize, u64)>
    where
        Self: Sized,
    {
        scan(self)
    }

    /// The `width` bits from bit `offset` on, which are in bounds. It may change in any release.
    #[doc(hidden)]
    #[inline]
    fn load_field(&self, offset: u64, width: u32) -> u64 {
        let pieces = Field::new(offset, width).pieces(self.word_bits());
        pieces.fold(0, |value, piece| value | piece.extract(self.load(piece.word())))
    }
}

/// Loads every word, and lists those that are not zero.
fn scan(backing: &impl Backing) -> impl Iterator<Item = (usize, u64)> {
    (0..backing.word_count())
        .map(|index| (index, backing.load(index)))
        .filter(|&(_, word)| word != 0)
}

/// The nonzero words of an array that may have another `fill` value than zero.
pub(super) fn nonzero(
    backing: &impl Backing,
    fill: u64,
    changed: impl Iterator<Item = (usize, u64)>,
) -> impl Iterator<Item = (usize, u64)> {
    let (listed, scanned) =
        if fill == 0 { (Some(changed), None) } else { (None, Some(scan(backing))) };
    listed.into_iter().flatten().chain(scanned.into_iter().flatten())
}

impl<S: OwnedStore<Entry = u64>> Backing for Array<u64, S> {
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

    fn nonzero_words(&self) -> impl Iterator<Item = (usize, u64)> {
        nonzero(self, *self.fill_value(), self.changed().map(|(index, &word)| (index, word)))
    }

    /// A second load here costs less than a branch that may go either way. If both words are the
    /// same, the mask cuts off the second copy.
    #[inline]
    fn load_field(&self, offset: u64, width: u32) -> u64 {
        let first = self[(offset / 64) as usize];
        let last = self[((offset + u64::from(width) - 1) / 64) as usize];
        let skipped = (offset % 64) as u32;
        (first >> skipped | last << ((64 - skipped) % 64)) & u64::MAX >> (64 - width)
    }
}

#[inline]
#[track_caller]
pub(crate) fn assert_fits(value: u64, width: u32) {
    assert!(value <= u64::low_mask(width), "value {value} does not fit in {width} bits");
}
