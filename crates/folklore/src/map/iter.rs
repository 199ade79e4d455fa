//! Listing a map.

use core::iter::Enumerate;
use core::ops::Range;
use core::slice;

use super::Map;
use super::raw::{Cleared, RawMap};
use crate::Memory;
use crate::jumping::jumping;
use crate::key_table::{KeyTable, Order};

/// The keys of a map with their values, in the map's order. For an array, these are the written
/// indices in the order of their first writes.
pub struct Written<'a, T, M> {
    map: &'a RawMap<T, M>,
    inner: Range<usize>,
}

jumping!(['a, T, M] Written<'a, T, M>, (usize, &'a T), |this, position| {
    (this.map.keys().key(position), &this.map.values()[position])
});

/// The keys and values of a map that has been given up, in the map's order.
pub struct IntoIter<T, M> {
    map: RawMap<T, M>,
    inner: Range<usize>,
}

jumping!([T, M] IntoIter<T, M>, (usize, T), |this, position| {
    (this.map.keys().key(position), this.map.values()[position])
});

/// The iterator that [`Map::keys`] returns.
pub struct Keys<'a, T, M: Memory<T>> {
    pub(super) keys: &'a M::Keys,
    pub(super) inner: Range<usize>,
}

jumping!(['a, T, M: Memory<T>] Keys<'a, T, M>, usize, |this, position| this.keys.key(position));

/// The iterator that [`Map::iter_mut`] returns.
pub struct IterMut<'a, T, M: Memory<T>> {
    keys: &'a M::Keys,
    inner: Enumerate<slice::IterMut<'a, T>>,
}

jumping!(['a, T, M: Memory<T>] IterMut<'a, T, M>, (usize, &'a mut T), |this, (position, value)| {
    (this.keys.key(position), value)
});

/// The iterator that [`Map::drain`] returns.
pub struct Drain<'a, T, M: Memory<T>> {
    pub(super) old: Cleared<'a, T, M::Keys>,
    pub(super) inner: Range<usize>,
}

jumping!(['a, T, M: Memory<T>] Drain<'a, T, M>, (usize, T), |this, position| {
    (this.old.key(position), this.old.values()[position])
});

/// The iterator that [`Map::drain_sorted`] returns.
pub struct DrainSorted<'a, T, M: Memory<T>> {
    /// Its keys are sorted, and its values are still in the `order` that the keys had.
    pub(super) old: Cleared<'a, T, M::Keys>,
    pub(super) order: Order,
    pub(super) inner: Range<usize>,
}

jumping!(['a, T, M: Memory<T>] DrainSorted<'a, T, M>, (usize, T), |this, position| {
    let (key, values) = (this.old.key(position), this.old.values());
    let old_position = match this.order {
        Order::Ascending => position,
        Order::Descending => values.len() - 1 - position,
        Order::Mixed => this.old.claim(key),
    };
    (key, values[old_position])
});

impl<'a, T: Copy, M: Memory<T>, S> IntoIterator for &'a Map<T, M, S> {
    type Item = (usize, &'a T);
    type IntoIter = Written<'a, T, M>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        Written { map: &self.raw, inner: 0..self.len() }
    }
}

impl<'a, T: Copy, M: Memory<T>, S> IntoIterator for &'a mut Map<T, M, S> {
    type Item = (usize, &'a mut T);
    type IntoIter = IterMut<'a, T, M>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        let (keys, values) = self.raw.keys_and_values_mut();
        IterMut { keys, inner: values.iter_mut().enumerate() }
    }
}

impl<T: Copy, M: Memory<T>, S> IntoIterator for Map<T, M, S> {
    type Item = (usize, T);
    type IntoIter = IntoIter<T, M>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        IntoIter { inner: 0..self.len(), map: self.raw }
    }
}

impl<T, M> Clone for Written<'_, T, M> {
    fn clone(&self) -> Self {
        Self { map: self.map, inner: self.inner.clone() }
    }
}

impl<T, M: Memory<T>> Clone for Keys<'_, T, M> {
    fn clone(&self) -> Self {
        Self { keys: self.keys, inner: self.inner.clone() }
    }
}
