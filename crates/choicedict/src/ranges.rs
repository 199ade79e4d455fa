//! Whole ranges of numbers.

use core::ops::RangeBounds;

use lightpath::Blocks;
use lightpath::blocks::Memory;

use crate::ChoiceDict;

/// The iterator that [`ChoiceDict::absent`] returns.
pub type Absent<'a, M> = lazyblocks::bits::Absent<'a, Blocks<u64, M>>;

impl<M: Memory<u64>> ChoiceDict<M> {
    /// Adds every number in `bounds`, and returns how many are new. At most O(t) for each 512
    /// numbers of the range.
    ///
    /// # Panics
    /// Where slicing something as long as the universe would. Nothing changes then.
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::new(1_000);
    /// assert_eq!([set.insert_range(..600), set.insert_range(500..700)], [600, 100]);
    /// ```
    #[track_caller]
    pub fn insert_range(&mut self, bounds: impl RangeBounds<usize>) -> usize {
        self.0.insert_range(bounds)
    }

    /// Removes every number in `bounds`, and returns how many were members. O(t), and at most that for
    /// each block in the range, however long it is.
    ///
    /// # Panics
    /// Where slicing something as long as the universe would. Nothing changes then.
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::from_iter([1, 5, 900]);
    /// assert_eq!(set.remove_range(2..), 2);
    /// ```
    #[track_caller]
    pub fn remove_range(&mut self, bounds: impl RangeBounds<usize>) -> usize {
        self.0.remove_range(bounds)
    }

    /// The numbers in `bounds` that are no members, ascending. At most O(t) for each, and for each
    /// full block before it.
    ///
    /// # Panics
    /// Where slicing something as long as the universe would.
    ///
    /// ```
    /// let mut taken = choicedict::ChoiceDict::new(1_000);
    /// taken.insert_range(..998);
    /// assert!(taken.absent(..).eq([998, 999]));
    /// ```
    #[inline]
    #[track_caller]
    pub fn absent(&self, bounds: impl RangeBounds<usize>) -> Absent<'_, M> {
        self.0.absent(bounds)
    }
}
