//! The standard traits, by members alone, as for `BTreeSet`.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use lightpath::blocks::Memory;

use crate::ChoiceDict;

/// Up to this universe a set is likely to be in the cache, and the prefetches of `insert` only cost time.
const MOST_CACHED: u64 = 1 << 21;

impl<M: Memory<u64>, N: Memory<u64>> PartialEq<ChoiceDict<N>> for ChoiceDict<M> {
    fn eq(&self, other: &ChoiceDict<N>) -> bool {
        self.0 == other.0
    }
}

impl<M: Memory<u64>> Eq for ChoiceDict<M> {}

impl<M: Memory<u64>> PartialOrd for ChoiceDict<M> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Compares the ascending lists of members.
impl<M: Memory<u64>> Ord for ChoiceDict<M> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<M: Memory<u64>> Hash for ChoiceDict<M> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<M: Memory<u64>> fmt::Debug for ChoiceDict<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Panics at the first member outside the universe; an owned set has `grow` and `grow_and_insert`.
impl<M: Memory<u64>> Extend<usize> for ChoiceDict<M> {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, members: I) {
        if self.universe() as u64 <= MOST_CACHED {
            members.into_iter().for_each(|member| _ = self.0.insert(member));
        } else {
            members.into_iter().for_each(|member| _ = self.insert(member));
        }
    }
}

/// Panics at the first member outside the universe.
impl<'a, M: Memory<u64>> Extend<&'a usize> for ChoiceDict<M> {
    fn extend<I: IntoIterator<Item = &'a usize>>(&mut self, members: I) {
        self.extend(members.into_iter().copied());
    }
}
