//! What `PackedArray` and `FnArray` stand on.

use core::iter::from_fn;
use core::ops::Range;

use lazyblocks::blocks::Stretch;
use wordram::{Field, Word};

use super::window::{Window, join};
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

    /// The quicker ways that this crate's backings have. It may change in any release.
    #[doc(hidden)]
    #[inline]
    fn shortcuts() -> impl Shortcuts<Self>
    where
        Self: Sized,
    {
        WordByWord
    }
}

/// What a backing may do faster than by a `load` of each word. Other crates cannot name this trait.
///
/// The backing has been zeroed, so its unwritten words are zero.
pub trait Shortcuts<B: Backing>: Sized {
    /// The `width` bits from bit `offset` on, which are in bounds.
    #[inline]
    fn load_field(self, backing: &B, offset: u64, width: u32) -> u64 {
        let pieces = Field::new(offset, width).pieces(backing.word_bits());
        pieces.fold(0, |value, piece| value | piece.extract(backing.load(piece.word())))
    }

    /// Lends the first of the `bits`, which is in bounds, and any number of others, or else nothing.
    #[inline]
    fn window(self, _backing: &B, _bits: Range<u64>) -> Window<'_> {
        Window::EMPTY
    }

    /// Whether a `load` is so quick that a window on single words would gain nothing.
    #[inline]
    fn has_quick_loads(self) -> bool {
        false
    }

    /// Whether two backings of one length have equal words; `None` if there is no quick way to tell.
    #[inline]
    fn are_equal(self, _ours: &B, _theirs: &B) -> Option<bool> {
        None
    }
}

/// No shortcuts.
struct WordByWord;

impl<B: Backing> Shortcuts<B> for WordByWord {}

/// The shortcuts of this crate's backings.
pub(crate) struct Own;

/// Whether two backings have the same words; `None` if there is no quick way to tell.
pub(super) fn have_same_words<B: Backing>(ours: &B, theirs: &B) -> Option<bool> {
    if (ours.word_count(), ours.word_bits()) != (theirs.word_count(), theirs.word_bits()) {
        return None;
    }
    B::shortcuts().are_equal(ours, theirs)
}

/// Loads every word, and lists those that are not zero.
fn scan(backing: &impl Backing) -> impl Iterator<Item = (usize, u64)> {
    (0..backing.word_count())
        .map(|index| (index, backing.load(index)))
        .filter(|&(_, word)| word != 0)
}

/// Joins `indices` that follow each other into ranges, of a length that keeps each step short.
#[inline]
pub(super) fn consecutive(
    indices: impl Iterator<Item = usize>,
) -> impl Iterator<Item = Range<usize>> {
    const LONGEST: usize = 512;
    let (mut indices, mut pending) = (indices.fuse(), None);
    from_fn(move || {
        let start = pending.take().or_else(|| indices.next())?;
        let mut end = start + 1;
        pending = indices.find(|&index| {
            let joins = index == end && end - start < LONGEST;
            end += usize::from(joins);
            !joins
        });
        Some(start..end)
    })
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

    #[inline]
    fn nonzero_words(&self) -> impl Iterator<Item = (usize, u64)> {
        nonzero(self, *self.fill_value(), self.changed().map(|(index, &word)| (index, word)))
    }

    #[inline]
    fn shortcuts() -> impl Shortcuts<Self> {
        Own
    }
}

impl<S: OwnedStore<Entry = u64>> Shortcuts<Array<u64, S>> for Own {
    #[inline]
    fn load_field(self, array: &Array<u64, S>, offset: u64, width: u32) -> u64 {
        let first = array[(offset / 64) as usize];
        let last = array[((offset + u64::from(width) - 1) / 64) as usize];
        join(first, last, offset, width)
    }

    #[inline(never)]
    fn window(self, array: &Array<u64, S>, bits: Range<u64>) -> Window<'_> {
        let first = (bits.start / 64) as usize;
        let end = bits.end.div_ceil(64).min(array.len() as u64) as usize;
        match array.store().long_stretch(first..end) {
            Stretch::Present(words) => Window::of(first, words),
            Stretch::Absent(count) => Window::of_zeros::<u64>(first..first + count),
        }
    }

    #[inline]
    fn has_quick_loads(self) -> bool {
        true
    }

    fn are_equal(self, ours: &Array<u64, S>, theirs: &Array<u64, S>) -> Option<bool> {
        Some(ours == theirs)
    }
}

#[inline]
#[track_caller]
pub(crate) fn assert_fits(value: u64, width: u32) {
    assert!(value <= u64::low_mask(width), "value {value} does not fit in {width} bits");
}
