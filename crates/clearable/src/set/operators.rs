//! The operators of two sets, each of which takes a reference.

use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Sub, SubAssign};

use lazyblocks::bits::Rule;

use super::Set;
use crate::owned_store::OwnedStore;

/// A new set of the numbers that `rule` picks, in the greater of the two universes.
fn combined<S: OwnedStore<Entry = u64>>(left: &Set<S>, right: &Set<S>, rule: Rule) -> Set<S> {
    let mut set = Set::new(left.universe().max(right.universe()));
    set.0.insert_all(left.0.combine(&right.0, rule));
    set
}

/// The members of either set, in the greater universe. It costs a `clone` and a `union_with`.
impl<S: OwnedStore<Entry = u64>> BitOr for &Set<S> {
    type Output = Set<S>;

    fn bitor(self, other: Self) -> Set<S> {
        combined(self, other, Rule::Union)
    }
}

/// [`Set::union_with`].
impl<S: OwnedStore<Entry = u64>, R: OwnedStore<Entry = u64>> BitOrAssign<&Set<R>> for Set<S> {
    fn bitor_assign(&mut self, other: &Set<R>) {
        self.union_with(other);
    }
}

/// The members of both sets, in the greater universe. It passes over the set with fewer members.
impl<S: OwnedStore<Entry = u64>> BitAnd for &Set<S> {
    type Output = Set<S>;

    fn bitand(self, other: Self) -> Set<S> {
        combined(self, other, Rule::Intersection)
    }
}

/// [`Set::intersect_with`].
impl<S: OwnedStore<Entry = u64>, R: OwnedStore<Entry = u64>> BitAndAssign<&Set<R>> for Set<S> {
    fn bitand_assign(&mut self, other: &Set<R>) {
        self.intersect_with(other);
    }
}

/// The members of the first set alone, in the greater universe. It passes over that set.
impl<S: OwnedStore<Entry = u64>> Sub for &Set<S> {
    type Output = Set<S>;

    fn sub(self, other: Self) -> Set<S> {
        combined(self, other, Rule::Difference)
    }
}

/// [`Set::difference_with`].
impl<S: OwnedStore<Entry = u64>, R: OwnedStore<Entry = u64>> SubAssign<&Set<R>> for Set<S> {
    fn sub_assign(&mut self, other: &Set<R>) {
        self.difference_with(other);
    }
}

/// The members of just one set, in the greater universe. It costs what `|` does.
impl<S: OwnedStore<Entry = u64>> BitXor for &Set<S> {
    type Output = Set<S>;

    fn bitxor(self, other: Self) -> Set<S> {
        combined(self, other, Rule::SymmetricDifference)
    }
}

/// [`Set::symmetric_difference_with`].
impl<S: OwnedStore<Entry = u64>, R: OwnedStore<Entry = u64>> BitXorAssign<&Set<R>> for Set<S> {
    fn bitxor_assign(&mut self, other: &Set<R>) {
        self.symmetric_difference_with(other);
    }
}
