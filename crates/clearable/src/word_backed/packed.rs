//! Entries narrower than a word.

use core::hash::Hasher;
use core::ops::Range;

use lazyblocks::plumbing::grown;
use wordram::{Field, Pieces};

use super::backing::{assert_fits, consecutive, have_same_words, nonzero};
use super::{Backing, Entries, Own, Shortcuts, Values, Window, by_value, chunks};
use crate::error::{assert_index, or_panic};
use crate::owned_store::OwnedStore;
use crate::theorem::Word;
use crate::{Array, ClearableArray, Error, WordArray};

/// Entries of 1 to 64 bits, tightly packed, that clear in O(1). They start as zero.
///
/// An access touches each word of the backing that the entry lies in: at most two, unless the words
/// are narrower than the entries.
///
/// ```
/// let mut colors = clearable::PackedArray::new(1_000, 3);
/// colors.set(21, 0b101);
/// assert_eq!((colors.get(21), colors.get(22)), (Some(0b101), Some(0)));
/// colors.fill(7);
/// assert_eq!(colors.get(21), Some(7));
/// ```
pub struct PackedArray<B = ClearableArray<u64>> {
    /// Holds each entry XOR `fill`, so that zero words mean unwritten entries.
    backing: B,
    len: usize,
    width: u32,
    fill: u64,
}

/// The words of `word_bits` bits that hold `len` entries of `width` bits.
fn words_for(len: usize, width: u32, word_bits: u32) -> Result<usize, Error> {
    Field::try_new(0, width).map_err(|_| Error::Width { width })?;
    let bits = (len as u64).checked_mul(width.into());
    let words = bits.and_then(|bits| usize::try_from(bits.div_ceil(word_bits.into())).ok());
    words.ok_or(Error::Allocation { len, entry_bits: width.into() })
}

impl PackedArray {
    /// `len` zeros of `width` bits on a `ClearableArray`, at the cost of [`ClearableArray::new`].
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(len: usize, width: u32) -> Self {
        or_panic(Self::try_new(len, width))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If `width` is not in `1..=64`, or the size overflows or cannot be allocated.
    pub fn try_new(len: usize, width: u32) -> Result<Self, Error> {
        let backing = ClearableArray::try_new(words_for(len, width, u64::BITS)?, 0)
            .map_err(|_| Error::Allocation { len, entry_bits: width.into() })?;
        Self::try_over(backing, len, width)
    }

    /// The bytes of heap that the array holds. O(1).
    pub fn allocation_size(&self) -> usize {
        self.backing.allocation_size()
    }
}

impl<W: Word> PackedArray<WordArray<W>> {
    /// `len` zeros of `width` bits on a [`WordArray`] with parameter `t`. They take `len * width`
    /// bits, rounded up to a whole word, plus the extra bits that the theorem needs.
    ///
    /// # Errors
    /// If `width` is not in `1..=64`, or [`WordArray::try_new`] fails.
    ///
    /// ```
    /// use clearable::{PackedArray, WordArray};
    ///
    /// let array = PackedArray::<WordArray<u32>>::try_with_t(3_200, 5, 4)?;
    /// assert_eq!((array.backing().len(), array.backing().redundancy_bits()), (500, 1));
    /// # Ok::<(), clearable::Error>(())
    /// ```
    pub fn try_with_t(len: usize, width: u32, t: usize) -> Result<Self, Error> {
        Self::try_over(WordArray::try_new(words_for(len, width, W::BITS)?, t)?, len, width)
    }

    /// [`WordArray::shrink_to_fit`] on the backing.
    pub fn shrink_to_fit(&mut self) {
        self.backing.shrink_to_fit();
    }
}

impl<B: Backing> PackedArray<B> {
    /// `len` zeros of `width` bits on `backing`, which is zeroed. O(1).
    ///
    /// # Errors
    /// If `width` is not in `1..=64` or `backing` is too short.
    ///
    /// ```
    /// use clearable::{PackedArray, WordArray};
    /// assert!(PackedArray::try_over(WordArray::<u8>::new(10, 1), 16, 5).is_ok());
    /// assert!(PackedArray::try_over(WordArray::<u8>::new(10, 1), 17, 5).is_err());
    /// ```
    pub fn try_over(mut backing: B, len: usize, width: u32) -> Result<Self, Error> {
        let needed = words_for(len, width, backing.word_bits())?;
        let given = backing.word_count();
        if given < needed {
            return Err(Error::MemoryTooShort { needed, given });
        }
        backing.zero();
        Ok(Self { backing, len, width, fill: 0 })
    }

    /// The number of entries. O(1).
    pub fn len(&self) -> usize {
        self.len
    }

    /// The bits in an entry. O(1).
    pub fn width(&self) -> u32 {
        self.width
    }

    /// What unwritten entries read. O(1).
    pub fn fill_value(&self) -> u64 {
        self.fill
    }

    /// The backing, so that you can ask for its size. O(1). Its words hold each entry XOR the fill
    /// value.
    pub fn backing(&self) -> &B {
        &self.backing
    }

    /// The entry at `index`; `None` if it is out of bounds.
    #[inline]
    pub fn get(&self, index: usize) -> Option<u64> {
        if index >= self.len {
            return None;
        }
        Some(self.fill ^ self.stored(index))
    }

    /// Sets the entry at `index`.
    ///
    /// # Panics
    /// If `index` is out of bounds or `value` is too wide. Nothing changes then.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: u64) {
        assert_index(index, self.len);
        assert_fits(value, self.width);
        for piece in self.pieces(index) {
            let word = piece.deposit(self.backing.load(piece.word()), value ^ self.fill);
            self.backing.store(piece.word(), word);
        }
    }

    /// Makes every entry read the fill value again. O(1).
    pub fn clear(&mut self) {
        self.backing.zero();
    }

    /// Makes every entry read `value`, which is the fill value from now on. O(1).
    ///
    /// # Panics
    /// If `value` is too wide. Nothing changes then.
    #[track_caller]
    pub fn fill(&mut self, value: u64) {
        assert_fits(value, self.width);
        self.fill = value;
        self.clear();
    }

    /// The entries that differ from the fill value, with their indices, each once, in any order. It
    /// costs the backing's [`nonzero_words`](Backing::nonzero_words), and at most an access for each
    /// entry in those.
    ///
    /// ```
    /// let mut colors = clearable::PackedArray::new(1 << 24, 3);
    /// colors.set(21, 0b101);
    /// assert!(colors.changed().eq([(21, 0b101)]));
    /// ```
    #[inline]
    pub fn changed(&self) -> impl Iterator<Item = (usize, u64)> {
        let runs = consecutive(self.backing.nonzero_words().map(|(index, _)| index));
        runs.flat_map(|words| {
            let indices = self.entries_of(words);
            let entries = indices.clone().zip(Values::new(self, indices));
            entries.filter(|&(_, entry)| entry != self.fill)
        })
    }

    /// The entries in those `words` of the backing. One that also lies in other words counts where
    /// the lowest one of its stored bits is.
    fn entries_of(&self, words: Range<usize>) -> Range<usize> {
        let (word_bits, width) = (u64::from(self.backing.word_bits()), u64::from(self.width));
        let bits = words.start as u64 * word_bits..words.end as u64 * word_bits;
        let index_of = |index: u64| index.min(self.len as u64) as usize;
        let (mut start, mut end) =
            (index_of(bits.start / width), index_of(bits.end.div_ceil(width)));
        let lowest_one =
            |index| self.offset(index) + u64::from(self.stored(index).trailing_zeros());
        if start < end && self.offset(start) < bits.start && lowest_one(start) < bits.start {
            start += 1;
        }
        if start < end && self.offset(end) > bits.end && lowest_one(end - 1) >= bits.end {
            end -= 1;
        }
        start..end
    }

    fn starts_as(&self, other: &Self) -> bool {
        self.fill == other.fill
    }

    fn equals_in_bulk(&self, other: &Self) -> Option<bool> {
        if self.width != other.width {
            None
        } else if self.starts_as(other) {
            have_same_words(&self.backing, &other.backing)
        } else {
            Some(chunks::are_equal(self, other))
        }
    }

    fn hash_entries(&self, state: &mut impl Hasher) {
        chunks::hash(self, state);
    }

    /// What the backing has for the entry at `index`, which is in bounds.
    #[inline]
    fn stored(&self, index: usize) -> u64 {
        B::shortcuts().load_field(&self.backing, self.offset(index), self.width)
    }

    #[inline]
    fn offset(&self, index: usize) -> u64 {
        index as u64 * u64::from(self.width)
    }

    #[inline]
    fn pieces(&self, index: usize) -> Pieces {
        Field::new(self.offset(index), self.width).pieces(self.backing.word_bits())
    }
}

impl<S: OwnedStore<Entry = u64>> PackedArray<Array<u64, S>> {
    /// Changes the length. Entries below both lengths stay, and new ones read the fill value. It
    /// costs what [`Array::resize`] does.
    ///
    /// # Panics
    /// Where [`try_resize`](Self::try_resize) fails.
    ///
    /// ```
    /// let mut array = clearable::PackedArray::new(2, 3);
    /// array.set(1, 5);
    /// array.resize(3);
    /// assert!(array.iter().eq([0, 5, 0]));
    /// ```
    #[track_caller]
    pub fn resize(&mut self, len: usize) {
        or_panic(self.try_resize(len));
    }

    /// As [`resize`](Self::resize).
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated. The array keeps its length and entries.
    ///
    /// ```
    /// assert!(clearable::PackedArray::new(2, 64).try_resize(usize::MAX).is_err());
    /// ```
    pub fn try_resize(&mut self, len: usize) -> Result<(), Error> {
        let words = words_for(len, self.width, u64::BITS)?;
        let refused = Error::Allocation { len, entry_bits: self.width.into() };
        self.backing.try_resize(words).map_err(|_| refused)?;
        self.len = len;
        // The last word may have bits of dropped entries, which must not come back.
        let kept_bits = (len as u64 * u64::from(self.width) % 64) as u32;
        if kept_bits > 0 && self.backing[words - 1] >> kept_bits != 0 {
            self.backing[words - 1] &= (1 << kept_bits) - 1;
        }
        Ok(())
    }

    /// Makes the length at least `len`. If the array must grow, it at least doubles, so growing
    /// costs amortized O(1) an entry. New entries read the fill value.
    ///
    /// # Panics
    /// Where [`try_grow`](Self::try_grow) fails.
    ///
    /// ```
    /// let mut array = clearable::PackedArray::new(10, 3);
    /// array.grow(11);
    /// assert_eq!(array.len(), 20);
    /// ```
    #[inline]
    #[track_caller]
    pub fn grow(&mut self, len: usize) {
        or_panic(self.try_grow(len));
    }

    /// As [`grow`](Self::grow).
    ///
    /// # Errors
    /// As for [`try_resize`](Self::try_resize).
    #[inline]
    pub fn try_grow(&mut self, len: usize) -> Result<(), Error> {
        grown(self.len, len).map_or(Ok(()), |len| self.try_resize(len))
    }

    /// Gives back the pages that earlier rounds made resident, as [`Array::shrink_to_fit`] does.
    ///
    /// ```
    /// let mut array = clearable::PackedArray::new(1_000, 3);
    /// array.set(9, 5);
    /// array.shrink_to_fit();
    /// assert_eq!(array.get(9), Some(5));
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.backing.shrink_to_fit();
    }
}

by_value!([B: Backing] PackedArray<B>, u64);

impl<B: Backing> Entries for PackedArray<B> {
    type Entry = u64;
    type Backing = B;

    #[inline]
    fn words(&self) -> &B {
        &self.backing
    }

    #[inline]
    fn entry_bits(&self) -> u32 {
        self.width
    }

    #[inline]
    fn entry_bytes(&self) -> Option<usize> {
        None
    }

    #[inline]
    fn decode(&self, _: usize, bits: u64) -> u64 {
        bits ^ self.fill
    }
}

impl<B: Clone> Clone for PackedArray<B> {
    fn clone(&self) -> Self {
        Self { backing: self.backing.clone(), ..*self }
    }

    fn clone_from(&mut self, source: &Self) {
        self.backing.clone_from(&source.backing);
        self.len = source.len;
        self.width = source.width;
        self.fill = source.fill;
    }
}

/// No entries, of 64 bits.
impl Default for PackedArray {
    fn default() -> Self {
        Self::new(0, u64::BITS)
    }
}

impl<B: Backing> Backing for PackedArray<B> {
    fn word_count(&self) -> usize {
        self.len
    }

    fn word_bits(&self) -> u32 {
        self.width
    }

    #[inline]
    fn load(&self, index: usize) -> u64 {
        self.at(index)
    }

    #[inline]
    fn store(&mut self, index: usize, word: u64) {
        self.set(index, word);
    }

    fn zero(&mut self) {
        self.fill(0);
    }

    fn nonzero_words(&self) -> impl Iterator<Item = (usize, u64)> {
        nonzero(self, self.fill, self.changed())
    }

    #[inline]
    fn shortcuts() -> impl Shortcuts<Self> {
        Own
    }
}

/// Once zeroed, the array has the same string of bits as its own backing.
impl<B: Backing> Shortcuts<PackedArray<B>> for Own {
    #[inline]
    fn window(self, array: &PackedArray<B>, bits: Range<u64>) -> Window<'_> {
        B::shortcuts().window(&array.backing, bits)
    }

    fn are_equal(self, ours: &PackedArray<B>, theirs: &PackedArray<B>) -> Option<bool> {
        Some(ours == theirs)
    }
}
