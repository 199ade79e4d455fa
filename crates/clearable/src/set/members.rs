//! Making a set, and its operations on single members.

use lazyblocks::bits::Subset;
use lazyblocks::plumbing::or_panic;

use super::Set;
use super::sizing::in_bits;
use crate::Error;
use crate::owned_store::OwnedStore;

impl<S: OwnedStore<Entry = u64>> Set<S> {
    /// The empty set, at the cost of [`Array::new`](crate::Array::new).
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) fails.
    #[track_caller]
    pub fn new(universe: usize) -> Self {
        or_panic(Self::try_new(universe))
    }

    /// As [`new`](Self::new).
    ///
    /// # Errors
    /// If the memory cannot be allocated, or a `SparseBitSet` would have too many lines.
    #[inline]
    pub fn try_new(universe: usize) -> Result<Self, Error> {
        let words = S::try_new(universe.div_ceil(64)).map_err(|error| in_bits(error, universe))?;
        Ok(Self(Subset::new(words, universe)))
    }

    /// The number of possible members. O(1).
    #[inline]
    pub fn universe(&self) -> usize {
        self.0.universe()
    }

    /// The number of members. O(1).
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there is no member. O(1).
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether `member`, which may be any number, is in the set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn contains(&self, member: usize) -> bool {
        self.0.contains(member)
    }

    /// Adds `member`, and says whether it is new.
    ///
    /// # Panics
    /// If `member` is outside the universe, as every number is for the default set. To enlarge the
    /// universe, use [`grow`](Self::grow) or [`grow_and_insert`](Self::grow_and_insert).
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[track_caller]
    pub fn insert(&mut self, member: usize) -> bool {
        self.0.insert(member)
    }

    /// Removes `member`, which may be any number, and says whether it was there.
    ///
    /// ```
    /// let mut set = clearable::BitSet::from_iter([3]);
    /// assert!(set.remove(3) && !set.remove(3) && !set.remove(1_000));
    /// ```
    #[inline]
    pub fn remove(&mut self, member: usize) -> bool {
        self.0.remove(member)
    }

    /// Adds `member` or removes it, and says whether it is in the set afterwards.
    ///
    /// # Panics
    /// If `member` is outside the universe.
    ///
    /// ```
    /// let mut set = clearable::SparseBitSet::new(10);
    /// assert!(set.toggle(3) && !set.toggle(3));
    /// ```
    #[inline]
    #[track_caller]
    pub fn toggle(&mut self, member: usize) -> bool {
        self.0.toggle(member)
    }

    /// Removes every member.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Hints that `member`, which may be any number, is tested soon. O(1).
    #[inline]
    pub fn prefetch(&self, member: usize) {
        self.0.store().prefetch(member / 64);
    }
}
