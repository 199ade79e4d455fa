//! Operations on two sets. Their universes may differ.

use core::iter::{FusedIterator, Peekable};

use lightpath::blocks::Memory;

use crate::{ChoiceDict, Iter};

impl<M: Memory<u64>> ChoiceDict<M> {
    /// Whether `other` has every member. O(t) for each member of `self`.
    ///
    /// ```
    /// # use choicedict::ChoiceDict;
    /// let (small, big) = (ChoiceDict::from_iter([1]), ChoiceDict::from_iter([1, 2]));
    /// assert!(small.is_subset(&big) && big.is_superset(&small) && !small.is_disjoint(&big));
    /// ```
    pub fn is_subset(&self, other: &ChoiceDict<impl Memory<u64>>) -> bool {
        self.len <= other.len && self.iter().all(|member| other.contains(member))
    }

    /// Whether `self` has every member of `other`. O(t) for each of those.
    pub fn is_superset(&self, other: &ChoiceDict<impl Memory<u64>>) -> bool {
        other.is_subset(self)
    }

    /// Whether the sets share no member. O(t) for each member of `self`.
    pub fn is_disjoint(&self, other: &ChoiceDict<impl Memory<u64>>) -> bool {
        !self.iter().any(|member| other.contains(member))
    }
}

/// The members of a union, intersection or difference, ascending. It walks both sets once.
///
/// ```
/// # use choicedict::ChoiceDict;
/// let (left, right) = (ChoiceDict::from_iter([1, 2]), ChoiceDict::from_iter([2, 3]));
/// assert!(left.union(&right).eq([1, 2, 3]) && left.intersection(&right).eq([2]));
/// assert!(left.difference(&right).eq([1]) && left.symmetric_difference(&right).eq([1, 3]));
/// assert_eq!(&left ^ &right, ChoiceDict::from_iter([1, 3]));
/// ```
#[derive(Debug)]
pub struct Combination<'a, M: Memory<u64>, N: Memory<u64>> {
    left: Peekable<Iter<'a, M>>,
    right: Peekable<Iter<'a, N>>,
    /// Whether to list a number, given whether each set has it.
    rule: fn(bool, bool) -> bool,
}

impl<M: Memory<u64>, N: Memory<u64>> Iterator for Combination<'_, M, N> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        loop {
            let least = *self.left.peek().into_iter().chain(self.right.peek()).min()?;
            let (left, right) = (self.left.next_if_eq(&least), self.right.next_if_eq(&least));
            if (self.rule)(left.is_some(), right.is_some()) {
                return Some(least);
            }
        }
    }
}

impl<M: Memory<u64>, N: Memory<u64>> FusedIterator for Combination<'_, M, N> {}

impl<M: Memory<u64>, N: Memory<u64>> Clone for Combination<'_, M, N> {
    fn clone(&self) -> Self {
        Self { left: self.left.clone(), right: self.right.clone(), rule: self.rule }
    }
}

macro_rules! combinations {
    ($($doc:literal $name:ident, $operator:ident :: $method:ident, $rule:expr;)*) => {$(
        impl<M: Memory<u64>> ChoiceDict<M> {
            #[doc = concat!($doc, " See [`Combination`] for the cost and an example.")]
            pub fn $name<'a, N: Memory<u64>>(&'a self, other: &'a ChoiceDict<N>) -> Combination<'a, M, N> {
                Combination { left: self.iter().peekable(), right: other.iter().peekable(), rule: $rule }
            }
        }

        #[doc = concat!($doc, " The new set has the greater universe.")]
        #[cfg(feature = "alloc")]
        impl<M: Memory<u64>, N: Memory<u64>> core::ops::$operator<&ChoiceDict<N>> for &ChoiceDict<M> {
            type Output = ChoiceDict;

            fn $method(self, other: &ChoiceDict<N>) -> ChoiceDict {
                let mut combined = ChoiceDict::new(self.universe.max(other.universe));
                combined.extend(self.$name(other));
                combined
            }
        }
    )*};
}

combinations! {
    "The members of either set." union, BitOr::bitor, |left, right| left || right;
    "The members of both sets." intersection, BitAnd::bitand, |left, right| left && right;
    "The members of the first set alone." difference, Sub::sub, |left, right| left && !right;
    "The members of just one set." symmetric_difference, BitXor::bitxor, |left, right| left != right;
}
