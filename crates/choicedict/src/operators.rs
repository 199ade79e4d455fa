//! The operators of two sets, each of which takes a reference.

use core::ops;

#[cfg(feature = "alloc")]
use lazyblocks::bits::Rule;
use lightpath::blocks::Memory;

use crate::ChoiceDict;

/// A new set of the numbers that `rule` picks, in the greater of the two universes.
#[cfg(feature = "alloc")]
fn combined<M: Memory<u64>, N: Memory<u64>>(
    left: &ChoiceDict<M>,
    right: &ChoiceDict<N>,
    rule: Rule,
) -> ChoiceDict {
    let mut set = ChoiceDict::new(left.universe().max(right.universe()));
    set.0.insert_all(left.0.combine(&right.0, rule));
    set
}

/// The members of either set, in the greater universe. It costs a `clone` and a `union_with`.
#[cfg(feature = "alloc")]
impl<M: Memory<u64>, N: Memory<u64>> ops::BitOr<&ChoiceDict<N>> for &ChoiceDict<M> {
    type Output = ChoiceDict;

    fn bitor(self, other: &ChoiceDict<N>) -> ChoiceDict {
        combined(self, other, Rule::Union)
    }
}

/// [`ChoiceDict::union_with`].
impl<M: Memory<u64>, N: Memory<u64>> ops::BitOrAssign<&ChoiceDict<N>> for ChoiceDict<M> {
    fn bitor_assign(&mut self, other: &ChoiceDict<N>) {
        self.union_with(other);
    }
}

/// The members of both sets, in the greater universe. It passes over the set with fewer members.
#[cfg(feature = "alloc")]
impl<M: Memory<u64>, N: Memory<u64>> ops::BitAnd<&ChoiceDict<N>> for &ChoiceDict<M> {
    type Output = ChoiceDict;

    fn bitand(self, other: &ChoiceDict<N>) -> ChoiceDict {
        combined(self, other, Rule::Intersection)
    }
}

/// [`ChoiceDict::intersect_with`].
impl<M: Memory<u64>, N: Memory<u64>> ops::BitAndAssign<&ChoiceDict<N>> for ChoiceDict<M> {
    fn bitand_assign(&mut self, other: &ChoiceDict<N>) {
        self.intersect_with(other);
    }
}

/// The members of the first set alone, in the greater universe. It passes over that set.
#[cfg(feature = "alloc")]
impl<M: Memory<u64>, N: Memory<u64>> ops::Sub<&ChoiceDict<N>> for &ChoiceDict<M> {
    type Output = ChoiceDict;

    fn sub(self, other: &ChoiceDict<N>) -> ChoiceDict {
        combined(self, other, Rule::Difference)
    }
}

/// [`ChoiceDict::difference_with`].
impl<M: Memory<u64>, N: Memory<u64>> ops::SubAssign<&ChoiceDict<N>> for ChoiceDict<M> {
    fn sub_assign(&mut self, other: &ChoiceDict<N>) {
        self.difference_with(other);
    }
}

/// The members of just one set, in the greater universe. It costs what `|` does.
#[cfg(feature = "alloc")]
impl<M: Memory<u64>, N: Memory<u64>> ops::BitXor<&ChoiceDict<N>> for &ChoiceDict<M> {
    type Output = ChoiceDict;

    fn bitxor(self, other: &ChoiceDict<N>) -> ChoiceDict {
        combined(self, other, Rule::SymmetricDifference)
    }
}

/// [`ChoiceDict::symmetric_difference_with`].
impl<M: Memory<u64>, N: Memory<u64>> ops::BitXorAssign<&ChoiceDict<N>> for ChoiceDict<M> {
    fn bitxor_assign(&mut self, other: &ChoiceDict<N>) {
        self.symmetric_difference_with(other);
    }
}
