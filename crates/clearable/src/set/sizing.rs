//! The memory of a set, and changing its universe.

use lazyblocks::plumbing::{grown_within, or_panic};

use super::Set;
use crate::Error;
use crate::owned_store::OwnedStore;

/// The error of the store of words, in terms of members.
pub(super) fn in_bits(error: Error, universe: usize) -> Error {
    match error {
        Error::TooManyBlocks { most, .. } => {
            Error::TooManyBlocks { len: universe, most: 64 * most }
        }
        _ => Error::Allocation { len: universe, entry_bits: 1 },
    }
}

impl<S: OwnedStore<Entry = u64>> Set<S> {
    /// Changes the universe, and drops the members beyond it. It costs what
    /// [`Array::resize`](crate::Array::resize) does, and a search for each line that is dropped.
    ///
    /// # Panics
    /// Where [`try_resize`](Self::try_resize) fails.
    ///
    /// ```
    /// let mut set = clearable::BitSet::from_iter([3, 900]);
    /// set.resize(4);
    /// assert!(set.iter().eq([3]) && set.universe() == 4);
    /// ```
    #[track_caller]
    pub fn resize(&mut self, universe: usize) {
        or_panic(self.try_resize(universe));
    }

    /// As [`resize`](Self::resize).
    ///
    /// # Errors
    /// As for [`try_new`](Self::try_new). The set keeps its universe and members.
    pub fn try_resize(&mut self, universe: usize) -> Result<(), Error> {
        let resized = self.0.try_resize(universe, |words, len| words.try_resize(len, &0));
        resized.map_err(|error| in_bits(error, universe))
    }

    /// Makes the universe at least `universe`. If it must grow, it doubles if its type allows, so
    /// growing costs amortized O(1) a number.
    ///
    /// # Panics
    /// Where [`try_grow`](Self::try_grow) fails.
    ///
    /// ```
    /// let mut set = clearable::BitSet::new(10);
    /// set.grow(11);
    /// assert_eq!(set.universe(), 20);
    /// ```
    #[inline]
    #[track_caller]
    pub fn grow(&mut self, universe: usize) {
        or_panic(self.try_grow(universe));
    }

    /// As [`grow`](Self::grow).
    ///
    /// # Errors
    /// As for [`try_new`](Self::try_new). The set keeps its universe and members.
    #[inline]
    pub fn try_grow(&mut self, universe: usize) -> Result<(), Error> {
        match grown_within(self.universe(), universe, S::most_entries().saturating_mul(64)) {
            Some(universe) => self.try_resize(universe),
            None => Ok(()),
        }
    }

    /// [`grow`](Self::grow)s the universe to hold `member`, adds it, and says whether it is new.
    /// Amortized O(1).
    ///
    /// # Panics
    /// Where [`try_grow_and_insert`](Self::try_grow_and_insert) fails.
    ///
    /// ```
    /// let mut set = clearable::SparseBitSet::default();
    /// assert!(set.grow_and_insert(5) && set.contains(5));
    /// ```
    #[inline]
    #[track_caller]
    pub fn grow_and_insert(&mut self, member: usize) -> bool {
        or_panic(self.try_grow_and_insert(member))
    }

    /// As [`grow_and_insert`](Self::grow_and_insert).
    ///
    /// # Errors
    /// As for [`try_grow`](Self::try_grow), or if `member` is `usize::MAX`, which no universe holds.
    #[inline]
    pub fn try_grow_and_insert(&mut self, member: usize) -> Result<bool, Error> {
        if member >= self.universe() {
            let refused = Error::Allocation { len: member, entry_bits: 1 };
            self.try_grow(member.checked_add(1).ok_or(refused)?)?;
        }
        Ok(self.insert(member))
    }

    /// Gives back the pages that earlier rounds made resident. The universe and the members stay.
    ///
    /// It moves the lines that have members to new memory, at the cost of `clone`. If that memory
    /// cannot be allocated, it does nothing.
    ///
    /// ```
    /// let mut set = clearable::SparseBitSet::new(1 << 24);
    /// set.insert_range(..); // one huge round
    /// set.clear();
    /// set.shrink_to_fit();
    /// assert_eq!(set.universe(), 1 << 24);
    /// ```
    pub fn shrink_to_fit(&mut self) {
        if let Ok(fresh) = S::try_untouched(self.0.store().len()) {
            self.0.move_to(fresh).free();
        }
    }

    /// The bytes of heap that the set holds, whether resident or not. O(1).
    pub fn allocation_size(&self) -> usize {
        self.0.store().allocation_size()
    }
}
