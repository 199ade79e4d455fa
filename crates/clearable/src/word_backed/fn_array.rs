//! Entries that start as a function of their index.

use core::hash::{Hash, Hasher};

use super::backing::{assert_fits, have_same_words};
use super::{Backing, CHUNK, Entries, Values, by_value};
use crate::error::{assert_index, or_panic};
use crate::owned_store::OwnedStore;
use crate::{Array, ClearableArray, Error};

/// An array whose entry i starts as g(i), for a function g that you give. An O(1) `clear` restores
/// those values.
///
/// An access is one access to the backing and one call of `g`, for that entry alone. `g` must give
/// the same value each time.
///
/// ```
/// let mut permutation = clearable::FnArray::new(1 << 24, |index| index as u64);
/// permutation.swap(3, 9_000_000);
/// assert_eq!((permutation.get(3), permutation.get(4)), (Some(9_000_000), Some(4)));
/// permutation.clear();
/// assert_eq!(permutation.get(3), Some(3));
/// ```
pub struct FnArray<G, B = ClearableArray<u64>> {
    /// Holds entry i XOR g(i), so that zero words mean unwritten entries.
    backing: B,
    g: G,
}

impl<G: Fn(usize) -> u64> FnArray<G> {
    /// `len` entries on a `ClearableArray`, at the cost of [`ClearableArray::new`]. `g` is not called.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(len: usize, g: G) -> Self {
        or_panic(Self::try_new(len, g))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    pub fn try_new(len: usize, g: G) -> Result<Self, Error> {
        Ok(Self::over(ClearableArray::try_new(len, 0)?, g))
    }
}

impl<G: Fn(usize) -> u64, B: Backing> FnArray<G, B> {
    /// One entry for each word of `backing`, which is zeroed. O(1).
    ///
    /// A [`PackedArray`](crate::PackedArray) as backing combines the paper's two extensions.
    ///
    /// ```
    /// use clearable::{FnArray, PackedArray};
    ///
    /// let parity = FnArray::over(PackedArray::new(1_000, 1), |index| index as u64 % 2);
    /// assert_eq!(parity.iter().sum::<u64>(), 500);
    /// ```
    pub fn over(mut backing: B, g: G) -> Self {
        backing.zero();
        Self { backing, g }
    }

    /// The number of entries. O(1).
    pub fn len(&self) -> usize {
        self.backing.word_count()
    }

    /// The backing, so that you can ask for its size. O(1). Its word i is not entry i, but that
    /// entry XOR g(i).
    pub fn backing(&self) -> &B {
        &self.backing
    }

    /// The entry at `index`; `None` if it is out of bounds.
    ///
    /// # Panics
    /// If g(`index`) is too wide for the backing.
    #[inline]
    #[track_caller]
    pub fn get(&self, index: usize) -> Option<u64> {
        if index < self.len() { Some(self.backing.load(index) ^ self.initial(index)) } else { None }
    }

    /// Sets the entry at `index`.
    ///
    /// # Panics
    /// If `index` is out of bounds, or `value` or g(`index`) is too wide. Nothing changes then.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, index: usize, value: u64) {
        assert_index(index, self.len());
        assert_fits(value, self.backing.word_bits());
        self.backing.store(index, value ^ self.initial(index));
    }

    /// Makes entry i read g(i) again, for every i. O(1).
    pub fn clear(&mut self) {
        self.backing.zero();
    }

    /// The entries that are not g(i), with their indices, each once, in any order. It costs one call
    /// of `g` for each, and the backing's [`nonzero_words`](Backing::nonzero_words).
    ///
    /// ```
    /// let mut permutation = clearable::FnArray::new(1 << 24, |index| index as u64);
    /// permutation.set(3, 9);
    /// assert!(permutation.changed().eq([(3, 9)]));
    /// ```
    #[inline]
    pub fn changed(&self) -> impl Iterator<Item = (usize, u64)> {
        self.backing.nonzero_words().map(|(index, word)| (index, word ^ self.initial(index)))
    }

    /// Two functions of one type that capture nothing are the same.
    fn starts_as(&self, _: &Self) -> bool {
        size_of::<G>() == 0
    }

    fn equals_in_bulk(&self, other: &Self) -> Option<bool> {
        if self.starts_as(other) { have_same_words(&self.backing, &other.backing) } else { None }
    }

    fn hash_entries(&self, state: &mut impl Hasher) {
        let mut buffer = [0; CHUNK];
        for start in (0..self.len()).step_by(CHUNK) {
            let count = CHUNK.min(self.len() - start);
            let entries = Values::new(self, start..start + count);
            entries.enumerate().for_each(|(place, entry)| buffer[place] = entry);
            u64::hash_slice(&buffer[..count], state);
        }
    }

    #[inline]
    #[track_caller]
    fn initial(&self, index: usize) -> u64 {
        let value = (self.g)(index);
        assert_fits(value, self.backing.word_bits());
        value
    }
}

impl<G, S: OwnedStore<Entry = u64>> FnArray<G, Array<u64, S>> {
    /// Gives back the pages that earlier rounds made resident, as [`Array::shrink_to_fit`] does.
    ///
    /// ```
    /// let mut array = clearable::FnArray::new(1_000, |index| index as u64);
    /// array.set(9, 5);
    /// array.shrink_to_fit();
    /// assert_eq!(array.get(9), Some(5));
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.backing.shrink_to_fit();
    }
}

impl<G: Clone, B: Clone> Clone for FnArray<G, B> {
    fn clone(&self) -> Self {
        Self { backing: self.backing.clone(), g: self.g.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        self.backing.clone_from(&source.backing);
        self.g.clone_from(&source.g);
    }
}

by_value!([G: Fn(usize) -> u64, B: Backing] FnArray<G, B>, u64);

impl<G: Fn(usize) -> u64, B: Backing> Entries for FnArray<G, B> {
    type Entry = u64;
    type Backing = B;

    #[inline]
    fn words(&self) -> &B {
        &self.backing
    }

    #[inline]
    fn entry_bits(&self) -> u32 {
        self.backing.word_bits()
    }

    #[inline]
    fn entry_bytes(&self) -> Option<usize> {
        if self.entry_bits() == u64::BITS { Some(size_of::<u64>()) } else { None }
    }

    #[inline]
    fn decode(&self, index: usize, bits: u64) -> u64 {
        bits ^ self.initial(index)
    }
}
