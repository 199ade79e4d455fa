//! The memory of an owned dictionary, and changing its universe.

use lazyblocks::plumbing::{grown, or_panic};

use crate::{ChoiceDict, Error};

impl ChoiceDict {
    /// Changes the universe, and drops the members beyond it. One reallocation, O(t), and O(1) for
    /// each block that is dropped. Growing copies the blocks that have members if they are at most 16
    /// for each new one, so that no allocator touches the rest.
    ///
    /// # Panics
    /// Where [`try_resize`](Self::try_resize) fails.
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::from_iter([3, 900]);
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
    /// If the memory cannot be allocated. The set keeps its universe and members.
    pub fn try_resize(&mut self, universe: usize) -> Result<(), Error> {
        self.resize_words(universe)
    }

    /// Makes the universe at least `universe`. If it must grow, it at least doubles, so growing
    /// costs amortized O(1) a number.
    ///
    /// # Panics
    /// Where [`try_grow`](Self::try_grow) fails.
    #[track_caller]
    pub fn grow(&mut self, universe: usize) {
        or_panic(self.try_grow(universe));
    }

    /// As [`grow`](Self::grow).
    ///
    /// # Errors
    /// If the memory cannot be allocated. The set keeps its universe and members.
    pub fn try_grow(&mut self, universe: usize) -> Result<(), Error> {
        match grown(self.universe(), universe) {
            Some(universe) => self.try_resize(universe),
            None => Ok(()),
        }
    }

    /// [`grow`](Self::grow)s the universe to hold `member`, adds it, and says whether it is new.
    /// Amortized O(t).
    ///
    /// # Panics
    /// Where [`try_grow_and_insert`](Self::try_grow_and_insert) fails.
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::default();
    /// assert!(set.grow_and_insert(5) && set.contains(5));
    /// ```
    #[track_caller]
    pub fn grow_and_insert(&mut self, member: usize) -> bool {
        or_panic(self.try_grow_and_insert(member))
    }

    /// As [`grow_and_insert`](Self::grow_and_insert).
    ///
    /// # Errors
    /// As for [`try_grow`](Self::try_grow), or if `member` is `usize::MAX`, which no universe holds.
    pub fn try_grow_and_insert(&mut self, member: usize) -> Result<bool, Error> {
        let least = member.checked_add(1).ok_or(Error::Allocation { universe: member })?;
        self.try_grow(least)?;
        Ok(self.insert(member))
    }

    /// Gives back the pages that earlier rounds made resident. The universe and the members stay.
    ///
    /// It moves the members to new memory, at the cost of `clone`. If that memory cannot be allocated, it
    /// does nothing.
    ///
    /// ```
    /// let mut set = choicedict::ChoiceDict::new(1 << 24);
    /// set.insert_range(..); // one huge round
    /// set.remove_range(1..);
    /// set.shrink_to_fit();
    /// assert!(set.iter().eq([0]));
    /// ```
    pub fn shrink_to_fit(&mut self) {
        if let Ok(mut fresh) = Self::try_new(self.universe()) {
            fresh.clone_from(self);
            *self = fresh;
        }
    }

    /// The bytes of heap that the set holds. O(1).
    ///
    /// ```
    /// assert!(choicedict::ChoiceDict::new(8_000).allocation_size() < 1_000 + 64);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.0.store().memory().allocation_size()
    }
}
