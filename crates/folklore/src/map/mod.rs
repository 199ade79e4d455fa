//! A map over a small universe of keys.

mod raw;

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use wordram::Word;

use self::raw::RawMap;
#[cfg(feature = "alloc")]
pub(crate) use self::raw::uninitialized;
#[cfg(feature = "alloc")]
use crate::Owned;
use crate::{Borrowed, Code, Error, Memory, Tables, or_panic};

/// A map from `0..universe` to `T` that empties in O(1). Every access is O(1) in the worst case.
///
/// ```
/// let (mut values, mut tables) = (['?'; 10], [0xFF_u8; 20]);
/// let mut map = folklore::SparseMap::over(&mut values, &mut tables);
/// map.get_or_insert_with(7, || 'x');
/// assert_eq!((map.get(7), map.get(6), map.len()), (Some(&'x'), None, 1));
/// assert!(map.iter().eq([(7, &'x')]));
/// map.clear();
/// assert!(map.is_empty());
/// ```
pub struct SparseMap<T, #[cfg(feature = "alloc")] M = Owned<T>, #[cfg(not(feature = "alloc"))] M> {
    raw: RawMap<T, M>,
}

#[cfg(feature = "alloc")]
impl<T: Copy> SparseMap<T> {
    /// An empty map, at the cost of two allocations, one of them zeroed.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    ///
    /// ```
    /// assert_eq!(folklore::SparseMap::<u8>::new(9).universe(), 9);
    /// ```
    #[track_caller]
    pub fn new(universe: usize) -> Self {
        or_panic(Self::try_new(universe))
    }

    /// An empty map, at the cost of two allocations, one of them zeroed.
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated.
    pub fn try_new(universe: usize) -> Result<Self, Error> {
        Ok(Self { raw: RawMap::new(Owned::new(universe)?) })
    }

    /// The bytes of heap that the map holds. O(1).
    pub fn allocation_size(&self) -> usize {
        self.raw.memory().allocation_size()
    }

    /// The map in which key i has `values[i]`. It touches no table.
    pub(crate) fn try_from_values(values: &[T]) -> Result<Self, Error> {
        let mut map = Self::try_new(values.len())?;
        map.raw.assign_all(values);
        Ok(map)
    }
}

impl<'a, T: Copy, W: Word> SparseMap<T, Borrowed<'a, T, W>> {
    /// An empty map with one key for each of `values`, whatever both slices hold. O(1).
    ///
    /// # Panics
    /// Where [`try_over`](Self::try_over) fails.
    #[track_caller]
    pub fn over(values: &'a mut [T], tables: &'a mut [W]) -> Self {
        or_panic(Self::try_over(values, tables))
    }

    /// An empty map with one key for each of `values`, whatever both slices hold. O(1).
    ///
    /// # Errors
    /// If `tables` has fewer than two words for each value, or a `W` cannot hold every key.
    pub fn try_over(values: &'a mut [T], tables: &'a mut [W]) -> Result<Self, Error> {
        Ok(Self { raw: RawMap::new(Borrowed::new(values, tables)?) })
    }
}

impl<T: Copy, M: Memory<T>> SparseMap<T, M> {
    /// The number of possible keys.
    #[inline]
    pub fn universe(&self) -> usize {
        self.raw.memory().values().len()
    }

    /// The number of keys present.
    #[inline]
    pub fn len(&self) -> usize {
        self.raw.count()
    }

    /// Whether no key is present.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value of `key`; `None` if it is absent or outside the universe.
    #[inline(always)]
    pub fn get(&self, key: usize) -> Option<&T> {
        self.raw.get(key)
    }

    /// The value of `key`, which is set to `value()` first if the key is absent.
    ///
    /// # Panics
    /// If `key` is outside the universe.
    #[inline(always)]
    #[track_caller]
    pub fn get_or_insert_with(&mut self, key: usize, value: impl FnOnce() -> T) -> &mut T {
        self.raw.get_or_insert_with(key, value)
    }

    #[inline(always)]
    #[track_caller]
    pub(crate) fn get_or_insert_copy(&mut self, key: usize, value: &T) -> &mut T {
        self.raw.get_or_insert_copy(key, value)
    }

    /// Removes every key.
    #[inline]
    pub fn clear(&mut self) {
        self.raw.clear();
    }

    /// The keys and their values in the order of insertion. O(1) for each, and for `nth`.
    pub fn iter(&self) -> Written<'_, T, M> {
        Written { map: self, codes: 0..self.len() }
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy> Clone for SparseMap<T> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.universe());
        copy.clone_from(self);
        copy
    }

    /// It allocates only if the universes differ.
    fn clone_from(&mut self, source: &Self) {
        if self.universe() != source.universe() {
            *self = Self::new(source.universe());
        }
        self.clear();
        match source.raw.in_order() {
            Some(values) => self.raw.assign_all(values),
            None => source.iter().for_each(|(key, value)| _ = self.get_or_insert_copy(key, value)),
        }
    }
}

#[cfg(feature = "alloc")]
impl<T: Copy> Default for SparseMap<T> {
    fn default() -> Self {
        Self::new(0)
    }
}

/// Maps are equal if they hold the same pairs, in any order.
impl<T: Copy + PartialEq, M: Memory<T>> PartialEq for SparseMap<T, M> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl<T: Copy + Eq, M: Memory<T>> Eq for SparseMap<T, M> {}

/// Prints the pairs by ascending key, in O(universe).
impl<T: Copy + fmt::Debug, M: Memory<T>> fmt::Debug for SparseMap<T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs = (0..self.universe()).filter_map(|key| Some((key, self.get(key)?)));
        f.debug_map().entries(pairs).finish()
    }
}

impl<'a, T: Copy, M: Memory<T>> IntoIterator for &'a SparseMap<T, M> {
    type Item = (usize, &'a T);
    type IntoIter = Written<'a, T, M>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The written indices with their values, in the order of their first writes.
pub struct Written<'a, T, M> {
    map: &'a SparseMap<T, M>,
    codes: Range<usize>,
}

impl<'a, T: Copy, M: Memory<T>> Iterator for Written<'a, T, M> {
    type Item = (usize, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (raw, code) = (&self.map.raw, self.codes.next()?);
        let key = if raw.in_order().is_some() { code } else { raw.owner(Code(code)) };
        Some((key, self.map.get(key)?))
    }

    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.codes.start += skipped.min(self.codes.len());
        self.next()
    }

    fn count(self) -> usize {
        self.len()
    }

    fn last(mut self) -> Option<Self::Item> {
        self.nth(self.len().checked_sub(1)?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.codes.size_hint()
    }
}

impl<T: Copy, M: Memory<T>> ExactSizeIterator for Written<'_, T, M> {}
impl<T: Copy, M: Memory<T>> FusedIterator for Written<'_, T, M> {}

impl<T, M> Clone for Written<'_, T, M> {
    fn clone(&self) -> Self {
        Self { map: self.map, codes: self.codes.clone() }
    }
}

impl<T, M> fmt::Debug for Written<'_, T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Written").field("codes", &self.codes).finish_non_exhaustive()
    }
}
