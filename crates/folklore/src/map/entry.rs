//! Looking a key up once, and then changing or inserting its value.

use core::{fmt, mem};

use super::raw::{Occupied, Vacant};
use crate::Memory;

/// One key of a map, which [`entry`](crate::Map::entry) returns. Every method is O(1).
///
/// ```
/// use folklore::{Entry, SparseMap};
///
/// let mut distances = SparseMap::new(100);
/// for (node, distance) in [(7, 30), (7, 20), (7, 25)] {
///     match distances.entry(node) {
///         Entry::Occupied(known) if *known.get() <= distance => {}
///         Entry::Occupied(mut known) => _ = known.insert(distance),
///         Entry::Vacant(unknown) => _ = unknown.insert(distance),
///     }
/// }
/// assert_eq!(distances[7], 20);
/// ```
pub enum Entry<'a, T, M> {
    /// The key is present.
    Occupied(OccupiedEntry<'a, T, M>),
    /// The key is absent.
    Vacant(VacantEntry<'a, T, M>),
}

/// A key that is present. [`Entry`] has an example.
pub struct OccupiedEntry<'a, T, M>(pub(super) Occupied<'a, T, M>);

/// A key that is absent. [`Entry`] has an example.
pub struct VacantEntry<'a, T, M>(pub(super) Vacant<'a, T, M>);

impl<'a, T: Copy, M: Memory<T>> Entry<'a, T, M> {
    /// The key that was looked up.
    #[inline]
    pub fn key(&self) -> usize {
        match self {
            Self::Occupied(entry) => entry.key(),
            Self::Vacant(entry) => entry.key(),
        }
    }

    /// The key's value. An absent key is first inserted with `default`.
    ///
    /// ```
    /// let mut sums = folklore::SparseMap::new(9);
    /// *sums.entry(3).or_insert(0.0) += 1.5;
    /// assert_eq!(sums[3], 1.5);
    /// ```
    #[inline]
    pub fn or_insert(self, default: T) -> &'a mut T {
        self.or_insert_with(|| default)
    }

    /// The key's value. An absent key is first inserted with `default()`, and stays absent if that
    /// call panics.
    #[inline]
    pub fn or_insert_with(self, default: impl FnOnce() -> T) -> &'a mut T {
        match self {
            Self::Occupied(entry) => entry.into_mut(),
            Self::Vacant(entry) => entry.insert(default()),
        }
    }

    /// The key's value. An absent key is first inserted with `T::default()`.
    #[inline]
    pub fn or_default(self) -> &'a mut T
    where
        T: Default,
    {
        self.or_insert_with(T::default)
    }

    /// Calls `modify` on the value if the key is present.
    ///
    /// ```
    /// let mut counts = folklore::SparseMap::new(9);
    /// for key in [3, 3, 5] {
    ///     counts.entry(key).and_modify(|count| *count += 1).or_insert(1);
    /// }
    /// assert_eq!((counts[3], counts[5]), (2, 1));
    /// ```
    #[inline]
    pub fn and_modify(mut self, modify: impl FnOnce(&mut T)) -> Self {
        if let Self::Occupied(entry) = &mut self {
            modify(entry.get_mut());
        }
        self
    }
}

impl<'a, T: Copy, M: Memory<T>> OccupiedEntry<'a, T, M> {
    /// The key that was looked up.
    #[inline]
    pub fn key(&self) -> usize {
        self.0.key()
    }

    /// The key's value.
    #[inline]
    pub fn get(&self) -> &T {
        self.0.get()
    }

    /// The key's value, for changing.
    #[inline]
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }

    /// The key's value, for as long as the map is borrowed.
    #[inline]
    pub fn into_mut(self) -> &'a mut T {
        self.0.into_mut()
    }

    /// Replaces the key's value, and returns the old one.
    #[inline]
    pub fn insert(&mut self, value: T) -> T {
        mem::replace(self.get_mut(), value)
    }

    /// Removes the key, and returns its value. The last key takes its position in the map's order.
    ///
    /// ```
    /// let mut stock = folklore::SparseMap::new(9);
    /// stock.extend([(5, 1), (2, 4)]);
    /// if let folklore::Entry::Occupied(entry) = stock.entry(5) {
    ///     assert_eq!(entry.swap_remove(), 1);
    /// }
    /// assert!(stock.keys().eq([2]));
    /// ```
    #[inline]
    pub fn swap_remove(self) -> T {
        self.0.swap_remove()
    }
}

impl<'a, T: Copy, M: Memory<T>> VacantEntry<'a, T, M> {
    /// The key that was looked up.
    #[inline]
    pub fn key(&self) -> usize {
        self.0.key()
    }

    /// Inserts the key with that `value`. The key comes last in the map's order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn insert(self, value: T) -> &'a mut T {
        self.0.insert(&value)
    }
}

impl<T: Copy + fmt::Debug, M: Memory<T>> fmt::Debug for Entry<'_, T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Occupied(entry) => entry.fmt(f),
            Self::Vacant(entry) => entry.fmt(f),
        }
    }
}

impl<T: Copy + fmt::Debug, M: Memory<T>> fmt::Debug for OccupiedEntry<'_, T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("OccupiedEntry").field(&self.key()).field(self.get()).finish()
    }
}

impl<T: Copy, M: Memory<T>> fmt::Debug for VacantEntry<'_, T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("VacantEntry").field(&self.key()).finish()
    }
}
