//! What every set can do, as traits.
#![allow(clippy::needless_arbitrary_self_type, reason = "the macro passes `self` on by name")]

use std::hash::Hash;
use std::ops::{BitAndAssign, BitOrAssign, BitXorAssign, Range, RangeInclusive, SubAssign};

#[cfg(feature = "clearable")]
use clearable::{Set, parts::OwnedStore};
#[cfg(feature = "choicedict")]
use {choicedict::ChoiceDict, lightpath::blocks::Memory};

/// Declares a trait, and gives it to each listed type, which has methods of the same names.
macro_rules! same_methods {
    ({$($trait:tt)*} $methods:tt $($feature:literal $header:tt)*) => {
        $($trait)* $methods
        $(#[cfg(feature = $feature)] same_methods!(@implement $header $methods);)*
    };
    (@implement {$($header:tt)*} {
        $(fn $name:ident $(<$life:lifetime>)? ($($argument:ident: $type:ty),*) $(-> $output:ty)?;)*
    }) => {
        $($header)* {
            $(fn $name $(<$life>)? ($($argument: $type),*) $(-> $output)? { Self::$name($($argument),*) })*
        }
    };
}

same_methods! {
    { pub trait AnySet: IntoIterator<Item = usize> }
    {
        fn universe(self: &Self) -> usize;
        fn len(self: &Self) -> usize;
        fn contains(self: &Self, member: usize) -> bool;
        fn insert(self: &mut Self, member: usize) -> bool;
        fn remove(self: &mut Self, member: usize) -> bool;
        fn toggle(self: &mut Self, member: usize) -> bool;
        fn first(self: &Self) -> Option<usize>;
        fn last(self: &Self) -> Option<usize>;
        fn pop_first(self: &mut Self) -> Option<usize>;
        fn pop_last(self: &mut Self) -> Option<usize>;
        fn successor(self: &Self, number: usize) -> Option<usize>;
        fn predecessor(self: &Self, number: usize) -> Option<usize>;
        fn iter(self: &Self) -> impl DoubleEndedIterator<Item = usize> + Clone;
        fn range(self: &Self, range: RangeInclusive<usize>) -> impl DoubleEndedIterator<Item = usize>;
        fn absent(self: &Self, range: Range<usize>) -> impl Iterator<Item = usize>;
        fn insert_range(self: &mut Self, range: Range<usize>) -> usize;
        fn remove_range(self: &mut Self, range: Range<usize>) -> usize;
        fn retain(self: &mut Self, keep: impl FnMut(usize) -> bool);
        fn drain(self: &mut Self) -> impl DoubleEndedIterator<Item = usize>;
        fn clear(self: &mut Self);
    }
    "clearable" { impl<S: OwnedStore<Entry = u64>> AnySet for Set<S> }
    "choicedict" { impl<M: Memory<u64>> AnySet for ChoiceDict<M> }
}

same_methods! {
    { pub trait OwnedSet: AnySet + Clone + Ord + Hash + From<Vec<usize>> + FromIterator<usize> }
    {
        fn resize(self: &mut Self, universe: usize);
        fn grow_and_insert(self: &mut Self, member: usize) -> bool;
        fn shrink_to_fit(self: &mut Self);
    }
    "clearable" { impl<S: OwnedStore<Entry = u64>> OwnedSet for Set<S> }
    "choicedict" { impl OwnedSet for ChoiceDict }
}

/// The operators of a set and an owned set of its kind.
pub trait Operators:
    for<'a> BitAndAssign<&'a <Self as Operators>::Owned>
    + for<'a> BitOrAssign<&'a <Self as Operators>::Owned>
    + for<'a> BitXorAssign<&'a <Self as Operators>::Owned>
    + for<'a> SubAssign<&'a <Self as Operators>::Owned>
{
    type Owned: OwnedSet;

    /// The intersection and the difference, with the owned set as the first operand.
    fn reversed<'a>(&'a self, owned: &'a Self::Owned) -> [impl Iterator<Item = usize>; 2];
}

#[cfg(feature = "clearable")]
impl<S: OwnedStore<Entry = u64>> Operators for Set<S> {
    type Owned = Self;

    fn reversed<'a>(&'a self, owned: &'a Self) -> [impl Iterator<Item = usize>; 2] {
        [owned.intersection(self), owned.difference(self)]
    }
}

#[cfg(feature = "choicedict")]
impl<M: Memory<u64>> Operators for ChoiceDict<M> {
    type Owned = ChoiceDict;

    fn reversed<'a>(&'a self, owned: &'a ChoiceDict) -> [impl Iterator<Item = usize>; 2] {
        [owned.intersection(self), owned.difference(self)]
    }
}

same_methods! {
    { pub trait Algebra: AnySet + Operators }
    {
        fn union<'a>(self: &'a Self, other: &'a Self::Owned) -> impl Iterator<Item = usize>;
        fn intersection<'a>(self: &'a Self, other: &'a Self::Owned) -> impl Iterator<Item = usize>;
        fn difference<'a>(self: &'a Self, other: &'a Self::Owned) -> impl Iterator<Item = usize>;
        fn symmetric_difference<'a>(self: &'a Self, other: &'a Self::Owned) -> impl Iterator<Item = usize>;
        fn is_subset(self: &Self, other: &Self::Owned) -> bool;
        fn is_superset(self: &Self, other: &Self::Owned) -> bool;
        fn is_disjoint(self: &Self, other: &Self::Owned) -> bool;
    }
    "clearable" { impl<S: OwnedStore<Entry = u64>> Algebra for Set<S> }
    "choicedict" { impl<M: Memory<u64>> Algebra for ChoiceDict<M> }
}
