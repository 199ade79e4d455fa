//! Operations on two sets. Their universes may differ.

use core::iter::FusedIterator;

use lazyblocks::bits::{self, Rule};
use lazyblocks::plumbing::{grown, or_panic};
use lightpath::Blocks;
use lightpath::blocks::Memory;

use crate::ChoiceDict;
use crate::iter::Lines;

/// The *smaller* set below is the one with fewer members.
impl<M: Memory<u64>> ChoiceDict<M> {
    /// Whether `other` has every member. O(t) for each block of `self`.
    ///
    /// ```
    /// # use choicedict::ChoiceDict;
    /// let (small, big) = (ChoiceDict::from_iter([1]), ChoiceDict::from_iter([1, 2]));
    /// assert!(small.is_subset(&big) && big.is_superset(&small) && !small.is_disjoint(&big));
    /// ```
    pub fn is_subset(&self, other: &ChoiceDict<impl Memory<u64>>) -> bool {
        self.0.is_subset(&other.0)
    }

    /// Whether `self` has every member of `other`. O(t) for each block of `other`.
    pub fn is_superset(&self, other: &ChoiceDict<impl Memory<u64>>) -> bool {
        other.is_subset(self)
    }

    /// Whether the sets share no member. O(t) for each block of the smaller.
    pub fn is_disjoint(&self, other: &ChoiceDict<impl Memory<u64>>) -> bool {
        self.0.is_disjoint(&other.0)
    }

    /// Adds the members of `other`. If one is outside the universe, an owned set first grows to
    /// the other's, and at least doubles. O(t) for each block of `other`.
    ///
    /// # Panics
    /// If the universe is too small and cannot grow. Nothing changes then.
    ///
    /// ```
    /// # use choicedict::ChoiceDict;
    /// let mut set = ChoiceDict::from_iter([1, 2]);
    /// set.union_with(&ChoiceDict::from_iter([900]));
    /// set.intersect_with(&ChoiceDict::from_iter([2, 3, 900]));
    /// set.difference_with(&ChoiceDict::from_iter([2]));
    /// assert!(set.iter().eq([900]));
    /// ```
    #[track_caller]
    pub fn union_with(&mut self, other: &ChoiceDict<impl Memory<u64>>) {
        self.make_room_for(other);
        self.0.union_with(&other.0);
    }

    /// Removes the members that `other` lacks. O(t) for each block of the smaller set.
    pub fn intersect_with(&mut self, other: &ChoiceDict<impl Memory<u64>>) {
        self.0.intersect_with(&other.0);
    }

    /// Removes the members of `other`. O(t) for each block of the smaller set.
    pub fn difference_with(&mut self, other: &ChoiceDict<impl Memory<u64>>) {
        self.0.difference_with(&other.0);
    }

    /// Toggles the members of `other`. It grows, costs and panics as
    /// [`union_with`](Self::union_with) does.
    ///
    /// ```
    /// # use choicedict::ChoiceDict;
    /// let mut set = ChoiceDict::from_iter([1, 2]);
    /// set.symmetric_difference_with(&ChoiceDict::from_iter([2, 900]));
    /// assert!(set.iter().eq([1, 900]));
    /// ```
    #[track_caller]
    pub fn symmetric_difference_with(&mut self, other: &ChoiceDict<impl Memory<u64>>) {
        self.make_room_for(other);
        self.0.symmetric_difference_with(&other.0);
    }

    /// The members of either set. See [`Combination`] for the cost and an example.
    pub fn union<'a, N: Memory<u64>>(&'a self, other: &'a ChoiceDict<N>) -> Combination<'a, M, N> {
        Combination(self.0.combine(&other.0, Rule::Union))
    }

    /// The members of both sets. See [`Combination`] for the cost and an example.
    pub fn intersection<'a, N: Memory<u64>>(
        &'a self,
        other: &'a ChoiceDict<N>,
    ) -> Combination<'a, M, N> {
        Combination(self.0.combine(&other.0, Rule::Intersection))
    }

    /// The members of this set alone. See [`Combination`] for the cost and an example.
    pub fn difference<'a, N: Memory<u64>>(
        &'a self,
        other: &'a ChoiceDict<N>,
    ) -> Combination<'a, M, N> {
        Combination(self.0.combine(&other.0, Rule::Difference))
    }

    /// The members of just one set. See [`Combination`] for the cost and an example.
    pub fn symmetric_difference<'a, N: Memory<u64>>(
        &'a self,
        other: &'a ChoiceDict<N>,
    ) -> Combination<'a, M, N> {
        Combination(self.0.combine(&other.0, Rule::SymmetricDifference))
    }

    /// Grows an owned set if `other` has a member outside its universe. Borrowed memory cannot
    /// grow, so there the operation itself panics.
    #[track_caller]
    fn make_room_for(&mut self, other: &ChoiceDict<impl Memory<u64>>) {
        if self.0.store().memory().is_owned()
            && self.0.first_outside(&other.0).is_some()
            && let Some(universe) = grown(self.universe(), other.universe())
        {
            or_panic(self.resize_words(universe));
        }
    }
}

type Combined<'a, M, N> =
    bits::Combination<'a, Blocks<u64, M>, Blocks<u64, N>, Lines<'a, M>, Lines<'a, N>, true>;

/// The members of a union, intersection or difference, ascending.
///
/// It costs O(t) for each block of the sets that it must walk: the one with fewer members for an
/// intersection, the first for a difference, and else both. `count` on a new one walks only the set
/// with fewer members.
///
/// ```
/// # use choicedict::ChoiceDict;
/// let (left, right) = (ChoiceDict::from_iter([1, 2]), ChoiceDict::from_iter([2, 3]));
/// assert!(left.union(&right).eq([1, 2, 3]) && left.intersection(&right).eq([2]));
/// assert!(left.difference(&right).eq([1]) && left.symmetric_difference(&right).eq([1, 3]));
/// assert_eq!(&left ^ &right, ChoiceDict::from_iter([1, 3]));
/// ```
#[derive(Debug)]
pub struct Combination<'a, M: Memory<u64>, N: Memory<u64>>(Combined<'a, M, N>);

impl<M: Memory<u64>, N: Memory<u64>> Iterator for Combination<'_, M, N> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.0.next()
    }

    fn count(self) -> usize {
        self.0.count()
    }
}

impl<M: Memory<u64>, N: Memory<u64>> FusedIterator for Combination<'_, M, N> {}

impl<M: Memory<u64>, N: Memory<u64>> Clone for Combination<'_, M, N> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}
