//! The standard traits, by members alone, as for `BTreeSet`.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};

use super::Set;
use crate::owned_store::OwnedStore;

/// Copies only the written lines, so a sparse set stays sparse.
impl<S: OwnedStore<Entry = u64>> Clone for Set<S> {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.universe());
        copy.0.copy_alike(&self.0);
        copy
    }

    /// It allocates only if the universes differ.
    fn clone_from(&mut self, source: &Self) {
        if self.universe() == source.universe() {
            self.0.copy_alike(&source.0);
        } else {
            *self = source.clone();
        }
    }
}

/// The universe is empty; see [`Set::grow`] and [`Set::grow_and_insert`].
impl<S: OwnedStore<Entry = u64>> Default for Set<S> {
    fn default() -> Self {
        Self::new(0)
    }
}

impl<S: OwnedStore<Entry = u64>> PartialEq for Set<S> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<S: OwnedStore<Entry = u64>> Eq for Set<S> {}

impl<S: OwnedStore<Entry = u64>> PartialOrd for Set<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S: OwnedStore<Entry = u64>> Ord for Set<S> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<S: OwnedStore<Entry = u64>> Hash for Set<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<S: OwnedStore<Entry = u64>> fmt::Debug for Set<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Panics at the first member outside the universe; see [`Set::grow`] and [`Set::grow_and_insert`].
impl<S: OwnedStore<Entry = u64>> Extend<usize> for Set<S> {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, members: I) {
        members.into_iter().for_each(|member| _ = self.insert(member));
    }
}

/// Panics at the first member outside the universe.
impl<'a, S: OwnedStore<Entry = u64>> Extend<&'a usize> for Set<S> {
    fn extend<I: IntoIterator<Item = &'a usize>>(&mut self, members: I) {
        self.extend(members.into_iter().copied());
    }
}

/// The universe is the least that holds the members.
impl<S: OwnedStore<Entry = u64>> From<Vec<usize>> for Set<S> {
    fn from(members: Vec<usize>) -> Self {
        let universe = members.iter().max().map_or(0, |greatest| greatest.saturating_add(1));
        let mut set = Self::new(universe);
        set.extend(members);
        set
    }
}

/// The universe is the least that holds the members.
impl<S: OwnedStore<Entry = u64>> FromIterator<usize> for Set<S> {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        Vec::from_iter(members).into()
    }
}
