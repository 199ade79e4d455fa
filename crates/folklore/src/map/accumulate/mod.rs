//! Combining many items into the values of their keys.

#[cfg(feature = "alloc")]
mod long;

use super::{Key, Map};
use crate::Memory;

impl<V: Copy, M: Memory<V>, S> Map<V, M, S> {
    /// Combines each item into the value of its key. An absent key is first inserted with `start`.
    ///
    /// It does what the loop below does: it takes one pair, combines it, and only then takes the next. It
    /// is O(1) for each pair, and allocates nothing. On the heap, a call with many pairs is often faster
    /// than the loop, because it can avoid branches. A call with a few pairs gains nothing, and may be slower.
    /// If the keys are in a slice, use [`accumulate_at`](Self::accumulate_at), which prefetches.
    ///
    /// ```
    /// let (pairs, start) = ([(700, 1.5), (3, 2.0), (700, 0.5)], 0.0);
    /// let combine = |sum: &mut f64, addend| *sum += addend;
    ///
    /// let mut sums = folklore::SparseMap::new(1_000);
    /// sums.accumulate(pairs, start, combine);
    ///
    /// let mut by_loop = folklore::SparseMap::new(1_000);
    /// for (key, item) in pairs {
    ///     combine(by_loop.entry(key).or_insert(start), item);
    /// }
    /// assert!(sums.iter().eq(&by_loop));
    /// ```
    ///
    /// # Panics
    /// If a key is outside the universe. After that panic, or one in `combine` or in the iterator, the map
    /// and the iterator are as the loop would have left them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn accumulate<X>(
        &mut self,
        pairs: impl IntoIterator<Item = (usize, X)>,
        start: V,
        mut combine: impl FnMut(&mut V, X),
    ) {
        let pairs = pairs.into_iter();
        #[cfg(feature = "alloc")]
        if self.may_gain(&pairs) {
            return self.accumulate_long(pairs, start, combine);
        }
        for (key, item) in pairs {
            self.add(key, &start, |value| combine(value, item));
        }
    }

    /// As [`accumulate`](Self::accumulate), for a slice of keys. `combine` gets the value of each key, and
    /// the key's index in the slice.
    ///
    /// It does what the loop below does. It is O(1) for each key, and allocates nothing. A large map on the
    /// heap prefetches the keys that come next, so their cache misses overlap.
    ///
    /// ```
    /// let (documents, weights) = ([700_u32, 3, 700], [1.5, 2.0, 0.5]);
    /// let combine = move |score: &mut f64, row: usize| *score += weights[row];
    ///
    /// let mut scores = folklore::SparseMap::new(1_000);
    /// scores.accumulate_at(&documents, 0.0, combine);
    ///
    /// let mut by_loop = folklore::SparseMap::new(1_000);
    /// for (row, &key) in documents.iter().enumerate() {
    ///     combine(by_loop.entry(key as usize).or_insert(0.0), row);
    /// }
    /// assert!(scores.iter().eq(&by_loop));
    /// ```
    ///
    /// # Panics
    /// If a key is outside the universe, as one is that does not fit in a `usize`. After that panic, or one
    /// in `combine`, the map is as the loop would have left it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn accumulate_at<K: Key>(
        &mut self,
        keys: &[K],
        start: V,
        combine: impl FnMut(&mut V, usize),
    ) {
        #[cfg(feature = "alloc")]
        if let Some(pairs) = self.prefetching(keys) {
            return self.raw.accumulate_by_tags(pairs, start, combine);
        }
        self.accumulate(with_rows(keys), start, combine);
    }

    /// Calls `change` on the value of `key`, which is first inserted with `start` if it is absent. Says
    /// whether it was.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    fn add(&mut self, key: usize, start: &V, change: impl FnOnce(&mut V)) -> bool {
        match self.raw.entry(key) {
            Ok(occupied) => {
                change(occupied.into_mut());
                false
            }
            Err(vacant) => {
                change(vacant.insert(start));
                true
            }
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn with_rows(keys: &[impl Key]) -> impl Iterator<Item = (usize, usize)> {
    keys.iter().enumerate().map(|(row, key)| (key.widen(), row))
}
