//! Finding and listing members by their order.

use core::iter::FusedIterator;
use core::ops::RangeBounds;

use lazyblocks::bits::{self, Counted, Sweep};
use lazyblocks::blocks::End;

use super::Set;
use crate::owned_store::OwnedStore;

impl<S: OwnedStore<Entry = u64>> Set<S> {
    /// The members, ascending, or from either end. It costs a search for each written line, and
    /// O(1) for each member.
    ///
    /// ```
    /// assert!(clearable::BitSet::from_iter([900, 4]).iter().eq([4, 900]));
    /// ```
    #[inline]
    pub fn iter(&self) -> Counted<S::Sorted<'_>> {
        self.0.iter()
    }

    /// As [`iter`](Self::iter), for the members in `bounds`, which may reach past the universe.
    ///
    /// ```
    /// assert!(clearable::BitSet::from_iter([1, 4, 9]).range(2..).rev().eq([9, 4]));
    /// ```
    #[inline]
    pub fn range(&self, bounds: impl RangeBounds<usize>) -> bits::Members<S::Sorted<'_>> {
        self.0.range(bounds)
    }

    /// The least member. Like `last`, `successor` and `predecessor`, it costs a search for each
    /// written line that it meets.
    ///
    /// ```
    /// let set = clearable::SparseBitSet::from_iter([4, 9]);
    /// assert_eq!([set.first(), set.last()], [Some(4), Some(9)]);
    /// assert_eq!([set.successor(4), set.predecessor(4)], [Some(9), None]);
    /// ```
    #[inline]
    pub fn first(&self) -> Option<usize> {
        self.0.nearest(0, End::Front)
    }

    /// The greatest member.
    #[inline]
    pub fn last(&self) -> Option<usize> {
        self.0.nearest(usize::MAX, End::Back)
    }

    /// The least member above `number`, which may be any number.
    #[inline]
    pub fn successor(&self, number: usize) -> Option<usize> {
        self.0.nearest(number.checked_add(1)?, End::Front)
    }

    /// The greatest member below `number`, which may be any number.
    #[inline]
    pub fn predecessor(&self, number: usize) -> Option<usize> {
        self.0.nearest(number.checked_sub(1)?, End::Back)
    }

    /// Removes and returns the least member. With k lines written, a loop of pops from either end
    /// costs O(k log k), and O(1) for each member. To take them all, [`drain`](Self::drain) is faster.
    ///
    /// ```
    /// let mut set = clearable::BitSet::from_iter([4, 7, 9]);
    /// assert_eq!([set.pop_first(), set.pop_last()], [Some(4), Some(9)]);
    /// ```
    pub fn pop_first(&mut self) -> Option<usize> {
        self.0.pop(End::Front)
    }

    /// As [`pop_first`](Self::pop_first), for the greatest member.
    pub fn pop_last(&mut self) -> Option<usize> {
        self.0.pop(End::Back)
    }

    /// Keeps only the members that `keep` accepts, asking in ascending order, at the cost of
    /// [`iter`](Self::iter). If `keep` panics, the members that it has not refused stay.
    ///
    /// ```
    /// let mut set = clearable::BitSet::from_iter(0..6);
    /// set.retain(|member| member % 2 == 0);
    /// assert!(set.iter().eq([0, 2, 4]));
    /// ```
    pub fn retain(&mut self, keep: impl FnMut(usize) -> bool) {
        self.0.retain(keep);
    }

    /// Removes and lists the members, ascending or from either end, at the cost of
    /// [`iter`](Self::iter). Dropping the iterator empties the set. If it is leaked instead, the
    /// set keeps the members of the lines that were not reached.
    ///
    /// ```
    /// let mut set = clearable::SparseBitSet::from_iter([9, 4]);
    /// assert_eq!(set.drain().next(), Some(4));
    /// assert!(set.is_empty());
    /// ```
    pub fn drain(&mut self) -> Drain<'_, S> {
        Drain { sweep: self.0.sweep(), left: self.len(), set: self }
    }
}

/// The iterator that [`Set::drain`] returns.
#[derive(Debug)]
pub struct Drain<'a, S: OwnedStore<Entry = u64>> {
    set: &'a mut Set<S>,
    sweep: Sweep,
    left: usize,
}

impl<S: OwnedStore<Entry = u64>> Drop for Drain<'_, S> {
    fn drop(&mut self) {
        self.set.clear();
    }
}

/// The members of a [`Set`], ascending or from either end, at the cost of [`Set::drain`].
#[derive(Debug)]
pub struct IntoMembers<S: OwnedStore<Entry = u64>> {
    set: Set<S>,
    sweep: Sweep,
    left: usize,
}

macro_rules! sweeping {
    ($($iterator:ty: $step:expr),*) => {$(
        impl<S: OwnedStore<Entry = u64>> Iterator for $iterator {
            type Item = usize;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next(&mut self) -> Option<usize> {
                self.left = self.left.checked_sub(1)?;
                $step(&mut self.sweep, &mut self.set.0, End::Front)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.left, Some(self.left))
            }

            fn count(self) -> usize {
                self.left
            }

            fn last(mut self) -> Option<usize> {
                self.next_back()
            }
        }

        impl<S: OwnedStore<Entry = u64>> DoubleEndedIterator for $iterator {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn next_back(&mut self) -> Option<usize> {
                self.left = self.left.checked_sub(1)?;
                $step(&mut self.sweep, &mut self.set.0, End::Back)
            }
        }

        impl<S: OwnedStore<Entry = u64>> ExactSizeIterator for $iterator {}
        impl<S: OwnedStore<Entry = u64>> FusedIterator for $iterator {}
    )*};
}

sweeping!(Drain<'_, S>: Sweep::drain, IntoMembers<S>: Sweep::advance);

impl<S: OwnedStore<Entry = u64>> IntoIterator for Set<S> {
    type Item = usize;
    type IntoIter = IntoMembers<S>;

    fn into_iter(mut self) -> IntoMembers<S> {
        IntoMembers { sweep: self.0.sweep(), left: self.len(), set: self }
    }
}

impl<'a, S: OwnedStore<Entry = u64>> IntoIterator for &'a Set<S> {
    type Item = usize;
    type IntoIter = Counted<S::Sorted<'a>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
