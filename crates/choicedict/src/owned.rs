//! The dictionary that owns its memory.

use alloc::vec::Vec;

use lightpath::Blocks;
use lightpath::blocks::Buffer;
use wordram::bits::Subset;
use wordram::memory::grown;

use crate::{ChoiceDict, Error, or_panic, words_needed};

impl ChoiceDict {
    /// The empty set. One allocation, none of which is touched, and O(1) more.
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
    /// If the memory cannot be allocated.
    pub fn try_new(universe: usize) -> Result<Self, Error> {
        let memory = Buffer::try_new(words_needed(universe));
        let words = Blocks::new(memory.map_err(|_| Error::Allocation { universe })?);
        Ok(Self(Subset::new(words, universe)))
    }

    /// Changes the universe, and drops the members beyond it. One reallocation, O(t), and O(1) for
    /// each block that is dropped.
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
        grown(self.universe(), universe).map_or(Ok(()), |universe| self.try_resize(universe))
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
        self.try_grow(member.checked_add(1).ok_or(Error::Allocation { universe: member })?)?;
        Ok(self.insert(member))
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

/// Copies only the blocks that have members, so a sparse set stays sparse.
impl Clone for ChoiceDict {
    fn clone(&self) -> Self {
        let mut copy = Self::new(self.universe());
        copy.0.copy_from(&self.0);
        copy
    }

    /// It allocates only if the universes differ.
    fn clone_from(&mut self, source: &Self) {
        if self.universe() != source.universe() {
            *self = Self::new(source.universe());
        }
        self.0.copy_from(&source.0);
    }
}

/// The universe is empty; see [`ChoiceDict::grow`] and [`ChoiceDict::grow_and_insert`].
impl Default for ChoiceDict {
    fn default() -> Self {
        Self::new(0)
    }
}

/// The universe is the least that holds the members.
impl FromIterator<usize> for ChoiceDict {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        Vec::from_iter(members).into()
    }
}

/// The universe is the least that holds the members.
impl From<Vec<usize>> for ChoiceDict {
    fn from(members: Vec<usize>) -> Self {
        let greatest = members.iter().max();
        let mut dict = Self::new(greatest.map_or(0, |greatest| greatest.saturating_add(1)));
        dict.extend(members);
        dict
    }
}
