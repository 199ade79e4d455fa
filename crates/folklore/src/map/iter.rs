//! Listing a map.

use core::fmt;
use core::ops::Range;

use super::Map;
use super::raw::RawMap;
use crate::Memory;
use crate::jumping::jumping;
use crate::key_table::KeyTable;

/// The keys of a map with their values, in the map's order. For an array, these are the written
/// indices in the order of their first writes.
pub struct Written<'a, T, M> {
    map: &'a RawMap<T, M>,
    inner: Range<usize>,
}

jumping!(['a, T: Copy, M: Memory<T>] Written<'a, T, M>, (usize, &'a T), |this, position| {
    (this.map.keys().key(position), &this.map.values()[position])
});

/// The keys and values of a map that has been given up, in the map's order.
pub struct IntoIter<T, M> {
    map: RawMap<T, M>,
    inner: Range<usize>,
}

jumping!([T: Copy, M: Memory<T>] IntoIter<T, M>, (usize, T), |this, position| {
    (this.map.keys().key(position), this.map.values()[position])
});

impl<'a, T: Copy, M: Memory<T>, S> IntoIterator for &'a Map<T, M, S> {
    type Item = (usize, &'a T);
    type IntoIter = Written<'a, T, M>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        Written { map: &self.raw, inner: 0..self.len() }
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

impl<T, M> fmt::Debug for Written<'_, T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Written").field("positions", &self.inner).finish_non_exhaustive()
    }
}

impl<T, M> fmt::Debug for IntoIter<T, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IntoIter").field("positions", &self.inner).finish_non_exhaustive()
    }
}
