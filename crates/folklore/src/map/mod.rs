//! A map over a small universe of keys.

mod dense;
mod iter;
mod raw;

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, IndexMut};

use wordram::Word;
use wordram::plumbing::{or_panic, out_of_bounds};

#[cfg(feature = "alloc")]
pub(crate) use self::dense::uninitialized;
pub use self::iter::Written;
use self::raw::RawMap;
#[cfg(feature = "alloc")]
use crate::Owned;
use crate::{Borrowed, Code, Error, Memory, Tables};

/// A map from `0..universe` to `T` that empties in O(1). Every access is O(1) in the worst case.
///
/// As in `indexmap`, keys are listed in the order of insertion. `map[key]` panics if the key is
/// absent. The map lives on the heap (`new`) or in your memory
/// ([`over`](SparseMap::over)), whatever that holds.
///
/// ```
/// let (mut values, mut tables) = (['?'; 10], [0xFF_u8; 20]);
/// let mut map = folklore::SparseMap::over(&mut values, &mut tables);
/// map.insert(7, 'x');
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
        self.raw.allocation_size()
    }

    /// Changes the universe. Keys past its end are removed, and the others keep their order.
    ///
    /// Shrinking costs O(len), and frees nothing. Growing beyond the map's memory costs what `clone`
    /// does, but at least doubles that memory, so it is amortized O(1) for each new key.
    ///
    /// # Panics
    /// Where [`try_resize`](Self::try_resize) fails.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(8, 'a'), (2, 'b')]);
    /// map.resize(5);
    /// map.resize(100);
    /// map.insert(99, 'c');
    /// assert!(map.keys().eq([2, 99]));
    /// ```
    #[track_caller]
    pub fn resize(&mut self, universe: usize) {
        or_panic(self.try_resize(universe));
    }

    /// As [`resize`](Self::resize).
    ///
    /// # Errors
    /// If the size overflows or cannot be allocated. Nothing changes then.
    ///
    /// ```
    /// assert!(folklore::SparseMap::<u8>::new(9).try_resize(usize::MAX).is_err());
    /// ```
    pub fn try_resize(&mut self, universe: usize) -> Result<(), Error> {
        self.raw.try_resize(universe)
    }

    /// Moves to new memory with no room to spare, which also gives back the pages that earlier rounds
    /// made resident. It costs what `clone` does, and does nothing if that memory cannot be had.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::<u8>::new(1 << 20);
    /// map.resize(10);
    /// map.shrink_to_fit();
    /// assert_eq!(map.allocation_size(), folklore::SparseMap::<u8>::new(10).allocation_size());
    /// ```
    pub fn shrink_to_fit(&mut self) {
        _ = self.raw.reallocate(self.universe());
    }

    /// The map in which key i has `values[i]`. It touches no table.
    pub(crate) fn try_from_values(values: &[T]) -> Result<Self, Error> {
        let mut map = Self::try_new(values.len())?;
        map.raw.assign_all(values);
        Ok(map)
    }
}

impl<'a, T: Copy, W: Word> SparseMap<T, Borrowed<'a, T, W>> {
    /// An empty map with one key for each of `values`, whatever both slices hold. O(1). The slices are
    /// only storage: a value does not lie at the place of its key.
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
        self.raw.universe()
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
    #[inline]
    pub fn get(&self, key: usize) -> Option<&T> {
        self.raw.values().get(self.raw.find(key)?.0)
    }

    /// The value of `key`, for changing; `None` if it is absent or outside the universe.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.insert(3, 10);
    /// *map.get_mut(3).unwrap() += 1;
    /// assert_eq!((map[3], map.get_mut(4)), (11, None));
    /// ```
    #[inline]
    pub fn get_mut(&mut self, key: usize) -> Option<&mut T> {
        let code = self.raw.find(key)?;
        self.raw.values_mut().get_mut(code.0)
    }

    /// Whether `key`, which may be any number, is present.
    #[inline]
    pub fn contains_key(&self, key: usize) -> bool {
        self.raw.find(key).is_some()
    }

    /// Gives `key` the `value`, and returns the one that it had. A new key comes last in the order,
    /// and an old one keeps its place.
    ///
    /// # Panics
    /// If `key` is outside the universe.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// assert_eq!([map.insert(3, 'a'), map.insert(3, 'b')], [None, Some('a')]);
    /// ```
    #[inline]
    #[track_caller]
    pub fn insert(&mut self, key: usize, value: T) -> Option<T> {
        if let Some(old) = self.get_mut(key) {
            return Some(core::mem::replace(old, value));
        }
        self.raw.check_bounds(key);
        self.raw.push(key, &value);
        None
    }

    /// Removes `key`, which may be any number, and returns its value. The last key takes its place
    /// in the order.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 'a'), (2, 'b'), (7, 'c')]);
    /// assert_eq!(map.swap_remove(5), Some('a'));
    /// assert!(map.keys().eq([7, 2]) && map.values().eq(&['c', 'b']));
    /// ```
    pub fn swap_remove(&mut self, key: usize) -> Option<T> {
        let code = self.raw.find(key)?;
        let (value, last) = (self.raw.values()[code.0], Code(self.len() - 1));
        self.raw.move_down(last, code);
        self.raw.truncate(last.0);
        Some(value)
    }

    /// Removes the last key in the order, and returns it with its value. O(1).
    ///
    /// ```
    /// let mut work = folklore::SparseMap::new(9);
    /// work.extend([(5, 'a'), (2, 'b')]);
    /// assert_eq!([work.pop(), work.pop(), work.pop()], [Some((2, 'b')), Some((5, 'a')), None]);
    /// ```
    #[inline]
    pub fn pop(&mut self) -> Option<(usize, T)> {
        let (key, &value) = self.iter().next_back()?;
        self.raw.truncate(self.len() - 1);
        Some((key, value))
    }

    /// Keeps the keys for which `keep` says so, in their order. It is asked once for each, in that
    /// order, and may change the value. O(len). If it panics, the keys that it has not refused stay.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 1), (2, 1), (7, 0), (3, 4)]);
    /// map.retain(|key, value| key % 2 == 1 && *value > 0);
    /// assert!(map.keys().eq([5, 3]));
    /// ```
    pub fn retain(&mut self, keep: impl FnMut(usize, &mut T) -> bool) {
        self.raw.retain(keep);
    }

    /// The value of `key`, which is set to `value()` first if the key is absent.
    ///
    /// # Panics
    /// If `key` is outside the universe.
    #[inline]
    #[track_caller]
    pub fn get_or_insert_with(&mut self, key: usize, value: impl FnOnce() -> T) -> &mut T {
        let code = match self.raw.find(key) {
            Some(code) => code,
            None => {
                self.raw.check_bounds(key);
                self.raw.push(key, &value())
            }
        };
        &mut self.raw.values_mut()[code.0]
    }

    /// The `value` never passes through the stack.
    #[inline]
    #[track_caller]
    pub(crate) fn get_or_insert_copy(&mut self, key: usize, value: &T) -> &mut T {
        self.raw.check_bounds(key);
        let code = self.raw.find(key).unwrap_or_else(|| self.raw.push(key, value));
        &mut self.raw.values_mut()[code.0]
    }

    /// Removes every key.
    #[inline]
    pub fn clear(&mut self) {
        self.raw.truncate(0);
    }

    /// The keys and their values in the order of insertion. O(1) for each, and for `nth`.
    pub fn iter(&self) -> Written<'_, T, M> {
        Written { map: self, codes: 0..self.len() }
    }

    /// The keys in the order of [`iter`](Self::iter). O(1) for each.
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone {
        self.iter().map(|(key, _)| key)
    }

    /// The values in the order of [`iter`](Self::iter). O(1) for each.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = &T> + ExactSizeIterator + Clone {
        self.raw.values().iter()
    }

    /// As [`iter`](Self::iter), with the values for writing. O(1) for each.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(100);
    /// map.extend([(70, 1), (3, 2)]);
    /// map.iter_mut().for_each(|(key, value)| *value += key);
    /// assert!(map.iter().eq([(70, &71), (3, &5)]));
    /// ```
    pub fn iter_mut(
        &mut self,
    ) -> impl DoubleEndedIterator<Item = (usize, &mut T)> + ExactSizeIterator + FusedIterator {
        self.raw.iter_mut()
    }

    /// As [`values`](Self::values), for writing. O(1) for each.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(100);
    /// map.insert(70, 1);
    /// map.values_mut().for_each(|value| *value *= 2);
    /// assert_eq!(map[70], 2);
    /// ```
    pub fn values_mut(
        &mut self,
    ) -> impl DoubleEndedIterator<Item = &mut T> + ExactSizeIterator + FusedIterator {
        self.raw.values_mut().iter_mut()
    }
}

#[cold]
#[track_caller]
fn missing(key: usize, universe: usize) -> ! {
    if key >= universe {
        out_of_bounds(key, universe)
    }
    panic!("no entry found for key {key}")
}

/// The value of a key. It panics if the key is absent or outside the universe.
impl<T: Copy, M: Memory<T>> Index<usize> for SparseMap<T, M> {
    type Output = T;

    #[inline]
    #[track_caller]
    fn index(&self, key: usize) -> &T {
        let Some(value) = self.get(key) else { missing(key, self.universe()) };
        value
    }
}

/// It panics as reading does, and inserts nothing.
impl<T: Copy, M: Memory<T>> IndexMut<usize> for SparseMap<T, M> {
    #[inline]
    #[track_caller]
    fn index_mut(&mut self, key: usize) -> &mut T {
        let universe = self.universe();
        let Some(value) = self.get_mut(key) else { missing(key, universe) };
        value
    }
}

/// Inserts each pair, and panics at the first key outside the universe.
impl<T: Copy, M: Memory<T>> Extend<(usize, T)> for SparseMap<T, M> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = (usize, T)>>(&mut self, pairs: I) {
        for (key, value) in pairs {
            self.insert(key, value);
        }
    }
}

/// Inserts a copy of each pair, so that one map can extend another.
impl<'a, T: Copy, M: Memory<T>> Extend<(usize, &'a T)> for SparseMap<T, M> {
    #[track_caller]
    fn extend<I: IntoIterator<Item = (usize, &'a T)>>(&mut self, pairs: I) {
        self.extend(pairs.into_iter().map(|(key, &value)| (key, value)));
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
        self.raw.copy_from(&source.raw);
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
