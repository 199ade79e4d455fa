//! A map over a small universe of keys.

mod accumulate;
mod entry;
mod group;
mod iter;
mod key;
#[cfg(feature = "alloc")]
mod owned;
mod raw;
mod traits;

use core::marker::PhantomData;
use core::slice;

use lazyblocks::plumbing::or_panic;
use wordram::Word;

pub use self::entry::{Entry, OccupiedEntry, VacantEntry};
pub use self::iter::{Drain, DrainSorted, IntoIter, IterMut, Keys, Written};
pub use self::key::Key;
use self::raw::RawMap;
use crate::key_table::KeyTable;
use crate::{Allocator, Borrowed, Error, Memory};

/// A map from the keys `0..universe` to values of type `T`, which empties in O(1). Every access is
/// O(1) in the worst case, and none hashes or allocates.
///
/// As in `indexmap`, keys are listed in the order of insertion. `map[key]` panics if the key is
/// absent. The methods are those of [`Map`].
///
/// ```
/// # #[cfg(feature = "alloc")] {
/// let mut sums = folklore::SparseMap::new(1_000);
/// for (key, addend) in [(700, 1.5), (3, 2.0), (700, -1.5)] {
///     *sums.entry(key).or_insert(0.0) += addend;
/// }
/// assert!(sums.drain().eq([(700, 0.0), (3, 2.0)]));
/// assert!(sums.is_empty());
/// # }
/// ```
///
/// A map from `new` lives on the heap. For each key of its universe it reserves one value and 8 bytes,
/// or 16 bytes in a universe of more than 2^31 keys. A map from [`over`](Map::over) lives in memory
/// that you provide.
#[cfg(feature = "alloc")]
pub type SparseMap<T, M = crate::Owned<T>> = Map<T, M, Allocator>;

/// A map from the keys `0..universe` to values of type `T`, which empties in O(1). Make one with
/// [`over`](Map::over). The methods are those of [`Map`].
#[cfg(not(feature = "alloc"))]
pub type SparseMap<T, M> = Map<T, M, Allocator>;

/// The type behind [`SparseMap`] and `scratch::Map`. Make a map through one of those names,
/// and use this one in code that takes either.
///
/// `M` is the map's memory, and `S` says where memory on the heap comes from. The example imports from
/// `clearable`. With `folklore` alone, write `use folklore::{Map, Memory, SparseMap}`.
///
/// ```
/// # mod clearable { pub use folklore::{self as map, Map, SparseMap}; }
/// use clearable::map::Memory;
/// use clearable::{Map, SparseMap};
///
/// fn total<S>(map: &Map<u32, impl Memory<u32>, S>) -> u32 {
///     map.values().sum()
/// }
/// let (mut values, mut tables) = ([0; 10], [0_u8; 20]);
/// let mut map = SparseMap::over(&mut values, &mut tables);
/// map.extend([(7, 1), (2, 5)]);
/// assert_eq!(total(&map), 6);
/// ```
pub struct Map<T, M, S> {
    raw: RawMap<T, M>,
    source: PhantomData<S>,
}

// The values are `V` here because an alias's page sorts its blocks by their headings, and `new` is first.
impl<'a, V: Copy, W: Word> Map<V, Borrowed<'a, V, W>, Allocator> {
    /// An empty map whose universe is as long as `values`. O(1). Both slices may hold anything.
    /// They are only storage, so a value does not lie at the index of its key.
    ///
    /// # Panics
    /// Where [`try_over`](Self::try_over) fails.
    ///
    /// ```
    /// let (mut values, mut tables) = (['?'; 10], [0xFF_u8; 20]);
    /// let mut map = folklore::SparseMap::over(&mut values, &mut tables);
    /// map.insert(7, 'x');
    /// assert_eq!((map.get(7), map.get(6), map.len()), (Some(&'x'), None, 1));
    /// ```
    #[track_caller]
    pub fn over(values: &'a mut [V], tables: &'a mut [W]) -> Self {
        or_panic(Self::try_over(values, tables))
    }

    /// As [`over`](Self::over).
    ///
    /// # Errors
    /// If `tables` has fewer than two words for each value, or a `W` cannot hold every key.
    pub fn try_over(values: &'a mut [V], tables: &'a mut [W]) -> Result<Self, Error> {
        Ok(Self::in_memory(Borrowed::new(values, tables)?))
    }
}

impl<V: Copy, M: Memory<V>, S> Map<V, M, S> {
    #[inline]
    fn in_memory(memory: M) -> Self {
        Self { raw: RawMap::new(memory), source: PhantomData }
    }

    #[cfg(feature = "testing")]
    pub(crate) fn memory_mut(&mut self) -> &mut M {
        self.raw.memory_mut()
    }

    /// The number of possible keys.
    #[inline]
    pub fn universe(&self) -> usize {
        self.raw.universe()
    }

    /// The number of keys present.
    #[inline]
    pub fn len(&self) -> usize {
        self.raw.keys().len()
    }

    /// Whether no key is present.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value of `key`; `None` if it is absent or outside the universe.
    #[inline]
    pub fn get(&self, key: usize) -> Option<&V> {
        self.raw.get(key)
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
    pub fn get_mut(&mut self, key: usize) -> Option<&mut V> {
        self.raw.get_mut(key)
    }

    /// The values of several `keys` at once, for changing. A key that is absent or outside the universe
    /// gives `None`. O(N²).
    ///
    /// # Panics
    /// If a present key is given twice, as `HashMap` does.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 'a'), (2, 'b')]);
    /// let [Some(first), Some(second), None] = map.get_disjoint_mut([5, 2, 3]) else { panic!() };
    /// std::mem::swap(first, second);
    /// assert_eq!(map[5], 'b');
    /// ```
    #[inline]
    #[track_caller]
    pub fn get_disjoint_mut<const N: usize>(&mut self, keys: [usize; N]) -> [Option<&mut V>; N] {
        // An absent key gets an empty range, which overlaps no other.
        let ranges = keys.map(|key| self.get_index_of(key).map_or(0..0, |at| at..at + 1));
        let values = self.raw.values_mut().get_disjoint_mut(ranges);
        let Ok(values) = values else { panic!("duplicate keys found") };
        values.map(<[V]>::first_mut)
    }

    /// Whether `key`, which may be any number, is present.
    #[inline]
    pub fn contains_key(&self, key: usize) -> bool {
        self.get_index_of(key).is_some()
    }

    /// The key and the value at that `position` in the map's order; `None` if the map is too short.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 'a'), (2, 'b')]);
    /// assert_eq!([map.get_index(1), map.get_index(2)], [Some((2, &'b')), None]);
    /// ```
    #[inline]
    pub fn get_index(&self, position: usize) -> Option<(usize, &V)> {
        self.iter().nth(position)
    }

    /// The position of `key` in the map's order; `None` if it is absent or outside the universe.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 'a'), (2, 'b')]);
    /// assert_eq!([map.get_index_of(2), map.get_index_of(3)], [Some(1), None]);
    /// ```
    #[inline]
    pub fn get_index_of(&self, key: usize) -> Option<usize> {
        self.raw.position_of(key)
    }

    /// The entry of `key`, through which its value can be changed or inserted with one lookup.
    ///
    /// # Panics
    /// If `key` is outside the universe.
    ///
    /// ```
    /// let mut counts = folklore::SparseMap::<u32>::new(9);
    /// *counts.entry(3).or_default() += 1;
    /// assert_eq!(counts[3], 1);
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn entry(&mut self, key: usize) -> Entry<'_, V, M> {
        match self.raw.entry(key) {
            Ok(occupied) => Entry::Occupied(OccupiedEntry(occupied)),
            Err(vacant) => Entry::Vacant(VacantEntry(vacant)),
        }
    }

    /// Gives `key` the `value`, and returns the one that it had. A new key comes last in the order,
    /// and an old one keeps its position.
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
    pub fn insert(&mut self, key: usize, value: V) -> Option<V> {
        match self.entry(key) {
            Entry::Occupied(mut entry) => Some(entry.insert(value)),
            Entry::Vacant(entry) => {
                entry.insert(value);
                None
            }
        }
    }

    /// Removes `key`, which may be any number, and returns its value. The last key takes its position
    /// in the order.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 'a'), (2, 'b'), (7, 'c')]);
    /// assert_eq!(map.swap_remove(5), Some('a'));
    /// assert!(map.keys().eq([7, 2]) && map.values().eq(&['c', 'b']));
    /// ```
    pub fn swap_remove(&mut self, key: usize) -> Option<V> {
        let position = self.get_index_of(key)?;
        Some(self.raw.swap_remove(position))
    }

    /// Removes the last key in the order, and returns it with its value. O(1).
    ///
    /// ```
    /// let mut work = folklore::SparseMap::new(9);
    /// work.extend([(5, 'a'), (2, 'b')]);
    /// assert_eq!([work.pop(), work.pop(), work.pop()], [Some((2, 'b')), Some((5, 'a')), None]);
    /// ```
    #[inline]
    pub fn pop(&mut self) -> Option<(usize, V)> {
        let last = self.len().checked_sub(1)?;
        Some((self.raw.keys().key(last), self.raw.swap_remove(last)))
    }

    /// Keeps the keys for which `keep` returns `true`, in their order. `keep` is called once for
    /// each key, in that order, and may change the value. O(len). If it panics, the keys that it
    /// has not rejected stay.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 1), (2, 1), (7, 0), (3, 4)]);
    /// map.retain(|key, value| key % 2 == 1 && *value > 0);
    /// assert!(map.keys().eq([5, 3]));
    /// ```
    pub fn retain(&mut self, keep: impl FnMut(usize, &mut V) -> bool) {
        self.raw.retain(keep);
    }

    /// The value of `key`, which is set to `value()` first if the key is absent.
    ///
    /// # Panics
    /// If `key` is outside the universe.
    #[inline]
    #[track_caller]
    pub fn get_or_insert_with(&mut self, key: usize, value: impl FnOnce() -> V) -> &mut V {
        self.entry(key).or_insert_with(value)
    }

    /// As `entry(key).or_insert(*value)`, but the value never passes through the stack.
    #[inline]
    #[track_caller]
    pub(crate) fn get_or_insert_copy(&mut self, key: usize, value: &V) -> &mut V {
        self.raw.get_or_insert_copy(key, value)
    }

    /// Removes every key. O(1).
    #[inline]
    pub fn clear(&mut self) {
        self.raw.clear();
    }

    /// Empties the map, and yields the keys and values that it had, in its order. O(1) for each.
    ///
    /// The map is empty afterwards even if the iterator is dropped early or forgotten.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 'a'), (2, 'b')]);
    /// assert_eq!(map.drain().next(), Some((5, 'a')));
    /// assert!(map.is_empty());
    /// ```
    #[inline]
    pub fn drain(&mut self) -> Drain<'_, V, M> {
        let old = self.raw.drain();
        Drain { inner: 0..old.values().len(), old }
    }

    /// As [`drain`](Self::drain), by ascending key. It takes O(len log len) and allocates nothing.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 'a'), (2, 'b')]);
    /// assert!(map.drain_sorted().eq([(2, 'b'), (5, 'a')]));
    /// ```
    #[inline]
    pub fn drain_sorted(&mut self) -> DrainSorted<'_, V, M> {
        let (old, order) = self.raw.drain_sorted();
        DrainSorted { inner: 0..old.values().len(), old, order }
    }

    /// Puts the keys in ascending order. It takes O(len log len) and allocates nothing. It must record
    /// each key's new position, so to read the pairs once, [`drain_sorted`](Self::drain_sorted) is faster.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(9);
    /// map.extend([(5, 'a'), (2, 'b')]);
    /// map.sort_keys();
    /// assert!(map.iter().eq([(2, &'b'), (5, &'a')]));
    /// ```
    pub fn sort_keys(&mut self) {
        self.raw.sort_keys();
    }

    /// The keys and their values, in the map's order. Each step is O(1). So are `nth`, `nth_back`,
    /// `last` and `count`, on this and on every other iterator of the map.
    #[inline]
    pub fn iter(&self) -> Written<'_, V, M> {
        self.into_iter()
    }

    /// The keys in the order of [`iter`](Self::iter). O(1) for each.
    pub fn keys(&self) -> Keys<'_, V, M> {
        Keys { keys: self.raw.keys(), inner: 0..self.len() }
    }

    /// The values in the order of [`iter`](Self::iter). O(1) for each.
    pub fn values(&self) -> slice::Iter<'_, V> {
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
    pub fn iter_mut(&mut self) -> IterMut<'_, V, M> {
        self.into_iter()
    }

    /// As [`values`](Self::values), for writing. O(1) for each.
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(100);
    /// map.insert(70, 1);
    /// map.values_mut().for_each(|value| *value *= 2);
    /// assert_eq!(map[70], 2);
    /// ```
    pub fn values_mut(&mut self) -> slice::IterMut<'_, V> {
        self.raw.values_mut().iter_mut()
    }

    /// The values as a slice, in the map's order. O(1).
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(100);
    /// map.extend([(70, 1), (3, 2)]);
    /// assert_eq!(map.value_slice(), [1, 2]);
    /// ```
    #[inline]
    pub fn value_slice(&self) -> &[V] {
        self.raw.values()
    }

    /// As [`value_slice`](Self::value_slice), for writing. O(1).
    ///
    /// ```
    /// let mut map = folklore::SparseMap::new(100);
    /// map.extend([(70, 1), (3, 2)]);
    /// map.value_slice_mut().reverse();
    /// assert_eq!((map[70], map[3]), (2, 1));
    /// ```
    #[inline]
    pub fn value_slice_mut(&mut self) -> &mut [V] {
        self.raw.values_mut()
    }
}
