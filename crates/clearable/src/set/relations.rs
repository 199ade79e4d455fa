//! Operations on two sets. Their universes and their stores may differ.

use alloc::vec::Vec;

use lazyblocks::bits::{self, Rule};
use lazyblocks::blocks::BlockStore;

use super::Set;
use crate::owned_store::OwnedStore;

/// A set with this many times fewer members than another is *far smaller*.
const FAR_SMALLER: usize = 1_024;

/// The members of a union, intersection or difference, ascending.
///
/// It costs a search for each written line of the sets that it must walk. An intersection walks the
/// set with fewer members, a difference walks the first set, and the others walk both. `count` on a
/// new iterator walks only the set with fewer members, and makes no search.
///
/// ```
/// # use clearable::BitSet;
/// let (left, right) = (BitSet::from_iter([1, 2]), BitSet::from_iter([2, 3]));
/// assert!(left.union(&right).eq([1, 2, 3]) && left.intersection(&right).eq([2]));
/// assert!(left.difference(&right).eq([1]) && left.symmetric_difference(&right).eq([1, 3]));
/// assert_eq!(&left ^ &right, BitSet::from_iter([1, 3]));
/// ```
pub type Combination<'a, S, R> = bits::Combination<
    'a,
    S,
    R,
    <S as BlockStore<u64>>::Sorted<'a>,
    <R as BlockStore<u64>>::Sorted<'a>,
    false,
>;

impl<S: OwnedStore<Entry = u64>> Set<S> {
    /// Whether `other` has every member. O(1) for each written line of `self`.
    ///
    /// ```
    /// # use clearable::BitSet;
    /// let (small, big) = (BitSet::from_iter([1]), BitSet::from_iter([1, 2]));
    /// assert!(small.is_subset(&big) && big.is_superset(&small) && !small.is_disjoint(&big));
    /// ```
    pub fn is_subset(&self, other: &Set<impl OwnedStore<Entry = u64>>) -> bool {
        self.0.is_subset(&other.0)
    }

    /// Whether `self` has every member of `other`. O(1) for each written line of `other`.
    pub fn is_superset(&self, other: &Set<impl OwnedStore<Entry = u64>>) -> bool {
        other.is_subset(self)
    }

    /// Whether the sets share no member. O(1) for each written line of the one with fewer members.
    pub fn is_disjoint(&self, other: &Set<impl OwnedStore<Entry = u64>>) -> bool {
        self.0.is_disjoint(&other.0)
    }

    /// Adds the members of `other`. If one of them is outside the universe, this set first
    /// [`grow`](Self::grow)s to the universe of `other`. O(1) for each written line of `other`.
    ///
    /// # Panics
    /// Where [`try_grow`](Self::try_grow) fails. Nothing changes then.
    ///
    /// ```
    /// # use clearable::BitSet;
    /// let mut set = BitSet::from_iter([1, 2]);
    /// set.union_with(&BitSet::from_iter([900]));
    /// set.intersect_with(&BitSet::from_iter([2, 3, 900]));
    /// set.difference_with(&BitSet::from_iter([2]));
    /// assert!(set.iter().eq([900]));
    /// ```
    #[track_caller]
    pub fn union_with(&mut self, other: &Set<impl OwnedStore<Entry = u64>>) {
        self.make_room_for(other);
        self.0.union_with(&other.0);
    }

    /// Removes the members that `other` lacks. O(1) for each written line of `self`. If `other` is
    /// far smaller, it costs a pass over `other` instead, and the shared members go through a
    /// temporary list.
    pub fn intersect_with(&mut self, other: &Set<impl OwnedStore<Entry = u64>>) {
        let mut shared = Vec::new();
        if other.len() < self.len() / FAR_SMALLER && shared.try_reserve_exact(other.len()).is_ok() {
            shared.extend(self.intersection(other));
            self.clear();
            self.extend(shared);
        } else {
            self.0.intersect_with(&other.0);
        }
    }

    /// Removes the members of `other`. O(1) for each written line of the set with fewer members.
    pub fn difference_with(&mut self, other: &Set<impl OwnedStore<Entry = u64>>) {
        self.0.difference_with(&other.0);
    }

    /// Toggles the members of `other`. It grows, costs and panics as
    /// [`union_with`](Self::union_with) does.
    ///
    /// ```
    /// # use clearable::BitSet;
    /// let mut set = BitSet::from_iter([1, 2]);
    /// set.symmetric_difference_with(&BitSet::from_iter([2, 900]));
    /// assert!(set.iter().eq([1, 900]));
    /// ```
    #[track_caller]
    pub fn symmetric_difference_with(&mut self, other: &Set<impl OwnedStore<Entry = u64>>) {
        self.make_room_for(other);
        self.0.symmetric_difference_with(&other.0);
    }

    /// The members of either set. See [`Combination`] for the cost and an example.
    pub fn union<'a, R: OwnedStore<Entry = u64>>(
        &'a self,
        other: &'a Set<R>,
    ) -> Combination<'a, S, R> {
        self.0.combine(&other.0, Rule::Union)
    }

    /// The members of both sets. See [`Combination`] for the cost and an example.
    pub fn intersection<'a, R: OwnedStore<Entry = u64>>(
        &'a self,
        other: &'a Set<R>,
    ) -> Combination<'a, S, R> {
        self.0.combine(&other.0, Rule::Intersection)
    }

    /// The members of this set alone. See [`Combination`] for the cost and an example.
    pub fn difference<'a, R: OwnedStore<Entry = u64>>(
        &'a self,
        other: &'a Set<R>,
    ) -> Combination<'a, S, R> {
        self.0.combine(&other.0, Rule::Difference)
    }

    /// The members of just one set. See [`Combination`] for the cost and an example.
    pub fn symmetric_difference<'a, R: OwnedStore<Entry = u64>>(
        &'a self,
        other: &'a Set<R>,
    ) -> Combination<'a, S, R> {
        self.0.combine(&other.0, Rule::SymmetricDifference)
    }

    #[track_caller]
    fn make_room_for(&mut self, other: &Set<impl OwnedStore<Entry = u64>>) {
        if self.0.first_outside(&other.0).is_some() {
            self.grow(other.universe());
        }
    }
}
