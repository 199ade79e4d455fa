//! The dictionary that owns its memory.

use alloc::vec::Vec;

use lightpath::Blocks;
use lightpath::blocks::Buffer;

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
        Ok(Self { words, universe, len: 0 })
    }

    /// The bytes of heap that the set holds. O(1).
    ///
    /// ```
    /// assert!(choicedict::ChoiceDict::new(8_000).allocation_size() < 1_000 + 64);
    /// ```
    pub fn allocation_size(&self) -> usize {
        self.words.memory().allocation_size()
    }
}

/// Copies only the blocks that have members, so a sparse set stays sparse.
impl Clone for ChoiceDict {
    fn clone(&self) -> Self {
        let mut copy = Self { len: self.len, ..Self::new(self.universe) };
        copy.words.copy_from(&self.words);
        copy
    }
}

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
