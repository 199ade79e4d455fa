//! Whole ranges of numbers.

use core::ops::RangeBounds;

use lazyblocks::bits::Absent;

use super::Set;
use crate::owned_store::OwnedStore;

impl<S: OwnedStore<Entry = u64>> Set<S> {
    /// Adds every number in `bounds`, and returns how many are new. O(1) for each line of the range,
    /// and a pass over those that are written.
    ///
    /// # Panics
    /// If `bounds` is reversed or reaches past the universe. Nothing changes then.
    ///
    /// ```
    /// let mut set = clearable::BitSet::new(1_000);
    /// assert_eq!([set.insert_range(..600), set.insert_range(500..700)], [600, 100]);
    /// ```
    #[track_caller]
    pub fn insert_range(&mut self, bounds: impl RangeBounds<usize>) -> usize {
        self.0.insert_range(bounds)
    }

    /// Removes every number in `bounds`, and returns how many were members. It costs a pass over the
    /// written lines of the range, however long that is.
    ///
    /// # Panics
    /// If `bounds` is reversed or reaches past the universe. Nothing changes then.
    ///
    /// ```
    /// let mut set = clearable::BitSet::from_iter([1, 5, 900]);
    /// assert_eq!(set.remove_range(2..), 2);
    /// ```
    #[track_caller]
    pub fn remove_range(&mut self, bounds: impl RangeBounds<usize>) -> usize {
        self.0.remove_range(bounds)
    }

    /// The numbers in `bounds` that are not members, ascending. O(1) for each, and for each full
    /// line before it.
    ///
    /// # Panics
    /// If `bounds` is reversed or reaches past the universe.
    ///
    /// ```
    /// let mut taken = clearable::BitSet::new(1_000);
    /// taken.insert_range(..998);
    /// assert!(taken.absent(..).eq([998, 999]));
    /// ```
    #[inline]
    #[track_caller]
    pub fn absent(&self, bounds: impl RangeBounds<usize>) -> Absent<'_, S> {
        self.0.absent(bounds)
    }
}
